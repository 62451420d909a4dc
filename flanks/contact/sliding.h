#pragma once

#include <array>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// The ellipse within which the gap is under the marking compound's thickness.
struct ContactEllipse {
  /// From its centre to the end of each axis, in the gear's u and v.
  FacePlace long_axis;
  FacePlace short_axis;
  /// Whole axes. Where the flanks are not crowned along it, the length is the face width.
  Length length;
  Length width;
};

/// With w1 and w2 the speeds at which the contact crosses the pinion's and the gear's flank, square to the
/// ellipse's long axis, the ratios are (w1 - w2) / w1 and (w2 - w1) / w2.
struct Sliding {
  double pinion_ratio = 0;
  double gear_ratio = 0;
  /// The whole sliding velocity, and its part along the long axis. Millimetres for a radian of the pinion.
  double speed = 0;
  double lengthwise_speed = 0;
};

struct ContactPatch {
  ContactEllipse ellipse;
  Sliding sliding;
};

/// From the flanks' curvatures at the touch. On an edge these are the values of extended flanks.
std::optional<ContactPatch> contact_patch(const FlankPair& pair, const Touch& touch);

enum class AssemblyError { offset, shaft_angle, pinion_axial, gear_axial };
inline constexpr std::array<AssemblyError, 4> kAssemblyErrors{
    AssemblyError::offset, AssemblyError::shaft_angle, AssemblyError::pinion_axial,
    AssemblyError::gear_axial};
std::string_view name_of(AssemblyError error);

/// `errors` with one of them greater by `amount`, in millimetres or degrees.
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

/// In the order of kAssemblyErrors. Empty if the contact does not outlast a very small error.
std::vector<Sensitivity> sliding_sensitivities(const GearSet& set, Side pinion_side, const Mounting& mounting,
                                               const std::vector<Touch>& cycle);

}  // namespace cradle
