#include "scans/defects/defect_causes.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "flanks/surface/swept_blade.h"
#include "scans/robust.h"

namespace cradle {
namespace {

bool lie_alike(const Defect& one, const Defect& other) {
  constexpr double kSlack = 0.05;
  return one.kind == other.kind && one.side == other.side && one.from.u < other.to.u + kSlack &&
         other.from.u < one.to.u + kSlack && one.from.v < other.to.v + kSlack &&
         other.from.v < one.to.v + kSlack;
}

/// Past the last roll that was cut, the blade's own surface is left standing. Its height above the flank
/// grows with the square of the roll that is missing. So the square root of that height is fitted by a
/// straight line, which falls to zero where the cradle stopped.
std::optional<ShortRoll> short_roll_leaving(const FlankMap& map, Side side,
                                            const std::vector<Defect*>& corners) {
  const Flank& flank = map.member().flanks[side];
  if (flank.frame().ratio_of_roll == 0) return std::nullopt;
  const auto point_at = [&](FacePlace place) { return flank.at(map.member().face.at(place)); };
  // The stock levels off where it is all that the roughing cut left.
  double highest = 0;
  for (const Defect* defect : corners) highest = std::max(highest, in_mm(defect->height));
  std::vector<Vec2> roots;
  std::vector<Vec3> stock;
  for (const Defect* defect : corners) {
    for (std::size_t i = 0; i < defect->spots.size(); i += 1 + corners.size() / 8) {
      const Defect::Spot& spot = defect->spots[i];
      const auto point =
          spot.height > 0 && spot.height < 0.85 * highest ? point_at(spot.place) : std::nullopt;
      if (!point) continue;
      roots.emplace_back(point->roll, std::sqrt(spot.height));
      stock.push_back(turned(point->position, spot.height / point->lever()));
    }
  }
  if (roots.size() < 12) return std::nullopt;
  Vec2 mean = Vec2::Zero();
  for (const Vec2& root : roots) mean += root / roots.size();
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  for (const Vec2& root : roots) spread += (root - mean) * (root - mean).transpose();
  if (square(spread(0, 1)) < 0.7 * spread(0, 0) * spread(1, 1)) return std::nullopt;

  ShortRoll roll{.side = side,
                 .stopped_at = mean.x() - mean.y() * spread(0, 0) / spread(0, 1),
                 .way = spread(0, 1) > 0 ? 1 : -1};
  // The stock must run out to the end of the tooth, and leave the middle alone.
  const auto reaches_end = [](const Defect* defect) { return std::max(-defect->from.u, defect->to.u) > 0.9; };
  if (roll.way * (roll.stopped_at - flank.middle().roll) <= 0 || std::ranges::none_of(corners, reaches_end))
    return std::nullopt;

  // Each point of the stock lies on the blade as it stood then, so bisection gives that roll more exactly.
  std::vector<double> stops;
  for (std::size_t i = 0; i < stock.size(); i += 1 + stock.size() / 100) {
    double cut = roots[i].x();
    double left = 3 * roll.stopped_at - 2 * cut;
    for (int halving = 0; halving < 12; ++halving)
      (distance_at_roll(flank, stock[i], (cut + left) / 2).distance < 0 ? cut : left) = (cut + left) / 2;
    stops.push_back(cut);
  }
  roll.stopped_at = median_of(std::move(stops));
  return roll;
}

Defect::Cause cause_by_shape(const FlankMap& map, const std::vector<Defect*>& alike) {
  Eigen::AlignedBox2d box;
  for (const Defect* defect : alike)
    box.extend(Vec2(defect->from.u, defect->from.v)).extend(Vec2(defect->to.u, defect->to.v));
  if (alike.front()->kind == Defect::Kind::in_tip_path) return Defect::Cause::along_roots;
  if (box.sizes().x() < 1) return Defect::Cause::on_every_tooth;
  if (box.min().y() > 0.3 && box.max().y() > 0.75) return Defect::Cause::along_tips;
  if (box.max().y() < 0 && box.min().y() < map.highest_foot() + 0.1) return Defect::Cause::along_roots;
  return Defect::Cause::along_teeth;
}

}  // namespace

void name_causes(const FlankMap& map, const BySide<int>& teeth_seen, SurfaceFindings& found) {
  std::vector<Defect*> largest_first;
  for (Defect& defect : found.defects) largest_first.push_back(&defect);
  std::ranges::stable_sort(largest_first, std::greater(), &Defect::area);
  for (const Defect* defect : largest_first) {
    if (defect->cause != Defect::Cause::damage) continue;
    std::vector<Defect*> alike;
    std::set<int> teeth;
    for (Defect& other : found.defects) {
      if (other.cause != Defect::Cause::damage || !lie_alike(*defect, other)) continue;
      alike.push_back(&other);
      teeth.insert(other.tooth);
    }
    if (teeth.size() < 3 || std::ssize(teeth) < 0.6 * teeth_seen[defect->side]) continue;

    Defect::Cause cause = cause_by_shape(map, alike);
    if (defect->kind == Defect::Kind::raised) {
      if (const auto roll = short_roll_leaving(map, defect->side, alike)) {
        found.short_rolls.push_back(*roll);
        cause = Defect::Cause::short_roll;
      }
    }
    for (Defect* one : alike) one->cause = cause;
  }

  // A short roll also leaves stock in the fillet below its corner.
  for (Defect& defect : found.defects) {
    const auto is_beside = [&](const Defect& other) {
      return other.cause == Defect::Cause::short_roll && other.kind == Defect::Kind::raised &&
             other.place.u * defect.place.u > 0;
    };
    if (defect.kind == Defect::Kind::in_tip_path && std::abs(defect.place.u) > 0.6 &&
        std::ranges::any_of(found.defects, is_beside))
      defect.cause = Defect::Cause::short_roll;
  }
}

}  // namespace cradle
