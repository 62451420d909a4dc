#pragma once

#include <optional>

#include "blanks/blank.h"
#include "scans/survey/tooth_shape.h"

namespace cradle {

/// What no one part can tell.
struct Housing {
  ByMember<int> teeth{};
  Length offset;
  Angle shaft_angle = degrees(90);
};

struct PlacedShape {
  ToothShape shape;
  /// What takes its z into the part frame. Empty where no mounting distance gives that.
  std::optional<double> shift;
};

struct BlankFitRequest {
  Housing housing;
  /// One at least.
  ByMember<std::optional<PlacedShape>> parts;
  /// Left out, it is read from the curve of the teeth.
  std::optional<Length> cutter_diameter;
  std::optional<Length> clearance;
  /// With units, the design's values are rounded to what a drawing would have.
  std::optional<Units> rounded_in;
};

struct FittedBlank {
  /// With the pressure angles and the thickness that the flanks have, so that a fit starts near them.
  Blank blank;
  ByMember<double> shifts{};
  /// How far any of a scanned part's cones, toe or heel lie from the blank's, at most, in millimetres.
  ByMember<double> cone_residual{};
  /// Before they were rounded, and how far either length, and the angle, may be out.
  double pitch_diameter = 0;
  double face_width = 0;
  double spiral = 0;
  double size_uncertainty = 0;
  double spiral_uncertainty = 0;
};

/// The blank whose face cones, root cones, toe and heel are the parts'.
///
/// The pitch cone is no surface of a part. With a mounting distance it follows from the housing; without one
/// the addendum is taken to be customary. The clearance shows only between two placed parts, and is otherwise
/// customary too. Throws InputError if no blank with this housing has such teeth.
FittedBlank fit_blank(const BlankFitRequest& request);

/// The first of `steps`, coarsest first, of which a multiple lies within `doubt`; or else the last.
double likely_value(double value, double doubt, const std::vector<double>& steps);

}  // namespace cradle
