#pragma once

// The contact ellipse and the sliding at a point of contact, and how errors of assembly change the sliding.

#include <array>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// The ellipse within which the gap is under the marking compound's thickness.
struct ContactEllipse {
  /// The steps from the ellipse's centre to the end of each axis, in the gear's u and v.
  FacePlace long_axis;
  FacePlace short_axis;
  /// The lengths of the whole axes. Where the flanks are not crowned along the long axis, its length is the
  /// face width.
  Length length;
  Length width;
};

/// The sliding ratios (specific sliding). With w1 and w2 the speeds at which the contact crosses the pinion's
/// and the gear's flank, square to the ellipse's long axis, the ratios are (w1 - w2) / w1 and (w2 - w1) / w2.
struct Sliding {
  double pinion_ratio = 0;
  double gear_ratio = 0;
  /// The whole sliding velocity, and its part along the long axis, in millimetres for each radian that the
  /// pinion turns.
  double speed = 0;
  double lengthwise_speed = 0;
};

struct ContactPatch {
  ContactEllipse ellipse;
  Sliding sliding;
};

/// Finds the ellipse and the sliding from the flanks' relative curvature at the touch. On an edge they are
/// those of the extended flanks.
std::optional<ContactPatch> contact_patch(const FlankPair& pair, const Touch& touch);

enum class AssemblyError { offset, shaft_angle, pinion_axial, gear_axial };
inline constexpr std::array<AssemblyError, 4> kAssemblyErrors{
    AssemblyError::offset, AssemblyError::shaft_angle, AssemblyError::pinion_axial,
    AssemblyError::gear_axial};
std::string_view name_of(AssemblyError error);

/// Returns `errors` with one of them greater by `amount`, in millimetres or degrees.
AssemblyErrors with_more(AssemblyErrors errors, AssemblyError error, double amount);

/// What one assembly error does over a mesh cycle, for each millimetre or degree of it. Contacts are compared
/// at the same turn of the pinion.
struct Sensitivity {
  /// The changes of the two ratios at each point of the cycle, and their RMS.
  std::vector<double> pinion_ratio;
  std::vector<double> gear_ratio;
  double pinion_rms = 0;
  double gear_rms = 0;

  /// The change of another error that best undoes the change of both ratios, and the share of their RMS
  /// change that is then left.
  struct Offset {
    double change = 0;
    double left = 1;
  };
  std::array<Offset, 4> offset_by;
};

/// Finds the sensitivity to each of kAssemblyErrors in order, by central differences. Empty if even a very
/// small error makes the teeth lose contact.
std::vector<Sensitivity> sliding_sensitivities(const GearSet& set, Side pinion_side, const Mounting& mounting,
                                               const std::vector<Touch>& cycle);

}  // namespace cradle
