#include "scans/defects/defect_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "scans/defects/defect_causes.h"
#include "scans/defects/outlier_patches.h"
#include "scans/robust.h"

namespace cradle {
namespace {

/// A patch's area is found by counting its points, and by chance it may have few. So a patch fails once it
/// covers this share of the area that is judged.
constexpr double kLeastShareOfPatch = 0.25;
constexpr std::size_t kMostSpots = 150;

void extend_box(Defect& defect, FacePlace place) {
  defect.from = {std::min(defect.from.u, place.u), std::min(defect.from.v, place.v)};
  defect.to = {std::max(defect.to.u, place.u), std::max(defect.to.v, place.v)};
}

/// Finds the point that has the greatest median of the `sizes` within `reach` of it. Returns that median,
/// less what noise adds to the greatest of so many, and the point's index. A median is used because a stray
/// beside the patch may be among its points.
std::pair<double, std::size_t> summit_of(const SurfaceRecord& surface, const OutlierPatch& patch,
                                         const std::vector<double>& sizes, double reach, double scatter) {
  const std::vector<SurfaceRecord::Outlier>& points = patch.points;
  std::pair<double, std::size_t> summit{-HUGE_VAL, 0};

  std::vector<double> near;
  for (std::size_t i = 0, first = 0; i < points.size(); ++i) {
    const Vec2 centre = surface.spot_of(points[i]);
    while (surface.spot_of(points[first]).x() < centre.x() - reach) ++first;
    near.clear();
    for (std::size_t j = first; j < points.size() && surface.spot_of(points[j]).x() <= centre.x() + reach;
         ++j) {
      if ((surface.spot_of(points[j]) - centre).squaredNorm() <= reach * reach) near.push_back(sizes[j]);
    }
    if (near.size() < 4) continue;
    const auto middle = near.begin() + std::ssize(near) / 2;
    std::ranges::nth_element(near, middle);
    const auto count = static_cast<double>(near.size());
    const double level = *middle - 1.25 * scatter * std::sqrt(2 * std::log(points.size() / count) / count);
    if (level > summit.first) summit = {level, i};
  }
  // The points of a ridge in a thin scan may lie further apart than the reach.
  if (summit.first == -HUGE_VAL) summit = {median_of(sizes), points.size() / 2};
  return summit;
}

/// Measures a patch as a defect. `heights` are those of the patch's points. Returns nothing for a patch that
/// is too small to count.
std::optional<Defect> defect_of(const SurfaceRecord& surface, const OutlierPatch& patch,
                                const std::vector<double>& heights, double scatter, double limit,
                                double patch_side) {
  const double way = patch.points.front().residual > 0 ? 1 : -1;
  std::vector<double> sizes;
  double volume = 0;
  for (const double height : heights) volume += patch.area_of_point * sizes.emplace_back(way * height);
  const auto [height, top] = summit_of(
      surface, patch, sizes, std::max(patch_side / 3, 1.5 * std::sqrt(patch.area_of_point)), scatter);
  const double reached = std::min(limit, height / 2 + limit / 2);
  const double area =
      patch.area_of_point * std::ranges::count_if(sizes, [&](double size) { return size > reached; });
  // A smaller patch counts if it would still pass the limit, were it spread over the whole patch.
  const double whole = square(patch_side);
  if (height <= 0 || (area < kLeastShareOfPatch * whole && !(height > 3 * limit && volume > limit * whole)))
    return std::nullopt;

  const auto place_of = [&](std::size_t i) {
    return FacePlace{patch.points[i].place.u, patch.points[i].place.v};
  };
  Defect defect{.kind = way > 0 ? Defect::Kind::raised : Defect::Kind::missing,
                .tooth = patch.points.front().tooth,
                .place = place_of(top),
                .from = place_of(top),
                .to = place_of(top),
                .height = mm(way * height),
                .area = area};
  Eigen::AlignedBox2d box(surface.spot_of(patch.points[top]));
  const std::size_t every = 1 + heights.size() / kMostSpots;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    if (i % every == 0 || i == top)
      defect.spots.push_back({place_of(i), patch.points[i].place.angle, heights[i]});
    if (sizes[i] <= reached) continue;
    extend_box(defect, place_of(i));
    box.extend(surface.spot_of(patch.points[i]));
  }
  defect.length = mm(box.sizes().x() + std::sqrt(patch.area_of_point) / 2);
  defect.width =
      mm(std::max(box.sizes().y() + std::sqrt(patch.area_of_point) / 2, area / in_mm(defect.length)));
  return defect;
}

/// The search of one flank of every tooth.
class FlankSearch {
 public:
  FlankSearch(const FlankMap& map, Side side, const FlankReadings& readings, const FlankForm& form,
              const ReadingRules& rules)
      : map_(map), side_(side), readings_(readings), form_(form), rules_(rules), of_form_(2 * map.teeth()) {}

  SurfaceFindings findings() && {
    for (const OutlierPatch& patch : find_outlier_patches(readings_.surface, readings_.scatter))
      add_patch(patch);
    const SurfaceRecord& surface = readings_.surface;
    for (int column = 0; column < surface.columns(); ++column) {
      for (int row = 0; row < surface.rows(); ++row) add_cells(column, row);
    }
    for (std::optional<Defect>& defect : of_form_) {
      if (defect) found_.defects.push_back(std::move(*defect));
    }
    return std::move(found_);
  }

 private:
  void note_height(Length height) {
    found_.highest = std::max(found_.highest, height);
    found_.deepest = std::max<Length>(found_.deepest, -height);
  }

  void add_patch(const OutlierPatch& patch) {
    std::vector<double> heights;
    double own = 0;
    for (const SurfaceRecord::Outlier& point : patch.points) {
      const FacePlace place{point.place.u, point.place.v};
      const double reading =
          readings_.first_form.at(point.tooth, point.place.u, point.place.v) + point.residual;
      heights.push_back((reading - form_.at(point.tooth, 0, 0)) * map_.lever_share(place, side_) -
                        rules_.target.at(side_, place));
      own = std::max<double>(own, std::abs(point.residual));
    }
    std::optional<Defect> defect =
        defect_of(readings_.surface, patch, heights, readings_.scatter, limit_, rules_.patch_side);
    if (!defect) return;
    note_height(defect->height);
    const double height = std::abs(in_mm(defect->height));
    if (height <= limit_) return;
    defect->side = side_;
    // What stands out only a little from a flank that is far out is part of that flank's form.
    if (own < height / 2) return add_to_form(*defect);
    found_.defects.push_back(std::move(*defect));
  }

  /// Where no point is an outlier, the smooth form may still pass the limit, alone or with a low swelling.
  void add_cells(int column, int row) {
    const SurfaceRecord& surface = readings_.surface;
    const FacePlace place = surface.middle_of(column, row);
    const auto u = static_cast<float>(place.u);
    const auto v = static_cast<float>(place.v);
    const double lever = map_.lever_share(place, side_);
    const double wanted = rules_.target.at(side_, place);
    const bool may_be_broken = rules_.allowed_breaks.covers(map_, u, v);
    const Vec2 size = surface.dot_size() * SurfaceRecord::kDots;
    const float first_shared = readings_.first_form.shared_at(u, v);
    const float shared = form_.shared_at(u, v);
    for (int tooth = 0; tooth < map_.teeth(); ++tooth) {
      const SurfaceRecord::Cell& cell = surface.cell(tooth, column, row);
      if (cell.count < 2) continue;
      const double smooth = shared + FlankForm::own_at(form_.own[tooth], u, v);
      const double beyond =
          first_shared + FlankForm::own_at(readings_.first_form.own[tooth], u, v) + cell.mean() - smooth;
      // Among so many cells, noise alone reaches four standard deviations.
      const double noise = square(4.5 * readings_.scatter) / (cell.count * readings_.measured_share);
      const double shown = square(beyond) > noise ? beyond - noise / beyond : 0;
      const double height = (smooth + shown - form_.at(tooth, 0, 0)) * lever - wanted;
      if (height < 0 && may_be_broken) continue;
      note_height(mm(height));
      if (std::abs(height) <= limit_) continue;
      const FacePlace half{1.0 / surface.columns(), 1.0 / surface.rows()};
      add_to_form({.kind = height > 0 ? Defect::Kind::raised : Defect::Kind::missing,
                   .tooth = tooth,
                   .side = side_,
                   .place = place,
                   .from = {place.u - half.u, place.v - half.v},
                   .to = {place.u + half.u, place.v + half.v},
                   .height = mm(height),
                   .area = size.prod()});
    }
  }

  /// A tooth has at most two defects of form: one raised and one missing.
  void add_to_form(const Defect& part) {
    std::optional<Defect>& whole = of_form_[2 * part.tooth + (part.kind == Defect::Kind::raised ? 0 : 1)];
    if (!whole) {
      whole = {.kind = part.kind,
               .cause = Defect::Cause::form,
               .tooth = part.tooth,
               .side = side_,
               .from = part.from,
               .to = part.to};
    }
    if (std::abs(in_mm(part.height)) > std::abs(in_mm(whole->height)))
      std::tie(whole->height, whole->place) = std::pair(part.height, part.place);
    extend_box(*whole, part.from);
    extend_box(*whole, part.to);
    whole->area += part.area;
    const SurfaceRecord& surface = readings_.surface;
    const Vec2 half =
        surface.dot_size().cwiseProduct(Vec2(surface.columns(), surface.rows())) * SurfaceRecord::kDots / 2;
    whole->length = mm((whole->to.u - whole->from.u) * half.x());
    whole->width = mm((whole->to.v - whole->from.v) * half.y());
  }

  const FlankMap& map_;
  Side side_;
  const FlankReadings& readings_;
  const FlankForm& form_;
  const ReadingRules& rules_;
  double limit_ = in_mm(rules_.patch_limit);
  SurfaceFindings found_;
  std::vector<std::optional<Defect>> of_form_;
};

std::vector<double> residuals_of(const OutlierPatch& patch) {
  std::vector<double> residuals;
  residuals.reserve(patch.points.size());
  for (const SurfaceRecord::Outlier& point : patch.points) residuals.push_back(point.residual);
  return residuals;
}

/// Adds the pieces that have broken off so squarely that no flank shows them. Their depth is from the tip.
void add_broken_tops(const FlankMap& map, const SurfaceRecord& tops, double scatter,
                     const ReadingRules& rules, SurfaceFindings& found) {
  for (const OutlierPatch& patch : find_outlier_patches(tops, scatter)) {
    std::optional<Defect> defect =
        defect_of(tops, patch, residuals_of(patch), scatter, in_mm(rules.patch_limit), rules.patch_side);
    const auto shows_it = [&](const Defect& other) {
      return other.kind == Defect::Kind::missing && other.cause != Defect::Cause::form &&
             other.tooth == defect->tooth && other.from.u < defect->to.u && defect->from.u < other.to.u;
    };
    if (!defect || std::ranges::any_of(found.defects, shows_it)) continue;
    const SurfaceRecord::Outlier& middle = patch.points[patch.points.size() / 2];
    defect->side = map.nearest_anywhere(middle.place).value_or(FlankHit()).side;
    found.deepest = std::max<Length>(found.deepest, -defect->height);
    found.defects.push_back(std::move(*defect));
  }
}

/// Whether the scanner reached the bottom of every slot, over at least half of its length.
bool are_all_seen(const SurfaceRecord& slots) {
  for (int slot = 0; slot < slots.teeth(); ++slot) {
    constexpr int kStretches = 8;
    std::array<bool, kStretches> seen{};
    for (int column = 0; column < slots.columns(); ++column) {
      for (int row = slots.rows() / 4; row < slots.rows() - slots.rows() / 4; ++row)
        seen[column * kStretches / slots.columns()] |= slots.cell(slot, column, row).seen != 0;
    }
    if (2 * std::ranges::count(seen, true) < kStretches) return false;
  }
  return slots.teeth() > 0;
}

SurfaceFindings search_slots(const TipSweep& sweep, const SurfaceRecord& slots, double scatter,
                             double patch_side) {
  SurfaceFindings found;
  if (are_all_seen(slots)) found.into_tip_path = mm(0);
  for (const OutlierPatch& patch : find_outlier_patches(slots, scatter)) {
    std::optional<Defect> defect =
        defect_of(slots, patch, residuals_of(patch), scatter, 2 * scatter, patch_side);
    if (!defect) continue;
    const Defect::Spot& top = *std::ranges::max_element(defect->spots, {}, &Defect::Spot::height);
    const auto u = static_cast<float>(top.place.u);
    const SlotHit hit = sweep.hit(u, sweep.slot_place({u, -1, static_cast<float>(top.angle)}));
    defect->kind = Defect::Kind::in_tip_path;
    defect->tooth = hit.tooth;
    defect->side = hit.side;
    found.into_tip_path = std::max(found.into_tip_path.value_or(mm(0)), defect->height);
    found.defects.push_back(std::move(*defect));
  }
  return found;
}

}  // namespace

SurfaceFindings find_defects(const FlankMap& map, const TipSweep& sweep, const ToothReadings& readings,
                             const BySide<FlankForm>& forms, const ReadingRules& rules) {
  const BySide<FlankReadings>& flanks = readings.flanks;
  const double scatter = std::max(flanks.concave.scatter, flanks.convex.scatter);
  std::array<SurfaceFindings, 3> parts;
  in_parallel(parts.size(), [&](std::size_t i) {
    parts[i] = i < kSides.size()
                   ? FlankSearch(map, kSides[i], flanks[kSides[i]], forms[kSides[i]], rules).findings()
                   : search_slots(sweep, readings.slots, scatter, rules.patch_side);
  });

  SurfaceFindings found{.highest = std::max(parts[0].highest, parts[1].highest),
                        .deepest = std::max(parts[0].deepest, parts[1].deepest),
                        .into_tip_path = parts[2].into_tip_path,
                        .patch_area = square(rules.patch_side),
                        .smallest_patch = std::max(smallest_patch_shown(flanks.concave.surface),
                                                   smallest_patch_shown(flanks.convex.surface))};
  for (SurfaceFindings& part : parts) std::ranges::move(part.defects, std::back_inserter(found.defects));
  add_broken_tops(map, readings.tops, scatter, rules, found);
  std::ranges::stable_sort(found.defects, {}, [](const Defect& defect) {
    return std::tuple(defect.tooth, defect.side, defect.place.u);
  });

  BySide<int> teeth_seen{};
  for (const Side side : kSides) {
    const auto has_points = [](const ReadingSums& cell) { return cell.count > 0; };
    for (auto tooth = flanks[side].cells.begin(); tooth != flanks[side].cells.end(); tooth += kNodes) {
      if (2 * std::count_if(tooth, tooth + kNodes, has_points) > kNodes) ++teeth_seen[side];
    }
  }
  name_causes(map, teeth_seen, found);
  return found;
}

}  // namespace cradle
