#include "scans/survey/mean_flanks.h"

#include "scans/alignment/flank_form.h"
#include "scans/measurement/depths.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr int kPatches = kPatchColumns * kPatchRows;
constexpr std::size_t kToothFormPoints = 15000;

int patch_of(const FormSample& point) {
  return static_cast<int>((point.v + 1) / 2 * kPatchRows) * kPatchColumns +
         static_cast<int>((point.u + 1) / 2 * kPatchColumns);
}

/// The points of one flank. Their values are turns, times the lever at the grid's centre.
class FlankPoints {
 public:
  FlankPoints(std::vector<FormSample> points, const std::vector<ToothState>& teeth)
      : points_(std::move(points)) {
    std::erase_if(points_, [&](const FormSample& point) { return teeth[point.tooth] != ToothState::sound; });
    make_teeth_alike(static_cast<int>(teeth.size()));
    std::vector<std::vector<double>> values(kPatches);
    for (const FormSample& point : points_) values[patch_of(point)].push_back(point.value);
    std::vector<double> residuals;
    for (std::vector<double>& patch : values) {
      levels_.push_back(quantile_of(patch, 0.6));
      for (std::size_t i = 1; i < std::min<std::size_t>(patch.size(), 12); ++i)
        residuals.push_back(patch[i] - patch[i - 1]);
    }
    scatter_ = std::max(spread_of(std::move(residuals)) / std::sqrt(2), 0.3 * kMicron);
    for (int round = 0; round < 2; ++round) {
      const std::vector<Sums> sums = patch_sums();
      for (int patch = 0; patch < kPatches; ++patch) {
        if (sums[patch].count > 0) levels_[patch] = sums[patch].total.z() / sums[patch].count;
      }
    }
  }

  /// For each tooth, the share of its points that lie deep.
  [[nodiscard]] std::vector<double> deep_shares(std::size_t teeth) const {
    std::vector<double> deep(teeth);
    std::vector<double> all(teeth, 20);
    for (const FormSample& point : points_) {
      ++all[point.tooth];
      if (residual_of(point) < -std::max(kKept * scatter_, 15 * kMicron)) ++deep[point.tooth];
    }
    std::ranges::transform(deep, all, deep.begin(), std::divides());
    return deep;
  }

  [[nodiscard]] MeanFlank mean(const FlankMap& map, Side side, Length spray) const {
    const CutMember& member = map.member();
    MeanFlank flank{std::vector<FlankPatch>(kPatches), scatter_};
    const std::vector<Sums> sums = patch_sums();
    // A patch that the scan's rows pass by may still hold a stray or two.
    double points = 1;
    double crowding = 0;
    for (const Sums& patch : sums) {
      points += patch.count;
      crowding += square(patch.count);
    }
    for (int patch = 0; patch < kPatches; ++patch) {
      const auto& [total, count, deep] = sums[patch];
      const Section section = member.face.at({total.x() / count, total.y() / count});
      const auto point = count > 0.12 * crowding / points ? member.flanks[side].at(section) : std::nullopt;
      if (!point) continue;
      const double turn =
          total.z() / count / member.flanks[side].middle().lever() - in_mm(spray) / point->lever();
      flank.patches[patch] = {FlankPatch::State::kept, section, point->angle + turn,
                              scatter_ / std::sqrt(count), deep / (deep + count)};
      flank.points += static_cast<std::size_t>(count);
    }
    return flank;
  }

 private:
  /// A point is kept if it lies within this many standard deviations of its patch's level.
  static constexpr double kKept = 3.5;

  struct Sums {
    /// The sums of u, v and the value.
    Vec3 total = Vec3::Zero();
    double count = 0;
    double deep = 0;
  };

  /// Takes out pitch errors and runout, but not their mean.
  void make_teeth_alike(int teeth) {
    if (points_.size() < 200) return;
    double scatter = 0;
    const FlankForm form = fit_form_robustly(
        {points_.begin(), points_.begin() + std::min<std::ptrdiff_t>(std::ssize(points_), kToothFormPoints)},
        teeth, scatter);
    FlankForm::OwnTerms mean = FlankForm::OwnTerms::Zero();
    for (const FormSample& point : points_)
      mean += form.own[point.tooth] / static_cast<float>(points_.size());
    for (FormSample& point : points_)
      point.value -= FlankForm::own_at(form.own[point.tooth] - mean, point.u, point.v);
  }

  [[nodiscard]] double residual_of(const FormSample& point) const {
    return point.value - levels_[patch_of(point)];
  }

  [[nodiscard]] std::vector<Sums> patch_sums() const {
    std::vector<Sums> sums(kPatches);
    for (const FormSample& point : points_) {
      Sums& patch = sums[patch_of(point)];
      const double residual = residual_of(point);
      if (residual < -kKept * scatter_) ++patch.deep;
      if (std::abs(residual) > kKept * scatter_) continue;
      patch.total += Vec3(point.u, point.v, point.value);
      ++patch.count;
    }
    return sums;
  }

  std::vector<FormSample> points_;
  std::vector<double> levels_;
  double scatter_ = 0;
};

std::vector<ToothState> teeth_shown(const FlankMap& map, const std::vector<Vec3>& sample,
                                    const BySide<std::vector<FormSample>>& points) {
  std::vector<double> counts(map.teeth());
  for (const Side side : kSides) {
    for (const FormSample& point : points[side]) ++counts[point.tooth];
  }
  std::vector<ToothState> teeth;
  teeth.reserve(counts.size());
  const double most = std::ranges::max(counts);
  for (const double count : counts)
    teeth.push_back(count > most / 12 ? ToothState::sound : ToothState::unseen);
  // In a scan of one slot, there are no other teeth to compare a broken one with.
  if (std::ranges::count(teeth, ToothState::sound) <= 2) return teeth;
  for (const int tooth : broken_teeth(map, sample)) teeth[tooth] = ToothState::broken;
  return teeth;
}

}  // namespace

double MeanFlank::share(FlankPatch::State state) const {
  const auto count = [&](FlankPatch::State of) {
    return static_cast<double>(std::ranges::count(patches, of, &FlankPatch::state));
  };
  return count(state) / std::max(1.0, patches.size() - count(FlankPatch::State::unseen));
}

double MeanFlank::pitted_share() const {
  double pitted = 0;
  double seen = 1e-9;
  for (const FlankPatch& patch : patches) {
    pitted += patch.pitted;
    seen += patch.state == FlankPatch::State::unseen ? 0 : 1;
  }
  return pitted / seen;
}

MeanFlanks mean_flanks(const FlankMap& map, const std::vector<Vec3>& sample, Length spray) {
  const BySide<std::vector<FormSample>> points = samples_on_flanks(map, sample);
  MeanFlanks mean;
  mean.teeth = teeth_shown(map, sample, points);
  for (int pass = 0; pass < 2; ++pass) {
    BySide<std::vector<double>> deep;
    in_parallel(kSides.size(), [&](std::size_t i) {
      const FlankPoints flank(points[kSides[i]], mean.teeth);
      mean[kSides[i]] = flank.mean(map, kSides[i], spray);
      deep[kSides[i]] = flank.deep_shares(mean.teeth.size());
    });
    const std::vector<ToothState> before = mean.teeth;
    // A tooth that has lost much more than the others would drag its own sound points down.
    for (std::size_t tooth = 0; pass == 0 && tooth < before.size(); ++tooth) {
      const auto is_chipped = [&](Side side) { return deep[side][tooth] > 0.15 + 2 * median_of(deep[side]); };
      if (std::ranges::any_of(kSides, is_chipped) && std::ranges::count(mean.teeth, ToothState::sound) > 2)
        mean.teeth[tooth] = ToothState::broken;
    }
    if (mean.teeth == before) break;
  }
  return mean;
}

PatchExcess excess_over(const Flank& flank, const MeanFlank& mean) {
  PatchExcess found{std::vector<double>(mean.patches.size(), NAN)};
  std::vector<double> levers(mean.patches.size());
  FlankPoint near = flank.middle();
  double weight = 1e-12;
  for (std::size_t i = 0; i < levers.size(); ++i) {
    const FlankPatch& patch = mean.patches[i];
    const auto point =
        patch.state == FlankPatch::State::unseen ? std::nullopt : flank.at(patch.section, near);
    if (!point) continue;
    near = i % kPatchColumns < kPatchColumns - 3 ? *point : flank.middle();
    levers[i] = point->lever();
    found.excess[i] = (patch.angle - point->angle) * levers[i];
    if (patch.state != FlankPatch::State::kept) continue;
    found.turn += found.excess[i] * levers[i];
    weight += square(levers[i]);
  }
  found.turn /= weight;
  for (std::size_t i = 0; i < levers.size(); ++i) found.excess[i] -= found.turn * levers[i];
  return found;
}

}  // namespace cradle
