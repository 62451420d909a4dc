#include "blanks/design_mark.h"

#include <fmt/format.h>

#include <cmath>

#include "core/digest.h"

namespace cradle {

std::string rounded_for_digest(double value, double step) {
  // Typed values often lie exactly halfway between two steps, so the boundary is put where none does.
  return std::isnan(value) ? "none " : fmt::format("{:.0f} ", std::floor(value / step + 0.3183) + 0.0);
}

std::string design_mark(const Design& design) {
  const Depth& depth = design.depth;
  std::string text = fmt::format("{} {} {} {} {} ", name_of(design.pinion_hand),
                                 static_cast<int>(design.pitch_point), static_cast<int>(design.gear_cut),
                                 static_cast<int>(design.pinion_cut), static_cast<int>(depth.taper));
  using Lengths = std::initializer_list<std::optional<Length>>;
  for (const auto& length :
       Lengths{design.offset, design.gear_pitch_diameter, design.gear_face_width, design.cutter_diameter,
               design.backlash, depth.gear_addendum, depth.gear_dedendum, depth.clearance})
    text += rounded_for_digest(length ? in_mm(*length) : NAN, 1e-4);
  using Angles = std::initializer_list<std::optional<Angle>>;
  for (const auto& angle :
       Angles{design.pinion_spiral_angle, design.shaft_angle, design.pressure_angle, design.gear_pitch_angle,
              design.drive_pressure_angle, design.coast_pressure_angle, depth.gear_addendum_angle,
              depth.gear_dedendum_angle})
    text += rounded_for_digest(angle ? in_degrees(*angle) : NAN, 1e-4);
  for (const auto& factor :
       {depth.working_depth_factor, depth.addendum_factor, depth.clearance_factor, depth.thickness_factor})
    text += rounded_for_digest(factor.value_or(NAN), 1e-5);
  return fmt::format("{}x{} {}", design.pinion_teeth, design.gear_teeth,
                     Sha256().add(text).hex().substr(0, 8));
}

std::string flank_design_mark(Design design) {
  design.backlash.reset();
  return design_mark(design);
}

}  // namespace cradle
