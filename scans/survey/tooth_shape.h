#pragma once

// The shape of an old part's teeth as a survey finds it, and the angles and thickness that follow from it.

#include <array>
#include <functional>

#include "scans/survey/tooth_outline.h"

namespace cradle {

/// The places along the outline at which the roots are measured.
inline constexpr std::array kRootPlaces{-0.8, 0.0, 0.8};

/// What one part tells of its teeth, in a frame with z along its axis toward the back.
struct ToothShape {
  int teeth = 0;
  Hand hand = Hand::left;
  ToothOutline outline;
  /// The angle about z of each wall of one slot. It is NaN where there is no flank.
  std::function<double(Side, Section)> angle;

  /// How far each flank's root stands above the bottom of the slot, in millimetres, at each of kRootPlaces:
  /// two cutters need not go equally deep.
  std::array<BySide<double>, 3> root_rises{};

  /// A copy of the shape with `shift` added to every z.
  [[nodiscard]] ToothShape shifted(double shift) const;
};

/// The slot where a cone cuts it.
struct SlotOnCone {
  /// The mean of the two flanks' spiral angles, positive for the shape's hand.
  double spiral = 0;
  /// The curvature of the slot's middle line with the cone laid flat, which is about that of the cutter.
  double curvature = 0;
  BySide<double> pressure{};
  /// The tooth's normal circular thickness.
  double thickness = 0;
};
/// The cone passes through `point`, along the unit direction `along`.
SlotOnCone slot_on_cone(const ToothShape& shape, Section point, Section along);

}  // namespace cradle
