#pragma once

// Fits a blank's dimensions to the cones of one or two scanned parts.

#include <optional>

#include "blanks/blank.h"
#include "scans/survey/tooth_shape.h"

namespace cradle {

/// The values of a set that cannot be measured on a single part.
struct Housing {
  ByMember<int> teeth{};
  Length offset;
  Angle shaft_angle = degrees(90);
};

struct PlacedShape {
  ToothShape shape;
  /// The shift along z that takes the shape into the part frame. It is empty if no mounting distance gives
  /// it.
  std::optional<double> shift;
};

struct BlankFitRequest {
  Housing housing;
  /// At least one part must be given.
  ByMember<std::optional<PlacedShape>> parts;
  /// If this is left out, it is read from the curve of the teeth.
  std::optional<Length> cutter_diameter;
  std::optional<Length> clearance;
  /// If units are given, the design's values are rounded as a drawing in those units would have them.
  std::optional<Units> rounded_in;
};

struct FittedBlank {
  /// The blank has the pressure angles and the thickness of the scanned flanks, so that a fit of settings
  /// starts near them.
  Blank blank;
  ByMember<double> shifts{};
  /// How far any of a scanned part's cones, toe or heel lie from the blank's, at most, in millimetres.
  ByMember<double> cone_residual{};
  /// The values before rounding, in millimetres and radians. `size_uncertainty` applies to both lengths.
  double pitch_diameter = 0;
  double face_width = 0;
  double spiral = 0;
  double size_uncertainty = 0;
  double spiral_uncertainty = 0;
};

/// Fits a blank to the parts' face cones, root cones, toe and heel by nonlinear least squares.
///
/// The pitch cone is not a surface of a part. With a mounting distance it follows from the housing; without
/// one, the addendum is taken to be customary. The clearance shows only between two placed parts, and is
/// otherwise customary too. Throws InputError if no blank with this housing has such teeth.
FittedBlank fit_blank(const BlankFitRequest& request);

/// Rounds a value to the coarsest of `steps` that moves it by no more than `uncertainty`, or else to the
/// finest. The steps are given coarsest first.
double likely_value(double value, double uncertainty, const std::vector<double>& steps);

}  // namespace cradle
