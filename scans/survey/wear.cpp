#include "scans/survey/wear.h"

#include "core/fitting/least_squares.h"
#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

using State = FlankPatch::State;

/// A hollow that is shallower than this, in millimetres, is kept as the flank's own shape.
constexpr double kLeastWear = 10 * kMicron;

struct WearPatch {
  int index = 0;
  FacePlace place;
  double excess = 0;
  /// How far from the unworn flank the patch may lie and still be on it.
  double within = 0;

  [[nodiscard]] double above(const FormTerms& form) const {
    return excess - form_terms(place.u, place.v).dot(form);
  }
};

std::vector<WearPatch> wear_patches(const MeanFlank& mean, const std::vector<double>& excess) {
  std::vector<double> kinks;
  for (std::size_t i = 1; i + 1 < excess.size(); ++i) {
    const double kink = excess[i - 1] - 2 * excess[i] + excess[i + 1];
    if (!std::isnan(kink)) kinks.push_back(kink / std::sqrt(6));
  }
  const double roughness = spread_of(std::move(kinks));
  std::vector<WearPatch> patches;
  for (int i = 0; i < std::ssize(excess); ++i) {
    if (!std::isnan(excess[i]))
      patches.push_back({i, middle_of_patch(i), excess[i],
                         std::max(3 * std::max(roughness, mean.patches[i].uncertainty), 2 * kMicron)});
  }
  return patches;
}

/// Fits a cubic by IRLS, starting from the patches that `starts` picks. Patches above it keep more weight
/// than those below, so it rises to the unworn surface.
FormTerms upper_form(const std::vector<WearPatch>& patches, const std::function<bool(FacePlace)>& starts) {
  FormTerms form = FormTerms::Zero();
  for (const double scale : {0, 12, 8, 5, 3, 2, 1, 1, 1}) {
    NormalEquations<FormTerms::SizeAtCompileTime> sums;
    for (const WearPatch& patch : patches) {
      const double above = patch.above(form);
      const double weight = scale == 0 ? (starts(patch.place) ? 1 : 0)
                                       : soft_weight(above, scale * patch.within * (above > 0 ? 3 : 1));
      if (weight > 1e-3) sums.add(form_terms(patch.place.u, patch.place.v), patch.excess, weight);
    }
    // The third order would follow the wear before that has been found.
    sums.matrix.diagonal().tail<4>().array() += scale == 0 || scale > 5 ? 30 : 0.02;
    form = sums.solve(1e-3);
  }
  return form;
}

double support_for(const std::vector<WearPatch>& patches, const FormTerms& form) {
  double support = 0;
  for (const WearPatch& patch : patches) {
    const double above = patch.above(form) / patch.within;
    const double say = 0.3 + std::max(square(patch.place.u), square(patch.place.v));
    support += say * (soft_weight(above, 1) - (above > 2 ? 1.5 : 0));
  }
  return support;
}

FormTerms unworn_form(const std::vector<WearPatch>& patches) {
  const std::vector<std::function<bool(FacePlace)>> starts{
      [](FacePlace /*place*/) { return true; },
      [](FacePlace place) { return std::max(std::abs(place.u), std::abs(place.v)) > 0.7; },
      [](FacePlace place) { return std::abs(place.u) > 0.7; },
      [](FacePlace place) { return std::abs(place.v) > 0.65; },
      [](FacePlace place) { return place.u < 0; },
      [](FacePlace place) { return place.u > 0; },
      [](FacePlace place) { return place.v < 0; },
      [](FacePlace place) { return place.v > 0; }};
  std::vector<FormTerms> forms(starts.size());
  in_parallel(starts.size(), [&](std::size_t i) { forms[i] = upper_form(patches, starts[i]); });
  return std::ranges::max(forms, {}, [&](const FormTerms& form) { return support_for(patches, form); });
}

/// The patch itself and its neighbours.
std::vector<int> patches_round(int index) {
  std::vector<int> round;
  for (int step = 0; step < 9; ++step) {
    const int column = index % kPatchColumns + step % 3 - 1;
    const int row = index / kPatchColumns + step / 3 - 1;
    if (column >= 0 && column < kPatchColumns && row >= 0 && row < kPatchRows)
      round.push_back(row * kPatchColumns + column);
  }
  return round;
}

/// Marks the hollows by hysteresis thresholding. Each starts at a few deep patches, spreads over those that
/// are at all low, and goes one patch further, since the slope of a hollow is worn too.
std::vector<bool> hollows(const std::vector<WearPatch>& patches, const FormTerms& form) {
  std::vector<bool> low(std::size_t{kPatchColumns} * kPatchRows);
  std::vector<bool> deep(low.size());
  for (const WearPatch& patch : patches) {
    low[patch.index] = patch.above(form) < -patch.within / 2;
    deep[patch.index] = patch.above(form) < -std::max(kLeastWear, 2 * patch.within);
  }
  std::vector<int> open;
  for (const WearPatch& patch : patches) {
    if (deep[patch.index] &&
        std::ranges::count_if(patches_round(patch.index), [&](int next) { return deep[next]; }) >= 3)
      open.push_back(patch.index);
  }
  std::vector<bool> worn(low.size());
  while (!open.empty()) {
    const int index = open.back();
    open.pop_back();
    for (const int next : patches_round(index)) {
      if (worn[next]) continue;
      worn[next] = true;
      if (low[next]) open.push_back(next);
    }
  }
  return worn;
}

}  // namespace

void mark_wear(MeanFlank& mean, const Flank& near, bool on_trial) {
  const std::vector<WearPatch> patches = wear_patches(mean, excess_over(near, mean).excess);
  mean.wear = 0;
  if (patches.size() < 50) return;
  const FormTerms form = unworn_form(patches);
  const std::vector<bool> worn = hollows(patches, form);
  std::vector<double> kept;
  std::vector<double> depths;
  for (const WearPatch& patch : patches)
    (worn[patch.index] ? depths : kept).push_back(std::abs(patch.above(form)));
  // A flank that no cubic follows has hollows too, but the rest of it does not lie on one.
  const double rest = std::max(quantile_of(kept, 0.9), kMicron);
  const bool is_worn = 6 * kept.size() > patches.size() && !depths.empty() &&
                       (on_trial || quantile_of(depths, 0.9) > 5 * rest);
  // Along an edge, a hollow is a chamfer or the start of the fillet.
  std::vector<double> within;
  for (const WearPatch& patch : patches) {
    if (worn[patch.index] && std::abs(patch.place.u) < 0.9 && std::abs(patch.place.v) < 0.8)
      within.push_back(-patch.above(form));
  }
  if (is_worn && quantile_of(within, 0.97) > kLeastWear) mean.wear = quantile_of(within, 0.97);

  std::vector<double> all = kept;
  if (!is_worn) all.insert(all.end(), depths.begin(), depths.end());
  const double stray = std::max(kLeastWear, 4 * quantile_of(all, 0.9));
  for (const WearPatch& patch : patches) {
    const double above = patch.above(form);
    const double limit = std::max(stray, 2 * patch.within);
    mean.patches[patch.index].state = is_worn && worn[patch.index] ? State::worn
                                      : std::abs(above) > limit    ? State::odd
                                                                   : State::kept;
  }
}

}  // namespace cradle
