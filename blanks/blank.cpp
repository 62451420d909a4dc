#include "blanks/blank.h"

#include <algorithm>

#include "blanks/tooth_face.h"
#include "core/error.h"

namespace cradle {
namespace {

const Message<Angle, Length, Length> kGearSlotClosesAboveRoot{
    "gear-slot-closes-above-root",
    "The gear's slot closes before it reaches the root: at a pressure angle of {} and a depth of {}, the "
    "point width would be {}."};
const Message<Length> kGearPointWidthLeavesNoTooth{
    "gear-point-width-leaves-no-tooth", "The gear's slot is wider than its pitch of {}, and leaves no tooth.",
    "Check the `point_width` and its unit."};
const Message<Length> kGearDepthsLeaveNoTooth{
    "gear-depths-leave-no-tooth", "The gear's slot is wider than its pitch of {}, and leaves no tooth.",
    "Check the values in `[depth]`."};
const Message<Text> kRootConeDoesNotTaper{"root-cone-does-not-taper",
                                          "The {}'s root cone would not taper toward its toe.",
                                          "Try a smaller offset or a larger cutter."};
const Message<Text> kRootPassesThroughAxis{"root-passes-through-axis",
                                           "The {}'s root would pass through its axis at the toe.",
                                           "Try a narrower face or more pinion teeth."};
const Message<Text, Text> kNoWorkingDepth{
    "no-working-depth", "The {}'s teeth have no working depth at the {}.", "Try a narrower face."};
const Message<Text, Text> kNoWorkingDepthAtGivenAngles{
    "no-working-depth-at-given-angles", "The {}'s teeth have no working depth at the {}.",
    "Try a narrower face, or check the angles in `[depth]`."};
const Message<> kCutterArcShortOfFace{"cutter-arc-short-of-face",
                                      "The cutter's arc does not reach across the gear's face.",
                                      "Try a larger cutter or a narrower face."};
const Message<Text, Angle, Key> kOtherPressureAngleTooSmall{
    "other-pressure-angle-too-small",
    "To keep the mean pressure angle, the {} side's pressure angle would have to be {}.", "Give {2} too."};
const Message<Text, Angle, Angle> kOffsetLeansFlanksTooFar{
    "offset-leans-flanks-too-far",
    "The {} side's pressure angle would be {}, because this offset leans both flanks by {}.",
    "Try a smaller offset."};
const Message<Text, Angle, Angle> kPressureAngleTooSmallForOffset{
    "pressure-angle-too-small-for-offset",
    "The {} side's pressure angle would be {}, because this offset leans both flanks by {}.",
    "Try a smaller offset or a larger `pressure_angle`."};

/// The gear's depths at the pitch point, and the angles by which they grow toward the heel.
struct GearDepth {
  double addendum = 0;
  double dedendum = 0;
  double clearance = 0;
  double addendum_angle = 0;
  double dedendum_angle = 0;

  [[nodiscard]] double working() const { return addendum + dedendum - clearance; }
};

double customary_depth_factor(int pinion_teeth) {
  return 1.75 + 0.05 * (std::clamp(pinion_teeth, 6, 11) - 6);
}

double customary_addendum_factor(int pinion_teeth, int gear_teeth) {
  if (pinion_teeth >= 11) return 0.21 + 0.29 * square(static_cast<double>(pinion_teeth) / gear_teeth);
  return 0.11 + 0.02 * (std::clamp(pinion_teeth, 6, 9) - 6);
}

/// Sets the addendum and dedendum angles that the design's taper calls for, unless the design gives them.
void set_taper(const Blank& blank, GearDepth& depth) {
  const Design& design = blank.design;
  const MemberBlank& gear = blank.gear;
  const double cone = in_mm(gear.mean_cone_distance);
  const double standard_addendum = std::atan((depth.addendum + depth.clearance) / cone);
  const double standard = standard_addendum + std::atan(depth.dedendum / cone);
  const double duplex =
      kPi / 2 * in_mm(design.gear_pitch_diameter) / gear.teeth *
      (1 - 2 * cone * sin(gear.spiral_angle) / in_mm(design.cutter_diameter)) /
      (in_mm(gear.outer_cone_distance) * tan(design.pressure_angle) * cos(gear.spiral_angle));
  const Taper taper = design.depth.taper;
  const double sum = taper == Taper::standard  ? standard
                     : taper == Taper::duplex  ? duplex
                     : taper == Taper::uniform ? 0
                                               : std::min(duplex, 1.3 * standard);
  const double addendum_angle =
      taper == Taper::standard ? standard_addendum : sum * depth.addendum / depth.working();
  depth.addendum_angle = in_radians(design.depth.gear_addendum_angle.value_or(radians(addendum_angle)));
  depth.dedendum_angle = in_radians(design.depth.gear_dedendum_angle.value_or(radians(sum - addendum_angle)));
}

GearDepth gear_depth(const Blank& blank) {
  const Design& design = blank.design;
  const Depth& given = design.depth;
  const double clearance_factor = given.clearance_factor.value_or(0.125);
  GearDepth depth;
  if (!given.gear_addendum || !given.gear_dedendum) {
    const double working = given.working_depth_factor.value_or(customary_depth_factor(design.pinion_teeth)) *
                           in_mm(blank.mean_normal_module);
    depth.addendum =
        given.addendum_factor.value_or(customary_addendum_factor(design.pinion_teeth, design.gear_teeth)) *
        working;
    depth.clearance = in_mm(given.clearance.value_or(mm(clearance_factor * working)));
    depth.dedendum = working - depth.addendum + depth.clearance;
    set_taper(blank, depth);
    return depth;
  }
  // The depths at the heel are carried to the pitch point by angles that may themselves follow from the mean
  // depths, so they are found by fixed-point iteration.
  const double to_heel = in_mm(blank.gear.outer_cone_distance - blank.gear.mean_cone_distance);
  for (int pass = 0; pass < 40; ++pass) {
    depth.addendum = in_mm(*given.gear_addendum) - to_heel * tan(depth.addendum_angle);
    depth.dedendum = in_mm(*given.gear_dedendum) - to_heel * tan(depth.dedendum_angle);
    depth.clearance = in_mm(given.clearance.value_or(
        mm((depth.addendum + depth.dedendum) * clearance_factor / (1 + clearance_factor))));
    set_taper(blank, depth);
  }
  return depth;
}

struct MatingCone {
  Angle angle;
  Length apex;
  /// How far round the gear's axis the cones touch.
  double turn;
};

/// The pinion's cone that touches a cone of the gear, moved out by the clearance, on the normal through
/// the pitch point. That normal must meet both axes.
MatingCone mating_cone(const Blank& blank, Angle angle, Length apex) {
  const MemberBlank& gear = blank.gear;
  const Angle shaft = blank.design.shaft_angle;
  const double offset = in_mm(blank.design.offset);
  const double sine_term =
      in_mm(gear.mean_cone_distance * cos(gear.pitch_angle - angle) - gear.pitch_apex * cos(angle)) *
      sin(shaft);
  const double cosine_term = offset * cos(angle) * cos(shaft);
  const double turn = std::atan2(cosine_term, sine_term) +
                      std::asin(offset * sin(angle) * sin(shaft) / std::hypot(sine_term, cosine_term));
  const double sine = cos(angle) * cos(turn) * sin(shaft) - sin(angle) * cos(shaft);
  return {radians(std::asin(sine)),
          (mm(offset * sin(turn) * cos(angle)) - apex * sin(angle) - blank.clearance) / sine, turn};
}

void set_gear_cones(MemberBlank& gear, const GearDepth& depth) {
  const double cone = in_mm(gear.mean_cone_distance);
  gear.mean_addendum = mm(depth.addendum);
  gear.mean_dedendum = mm(depth.dedendum);
  gear.face_angle = gear.pitch_angle + radians(depth.addendum_angle);
  gear.root_angle = gear.pitch_angle - radians(depth.dedendum_angle);
  gear.face_apex =
      gear.pitch_apex - mm(cone * sin(depth.addendum_angle) - depth.addendum * cos(depth.addendum_angle)) /
                            sin(gear.face_angle);
  gear.root_apex =
      gear.pitch_apex + mm(cone * sin(depth.dedendum_angle) - depth.dedendum * cos(depth.dedendum_angle)) /
                            sin(gear.root_angle);
}

void set_pinion_cones(Blank& blank) {
  MemberBlank& pinion = blank.pinion;
  const MemberBlank& gear = blank.gear;
  const MatingCone face = mating_cone(blank, gear.root_angle, gear.root_apex);
  const MatingCone root = mating_cone(blank, gear.face_angle, gear.face_apex);
  pinion.face_angle = face.angle;
  pinion.face_apex = face.apex;
  pinion.root_angle = root.angle;
  pinion.root_apex = root.apex;
  pinion.mean_addendum = gear.mean_dedendum - blank.clearance;
  pinion.mean_dedendum = gear.mean_addendum + blank.clearance;

  // The pinion's face is long enough to cover the gear's, which it crosses at an angle.
  const double ratio = static_cast<double>(gear.teeth) / pinion.teeth;
  const double lead = in_radians(pinion.spiral_angle - gear.spiral_angle);
  const double slant = std::atan2(sin(lead) * cos(gear.pitch_angle),
                                  ratio * cos(pinion.pitch_angle) + cos(gear.pitch_angle) * cos(lead));
  const Length covered = gear.face_width * cos(slant) / cos(lead - slant);
  const Length extra = blank.working_depth * sin(face.turn) * (1 - 1 / ratio);
  const double heel_share =
      in_mm(gear.outer_cone_distance - gear.mean_cone_distance) / in_mm(gear.face_width);
  const Angle addendum_angle = pinion.face_angle - pinion.pitch_angle;
  const double along_face = cos(addendum_angle) / cos(pinion.face_angle);
  const Length to_heel = heel_share * covered + extra * along_face;
  const Length to_toe = (1 - heel_share) * covered + extra * along_face;
  pinion.outer_cone_distance = pinion.mean_cone_distance + to_heel;
  pinion.face_width = to_heel + to_toe;
}

void set_heel(MemberBlank& member) {
  const Length to_heel = member.outer_cone_distance - member.mean_cone_distance;
  const Angle pitch = member.pitch_angle;
  member.addendum = member.mean_addendum + to_heel * tan(member.face_angle - pitch);
  member.dedendum = member.mean_dedendum + to_heel * tan(pitch - member.root_angle);
  member.outside_diameter = 2.0 * (member.outer_cone_distance * sin(pitch) + member.addendum * cos(pitch));
  member.crown_to_crossing_point =
      member.outer_cone_distance * cos(pitch) - member.pitch_apex - member.addendum * sin(pitch);
}

void set_backlash(Blank& blank) {
  blank.backlash = blank.design.backlash.value_or(0.04 * blank.mean_normal_module);
  blank.mean_backlash = blank.backlash * mean_backlash_share(blank);
}

void set_thickness(Blank& blank) {
  const Design& design = blank.design;
  MemberBlank& gear = blank.gear;
  const Angle pressure = design.pressure_angle;
  const Length pitch = kPi * blank.mean_normal_module;
  const Length flare = gear.mean_dedendum * (tan(design.gear_inside_blade_angle.value_or(pressure)) +
                                             tan(design.gear_outside_blade_angle.value_or(pressure)));
  const Length balanced = pitch / 2.0 - thickness_factor(design) * blank.mean_normal_module -
                          (blank.pinion.mean_addendum - gear.mean_addendum) * tan(pressure) -
                          blank.mean_backlash / 2.0;
  blank.gear_point_width = design.gear_point_width.value_or(pitch - balanced - flare);
  gear.thickness = pitch - blank.gear_point_width - flare;
  blank.pinion.thickness = pitch - gear.thickness - blank.mean_backlash;
  if (in_mm(blank.gear_point_width) <= 0) {
    throw InputError(
        kGearSlotClosesAboveRoot(pressure, gear.mean_addendum + gear.mean_dedendum, blank.gear_point_width),
        "design.pressure_angle");
  }
  if (in_mm(gear.thickness) <= 0) {
    if (design.gear_point_width) throw InputError(kGearPointWidthLeavesNoTooth(pitch), "gear.point_width");
    throw InputError(kGearDepthsLeaveNoTooth(pitch), "depth");
  }
}

std::string pressure_angle_key(Side pinion_side) {
  return std::string(mesh_name(pinion_side)) + "_pressure_angle";
}

void check_member(const Blank& blank, Member which) {
  const MemberBlank& member = blank[which];
  const ToothFace face(blank, which);
  const Depth& depth = blank.design.depth;
  if (!(in_radians(member.root_angle) > 0))
    throw InputError(kRootConeDoesNotTaper(name_of(which)), "design.offset");
  if (!(face.at_height(-1, face.root_height(-1)).r > 0))
    throw InputError(kRootPassesThroughAxis(name_of(which)), "design.gear_face_width");
  const auto& no_depth =
      depth.gear_addendum_angle || depth.gear_dedendum_angle ? kNoWorkingDepthAtGivenAngles : kNoWorkingDepth;
  for (const double end : {-1.0, 1.0}) {
    if (face.tip_height(end) - face.root_height(end) > 1.5 * in_mm(blank.clearance)) continue;
    throw InputError(no_depth(name_of(which), end < 0 ? "toe" : "heel"), "depth");
  }
}

}  // namespace

double mean_backlash_share(const Blank& blank) {
  const MemberBlank& gear = blank.gear;
  return in_mm(gear.mean_cone_distance) / in_mm(gear.outer_cone_distance) * cos(gear.spiral_angle) /
         (cos(gear_spiral_angle(blank, gear.outer_cone_distance)) * cos(blank.design.pressure_angle));
}

Angle flank_lean(const Blank& blank) {
  const Design& design = blank.design;
  if (design.drive_pressure_angle) return *design.drive_pressure_angle - design.pressure_angle;
  if (design.coast_pressure_angle) return design.pressure_angle - *design.coast_pressure_angle;
  return blank.limit_pressure_angle;
}

Angle pressure_angle(const Blank& blank, Side pinion_side) {
  return blank.design.pressure_angle + (pinion_side == Side::concave ? 1.0 : -1.0) * flank_lean(blank);
}

Angle gear_spiral_angle(const Blank& blank, Length cone_distance) {
  const double mean = in_mm(blank.gear.mean_cone_distance);
  const double cutter = in_mm(blank.design.cutter_diameter);
  const double cone = in_mm(cone_distance);
  return radians(std::asin((mean * cutter * sin(blank.gear.spiral_angle) - square(mean) + square(cone)) /
                           (cone * cutter)));
}

Blank solve_blank(const Design& design) {
  check_design(design);
  const PitchCones cones = solve_pitch_cones(design);
  Blank blank{.design = design,
              .pinion = {cones.pinion, design.pinion_teeth, design.pinion_hand},
              .gear = {cones.gear, design.gear_teeth, opposite(design.pinion_hand)},
              .offset_angle = cones.offset_angle,
              .limit_pressure_angle = cones.limit_pressure_angle};
  blank.design.pressure_angle = mean_pressure_angle(design);
  MemberBlank& gear = blank.gear;
  blank.mean_normal_module = gear.mean_radius * (2 * cos(gear.spiral_angle) / gear.teeth);
  gear.face_width = design.gear_face_width;
  gear.outer_cone_distance = design.gear_pitch_diameter / (2 * sin(gear.pitch_angle));
  for (const Length& end : {gear.outer_cone_distance, gear.outer_cone_distance - gear.face_width}) {
    if (std::abs(in_degrees(gear_spiral_angle(blank, end))) < 80) continue;
    throw InputError(kCutterArcShortOfFace(), "design.cutter_diameter");
  }
  for (const Side side : kSides) {
    const Angle pressure = pressure_angle(blank, side);
    if (in_degrees(pressure) >= 4) continue;
    if (design.has_own_pressure_angles()) {
      throw InputError(kOtherPressureAngleTooSmall(mesh_name(side), pressure, pressure_angle_key(side)),
                       "design." + pressure_angle_key(opposite(side)));
    }
    const auto& leans =
        design.left_out.pressure_angle ? kOffsetLeansFlanksTooFar : kPressureAngleTooSmallForOffset;
    throw InputError(leans(mesh_name(side), pressure, blank.limit_pressure_angle), "design.offset");
  }

  const GearDepth depth = gear_depth(blank);
  blank.clearance = mm(depth.clearance);
  blank.working_depth = mm(depth.working());
  set_gear_cones(gear, depth);
  set_pinion_cones(blank);
  set_heel(blank.pinion);
  set_heel(gear);
  for (const Member member : kMembers) check_member(blank, member);
  set_backlash(blank);
  set_thickness(blank);
  return blank;
}

Blank kept_blank(Blank sheet, const Design& design) {
  MemberBlank& pinion = sheet.pinion;
  MemberBlank& gear = sheet.gear;
  for (MemberBlank* member : {&pinion, &gear}) {
    const Length to_heel = member->outer_cone_distance - member->mean_cone_distance;
    member->mean_radius = member->mean_cone_distance * sin(member->pitch_angle);
    member->mean_addendum = member->addendum - to_heel * tan(member->face_angle - member->pitch_angle);
    member->mean_dedendum = member->dedendum - to_heel * tan(member->pitch_angle - member->root_angle);
  }
  const Length reach =
      gear.mean_radius + pinion.mean_radius * cos(gear.pitch_angle) / cos(pinion.pitch_angle);
  sheet.design = design;
  sheet.design.pressure_angle = mean_pressure_angle(design);
  sheet.offset_angle = radians(std::asin(in_mm(design.offset) / in_mm(reach)));
  sheet.working_depth = gear.mean_addendum + gear.mean_dedendum - sheet.clearance;
  // The cutter sets a completed pinion's thickness, so the sheet's mean backlash is not the one that was
  // asked for.
  if (design.pinion_cut == PinionCut::completing)
    sheet.mean_backlash = sheet.backlash * mean_backlash_share(sheet);
  set_thickness(sheet);
  return sheet;
}

Design with_defaults_given(Design design, const Blank& blank) {
  // Values are rounded far below what can be measured, so that a job file says 1.85 and not 1.850000000002.
  const auto tidy = [](double value) { return std::round(value * 1e9) / 1e9; };
  const auto give = [&](std::optional<double>& factor, Length part, Length whole) {
    if (!factor) factor = tidy(in_mm(part) / in_mm(whole));
  };
  Depth& depth = design.depth;
  if (!depth.gear_addendum) {
    give(depth.working_depth_factor, blank.working_depth, blank.mean_normal_module);
    give(depth.addendum_factor, blank.gear.mean_addendum, blank.working_depth);
  }
  if (!depth.clearance) give(depth.clearance_factor, blank.clearance, blank.working_depth);
  if (!design.backlash) design.backlash = mm(tidy(in_mm(blank.backlash)));
  design.gear_cut = blank.design.gear_cut;
  depth.taper = blank.design.depth.taper;
  design.left_out = {};
  return design;
}

}  // namespace cradle
