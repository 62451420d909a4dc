#include "flanks/surface/cut_member.h"

#include <fmt/core.h>

#include "core/error.h"
#include "flanks/surface/measured_flanks.h"
#include "flanks/surface/root_line.h"

namespace cradle {
namespace {

const Message<Text, Text> kBladeMissesFlank{
    "blade-misses-flank", "With these settings the blade does not cut the {}'s {} flank.",
    "Check the direction words, the units and the hand, or leave out any value that you are not sure of."};

[[noreturn]] void refuse_missed_tooth(Member member, Side side, bool together) {
  const std::string key =
      member == Member::gear ? "gear" : fmt::format("pinion.{}", together ? "completing" : name_of(side));
  throw InputError(kBladeMissesFlank(name_of(member), name_of(side)), key + ".settings");
}

FlankPoint at_pitch_point(const CutMember& member, Side side) {
  const auto point = member.flanks[side].at(member.face.pitch_point());
  if (!point) refuse_missed_tooth(member.member, side, member.has_one_setup);
  return *point;
}

double normal_length_per_angle(const MemberBlank& blank) {
  return in_mm(blank.mean_radius) * cos(blank.spiral_angle);
}

/// Turns each flank so that the slot has this angle at the pitch point, and its middle at zero.
CutMember with_slot(CutMember member, double slot) {
  for (const Side side : kSides) {
    member.flanks[side] =
        member.flanks[side].turned_by(-member.facing(side) * slot / 2 - at_pitch_point(member, side).angle);
  }
  return member;
}

double slot_angle(const CutMember& member) {
  return member.facing(Side::concave) *
         (at_pitch_point(member, Side::convex).angle - at_pitch_point(member, Side::concave).angle);
}

}  // namespace

Length CutMember::thickness() const {
  return mm((pitch() - slot_angle(*this)) * normal_length_per_angle(blank));
}

Length CutMember::real_thickness() const {
  double more = 0;
  for (const Side side : kSides) {
    const FlankPoint point = at_pitch_point(*this, side);
    more += facing(side) * (flanks[side].real(point).angle - point.angle);
  }
  return thickness() + mm(more * normal_length_per_angle(blank));
}

Flank regenerate_flank(const Blank& blank, Member member, const Cut& cut) {
  const auto flank = Flank::regenerate(cut, ToothFace(blank, member).at({0, 0}));
  if (!flank) refuse_missed_tooth(member, cut.blade.cuts, is_cut_together(blank.design, member));
  return *flank;
}

CutMember unturned(const Blank& blank, Member member, const BySide<Cut>& cuts) {
  return {
      .member = member,
      .blank = blank[member],
      .face = ToothFace(blank, member),
      .flanks = {regenerate_flank(blank, member, cuts.concave), regenerate_flank(blank, member, cuts.convex)},
      .has_one_setup = is_cut_together(blank.design, member)};
}

CutMember cut_together(const Blank& blank, Member member, const BySide<Cut>& cuts) {
  const CutMember cut = unturned(blank, member, cuts);
  return with_slot(cut, slot_angle(cut));
}

CutMember cut_apart(const Blank& blank, Member member, const BySide<Cut>& cuts, Length thickness) {
  const CutMember cut = unturned(blank, member, cuts);
  return with_slot(cut, cut.pitch() - in_mm(thickness) / normal_length_per_angle(cut.blank));
}

CutMember cut_member(const Blank& blank, Member member, const BySide<Cut>& cuts, Length thickness) {
  return is_cut_together(blank.design, member) ? cut_together(blank, member, cuts)
                                               : cut_apart(blank, member, cuts, thickness);
}

GearSet cut_gear_set(const Blank& blank, const BySide<Cut>& pinion, const BySide<Cut>& gear,
                     const ByMember<FlankOffset>& measured) {
  const CutMember cut_gear = as_measured(cut_together(blank, Member::gear, gear), measured.gear);
  return {blank,
          as_measured(cut_member(blank, Member::pinion, pinion, mating_thickness(blank, cut_gear)),
                      measured.pinion),
          cut_gear};
}

Length mating_thickness(const Blank& blank, const CutMember& gear) {
  return kPi * blank.mean_normal_module - gear.real_thickness() - blank.mean_backlash;
}

FlankAngles flank_angles(const FlankPoint& point, const ToothFace& face, Hand hand) {
  const Vec3 normal = turned(point.normal, -point.angle);
  const Section along = face.along_pitch_cone();
  const double to_heel = normal.x() * along.r + normal.z() * along.z;
  const double to_tip = normal.x() * along.z - normal.z() * along.r;
  return {radians(hand_sign(hand) * std::atan(to_heel / normal.y())), radians(std::asin(to_tip))};
}

ToothWidths measure_widths(const CutMember& member) {
  const double facing = member.facing(Side::concave);
  ToothWidths widths;
  for (std::size_t i = 0; i < 3; ++i) {
    const double u = static_cast<double>(i) - 1;
    const Section tip = member.face.at({u, 1});
    const auto concave = member.flanks.concave.at(tip);
    const auto convex = member.flanks.convex.at(tip);
    widths.top_land[i] = widths.slot_width[i] = mm(NAN);
    if (concave && convex) {
      const Angle spiral = (flank_angles(*concave, member.face, member.blank.hand).spiral +
                            flank_angles(*convex, member.face, member.blank.hand).spiral) /
                           2.0;
      widths.top_land[i] =
          mm((member.pitch() - facing * (convex->angle - concave->angle)) * tip.r * cos(spiral));
    }
    const auto outer = root_point(member.flanks.concave, member.face, u);
    const auto inner = root_point(member.flanks.convex, member.face, u);
    if (outer && inner) {
      widths.slot_width[i] =
          mm(facing * (inner->angle - outer->angle) * (inner->width_per_angle + outer->width_per_angle) / 2);
    }
  }
  return widths;
}

BySide<Angle> pressure_angles_of(const CutMember& gear) {
  const auto of = [&](Side side) {
    return flank_angles(at_pitch_point(gear, side), gear.face, gear.blank.hand).pressure;
  };
  return {of(Side::convex), of(Side::concave)};
}

}  // namespace cradle
