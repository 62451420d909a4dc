#pragma once

#include <array>
#include <functional>

#include "scans/survey/tooth_outline.h"

namespace cradle {

/// Along the outline.
inline constexpr std::array kRootPlaces{-0.8, 0.0, 0.8};

/// What one part tells of its teeth, in a frame with z along its axis toward the back.
struct ToothShape {
  int teeth = 0;
  Hand hand = Hand::left;
  ToothOutline outline;
  /// About z, of the walls of one slot. Not a number where there is no flank.
  std::function<double(Side, Section)> angle;

  /// How far each flank's root stands above the bottom of the slot, in millimetres, at each of kRootPlaces:
  /// two cutters need not go equally deep.
  std::array<BySide<double>, 3> root_rises{};

  /// The same with `shift` added to every z.
  [[nodiscard]] ToothShape shifted(double shift) const;
};

/// The slot where a cone cuts it.
struct SlotOnCone {
  /// The mean of the flanks', positive for the shape's hand.
  double spiral = 0;
  /// Of the slot's middle line with the cone laid flat, which is about that of the cutter.
  double curvature = 0;
  BySide<double> pressure{};
  /// Of the tooth, normal and along the arc.
  double thickness = 0;
};
/// The cone passes through `point`, along the unit direction `along`.
SlotOnCone slot_on_cone(const ToothShape& shape, Section point, Section along);

}  // namespace cradle
