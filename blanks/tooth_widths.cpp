#include "blanks/tooth_widths.h"

#include <algorithm>

#include "blanks/tooth_face.h"

namespace cradle {
namespace {

/// The pitch radius of the spur gear that matches a tooth's normal section.
double virtual_radius(double radius, Angle pitch_angle, Angle spiral_angle) {
  return radius / (cos(pitch_angle) * square(cos(spiral_angle)));
}

/// The width of an involute tooth `height` above its pitch circle.
double involute_width(double thickness, double radius, double height, double pressure) {
  const double there = std::acos(std::min(1.0, radius * cos(pressure) / (radius + height)));
  return (radius + height) * (thickness / radius + 2 * (tan(pressure) - pressure - tan(there) + there));
}

}  // namespace

ToothWidths estimate_widths(const Blank& blank, Member member) {
  const MemberBlank& gear = blank.gear;
  const ToothFace gear_face(blank, Member::gear);
  const double pressure = in_radians(blank.design.pressure_angle);
  const double flare = in_mm(kPi * blank.mean_normal_module - gear.thickness - blank.gear_point_width) /
                       in_mm(gear.mean_dedendum);
  const double clearance = in_mm(blank.clearance);
  ToothWidths widths;
  for (std::size_t i = 0; i < 3; ++i) {
    const double u = static_cast<double>(i) - 1;
    const double radius = gear_face.at_height(u, 0).r;
    const Angle spiral = gear_spiral_angle(blank, mm(radius / sin(gear.pitch_angle)));
    const double gear_slot = in_mm(blank.gear_point_width) - flare * gear_face.root_height(u);
    const double gear_tooth = 2 * kPi * radius * cos(spiral) / gear.teeth - gear_slot;
    const double gear_addendum = gear_face.tip_height(u);
    if (member == Member::gear) {
      widths.top_land[i] =
          mm(blank.design.gear_cut == GearCut::formate
                 ? gear_tooth - flare * gear_addendum
                 : involute_width(gear_tooth, virtual_radius(radius, gear.pitch_angle, spiral), gear_addendum,
                                  pressure));
      widths.slot_width[i] = blank.gear_point_width;
      continue;
    }
    // The pinion fills the gear's slot, and its slot takes the gear's tooth.
    const MemberBlank& pinion = blank.pinion;
    const double backlash = in_mm(blank.mean_backlash);
    const double pinion_radius =
        virtual_radius(ToothFace(blank, member).at_height(u, 0).r, pinion.pitch_angle,
                       spiral + pinion.spiral_angle - gear.spiral_angle);
    widths.top_land[i] = mm(
        involute_width(gear_slot - backlash, pinion_radius, -gear_face.root_height(u) - clearance, pressure));
    widths.slot_width[i] = mm(gear_tooth + backlash - flare * (gear_addendum + clearance));
  }
  return widths;
}

ChordalTooth chordal_tooth(const Blank& blank, Member member, Length thickness) {
  const MemberBlank& part = blank[member];
  const ToothFace face(blank, member);
  const double radius = virtual_radius(in_mm(part.mean_radius), part.pitch_angle, part.spiral_angle);
  const double half_angle = in_mm(thickness) / (2 * radius);
  return {mm(2 * radius * sin(half_angle)),
          mm(face.tip_height(face.pitch_point_u()) + radius * (1 - cos(half_angle)))};
}

}  // namespace cradle
