#include "scans/simulation/part_flaws.h"

#include <algorithm>
#include <cmath>

#include "flanks/surface/swept_blade.h"
#include "scans/flank_map.h"

namespace cradle {
namespace {

/// About the most that a roughing cut leaves, in millimetres.
constexpr double kMostStockLeft = 0.5;

/// The first pitch of a solid has one flank of the slot at angle zero, and the other flank of the next slot.
double slot_angle_of(const CutMember& member, Side side) {
  return member.facing(side) < 0 ? 0 : member.pitch();
}

/// Where the blades that were stopped at these rolls leave a point of a flank or its fillet.
Vec3 left_by_short_roll(const CutMember& member, Side side, std::pair<double, double> rolls,
                        const Vec3& point) {
  const Flank& flank = member.flanks[side];
  const Vec3 start = turned(point, -slot_angle_of(member, side));
  const SurfaceDistance cut = distance_from_cut(flank, start);
  const double last = std::clamp(cut.roll, rolls.first, rolls.second);
  if (std::abs(cut.distance) > 5 * kMicron || last == cut.roll) return point;
  double stock = 0;
  for (int round = 0; round < 4; ++round)
    stock = std::clamp(stock + distance_at_roll(flank, start + stock * cut.normal, last).distance, 0.0,
                       kMostStockLeft);
  return turned(start + stock * cut.normal, slot_angle_of(member, side));
}

/// A point that the chamfers of one flank cut off is moved onto them.
Vec3 chamfered(const FlankMap& map, Side side, double size, Vec3 point) {
  const ToothFace& face = map.member().face;
  const double slot = slot_angle_of(map.member(), side);
  for (const bool at_tip : {true, false}) {
    const ToothPlace place = map.place_of(point);
    const Section section = section_of(point);
    double u = face.u_of(section);
    double height = face.height_of(section);
    const double lever = map.facing(side) * map.lever_at({place.u, place.v}, side);
    const double behind_flank = wrap_signed(map.angle_at(place, side) + slot - place.angle) * lever;
    const double inside = at_tip ? face.tip_height(u) - height : (1 - std::abs(u)) * face.half_width();
    const double move = (size - behind_flank - inside) / 2;
    if (!(move > 0 && behind_flank > -0.01 && place.v > -1)) continue;
    (at_tip ? height : u) -= at_tip ? move : std::copysign(move / face.half_width(), u);
    const Section moved = face.at_height(u, height);
    const Vec3 unturned(moved.r, 0, moved.z);
    const double angle = map.angle_at(map.place_of(unturned), side) + slot - (behind_flank + move) / lever;
    if (std::isfinite(angle)) point = turned(unturned, angle);
  }
  return point;
}

void add_nick(const CutMember& member, const Nick& nick, Solid& solid) {
  const Flank& flank = member.flanks[nick.side];
  const std::optional<FlankPoint> middle = flank.at(member.face.at(nick.place));
  if (!middle) return;
  const std::size_t count = solid.pitch_surfaces.size();
  const auto tooth = static_cast<std::size_t>((nick.tooth + solid.teeth - 1) % solid.teeth);
  for (std::size_t i = 0; i < count; ++i) {
    Vec3& vertex = solid.vertices[tooth * count + i];
    if (solid.pitch_surfaces[i] != (nick.side == Side::concave ? Surface::concave : Surface::convex))
      continue;
    const Section section = section_of(vertex);
    const Section centre = section_of(middle->position);
    if (std::hypot(section.z - centre.z, section.r - centre.r) > in_mm(nick.width)) continue;
    const std::optional<FlankPoint> point = flank.at(section, *middle);
    if (!point || (point->position - middle->position).norm() > in_mm(nick.width) / 2) continue;
    vertex += in_mm(nick.height) * turned(point->normal, std::atan2(vertex.y(), vertex.x()) - point->angle);
  }
}

}  // namespace

void add_flaws(const CutMember& member, SolidOptions options, const PartFlaws& flaws, Solid& solid) {
  for (const Nick& nick : flaws.nicks) add_nick(member, nick, solid);
  if (flaws.chamfer == mm(0) && !flaws.rolls.concave && !flaws.rolls.convex) return;

  // Every tooth moves as does the first of a solid with no errors of pitch or thickness.
  options.flank_turns.clear();
  options.with_triangles = false;
  const std::vector<Vec3> plain = make_solid(member, options).vertices;
  const FlankMap map(member);
  const std::size_t count = solid.pitch_surfaces.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Surface surface = solid.pitch_surfaces[i];
    Vec3 moved = plain[i];
    for (const Side side : kSides) {
      if (const auto& rolls = flaws.rolls[side]; rolls && surface <= Surface::fillet)
        moved = left_by_short_roll(member, side, *rolls, moved);
      if (flaws.chamfer > mm(0) && surface != Surface::turned)
        moved = chamfered(map, side, in_mm(flaws.chamfer), moved);
    }
    for (int tooth = 0; moved != plain[i] && tooth < solid.teeth; ++tooth)
      solid.vertices[tooth * count + i] += turned(moved - plain[i], tooth * member.pitch());
  }
}

}  // namespace cradle
