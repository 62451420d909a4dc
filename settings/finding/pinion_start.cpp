#include "settings/finding/pinion_start.h"

#include "flanks/contact/assembly.h"

namespace cradle {

std::optional<Setup> pinion_start(const MachineContext& context, const Flank& gear_flank, const Setup& held,
                                  Angle root_angle_shift) {
  using enum Setting;
  const Blank& blank = context.blank;
  const MemberBlank& pinion = blank.pinion;
  const Side side = opposite(gear_flank.cut().blade.cuts);
  const Assembly assembly(blank);
  const auto gear_point = gear_flank.at(ToothFace(blank, Member::gear).pitch_point());
  const auto mate = gear_point ? assembly.conjugate(*gear_point) : std::nullopt;
  if (!mate) return std::nullopt;

  const bool formate = blank.design.gear_cut == GearCut::formate;
  const Angle lead = pinion.spiral_angle - blank.gear.spiral_angle;
  const Length crown_radius = blank.gear.mean_cone_distance;
  const Angle root_angle =
      root_angle_shift + (formate ? blank.design.shaft_angle - degrees(93) : pinion.root_angle);
  const Length offset = hand_sign(pinion.hand) * (formate ? blank.design.offset : crown_radius * sin(lead));
  const Length to_back =
      formate ? mm(0) : crown_radius * cos(lead) - pinion.mean_cone_distance + pinion.pitch_apex;
  BasicSettings settings{
      .machine_root_angle = radians(held.value_or(machine_root_angle, in_radians(root_angle))),
      .blank_offset = mm(held.value_or(blank_offset, in_mm(offset))),
      .machine_center_to_back = mm(held.value_or(machine_center_to_back, in_mm(to_back)))};
  const double way = outward(side);
  const double usual_blade =
      in_radians(blank.design.pressure_angle + way * (flank_lean(blank) - blank.limit_pressure_angle)) -
      way * (formate ? 8.5 : 3) * kDegree;
  const double blade =
      held.value_or(blade_angle, context.nearest_settable(blade_angle, std::max(usual_blade, 6 * kDegree)));
  const double radius = held.value_or(point_diameter, in_mm(blank.design.cutter_diameter)) / 2;

  const CradleFrame frame(settings);
  const double round_work = formate ? mate->angle - assembly.ratio * mate->gear_turn : 0;
  const auto in_machine = [&](Section section) {
    return frame.machine_from_work(turned({section.r, 0, section.z}, round_work));
  };
  const Vec3 point = frame.crossing_point + in_machine(mate->section);
  const Vec3 root_normal = in_machine(context.face.root_normal());
  const Vec3 normal = frame.machine_from_work(turned(mate->normal, round_work - mate->angle));

  // The blade runs down the flank by the steepest way, to its point on the root cone.
  const Vec3 down = (normal.dot(root_normal) * normal - root_normal).normalized();
  const Vec3 axis = cos(blade) * down - sin(blade) * normal;
  const Vec3 out = -way * (cos(blade) * normal + sin(blade) * down);
  const Vec3 centre =
      point - context.face.above_root(mate->section) / down.dot(root_normal) * down - radius * out;
  place_cutter(settings, centre, axis);
  settings.sliding_base = mm(-centre.z());
  settings.ratio_of_roll =
      normal.dot(about_z(point)) / normal.dot(frame.work_axis.cross(point - frame.crossing_point));
  return context.dials.setup_of(settings).set(point_diameter, 2 * radius).set(blade_angle, blade);
}

}  // namespace cradle
