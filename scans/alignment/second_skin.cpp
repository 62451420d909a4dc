#include "scans/alignment/second_skin.h"

#include <array>
#include <functional>

#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kSkinSamples = 6000;
/// No scanner scatters this little.
constexpr double kExactScatter = 0.6 * kMicron;
constexpr double kExactBand = 1 * kMicron;
/// Points that scatter more than this are strays, and not a surface.
constexpr double kRoughestSkin = 0.05;

double residual_of(const FormSample& at, const FlankForm& form) {
  return at.value - form.at(at.tooth, at.u, at.v);
}

/// Whether residuals are spread as noise is, with neither a spike in the middle, nor a hollow, nor long
/// tails.
bool look_like_noise(std::vector<double> residuals) {
  for (double& residual : residuals) residual = std::abs(residual);
  const double half = quantile_of(residuals, 0.5);
  const double low = quantile_of(residuals, 0.1) / half;
  const double high = quantile_of(residuals, 0.92) / half;
  return low > 0.13 && low < 0.26 && high > 2.1 && high < 3.6;
}

/// The middle of the narrow band that holds the most values, and how many it holds.
std::pair<double, double> densest_band(std::vector<double>& values) {
  std::ranges::sort(values);
  std::pair<double, double> best{0, 0};
  for (std::size_t first = 0, last = 0; last < values.size(); ++last) {
    while (values[last] - values[first] > kExactBand) ++first;
    if (last - first + 1.0 > best.second) best = {values[(first + last) / 2], last - first + 1.0};
  }
  return best;
}

/// A model lies on the design's flank but for a turn, so its readings are all alike.
bool has_spike(const std::vector<FormSample>& samples, double spread) {
  std::vector<double> values;
  values.reserve(samples.size());
  for (const FormSample& at : samples) values.push_back(at.value);
  const auto [middle, count] = densest_band(values);
  const double reach = std::clamp(spread, kExactBand, 4 * kMicron);
  const auto about =
      std::ranges::upper_bound(values, middle + reach) - std::ranges::lower_bound(values, middle - reach);
  return count > 1.3 * about * kExactBand / (2 * reach) + 0.02 * values.size() + 10;
}

/// Two smooth sheets, each with its own scatter, among strays. They are a Gaussian mixture, fitted by
/// expectation-maximisation (EM).
class TwoSkins {
 public:
  TwoSkins(const std::vector<FormSample>& samples, int teeth,
           const std::function<std::optional<int>(std::size_t)>& first_guess)
      : samples_{samples, samples} {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      for (const int skin : {0, 1}) samples_[skin][i].weight = first_guess(i) == skin ? 1 : 0;
    }
    for (int round = 0; round < 25; ++round) {
      for (const int skin : {0, 1}) fit(skin, teeth);
      share_out();
    }
  }

  [[nodiscard]] std::optional<SecondSkin> verdict(int teeth) const {
    const double free_terms = 4.0 * teeth + 10;
    const auto [finer, rougher] = std::minmax(scatter_[0], scatter_[1]);
    if (std::min(points_[0], points_[1]) - free_terms < 0.06 * size() || rougher > kRoughestSkin)
      return std::nullopt;
    double apart = 0;
    for (const FormSample& at : samples_[0])
      apart += square(residual_of(at, forms_[0]) - residual_of(at, forms_[1]));
    apart = std::sqrt(apart / size());
    const bool exact =
        finer < kExactScatter && rougher > std::max(4 * finer, 1.5 * kMicron) && rougher_has_tails();
    const double clear = std::max(3.5 * std::hypot(finer, rougher) / std::sqrt(2), 10 * kMicron);
    if (exact ? !mingled(0) : !(apart > clear && mingled(clear))) return std::nullopt;
    return SecondSkin{exact, mm(apart)};
  }

 private:
  [[nodiscard]] double size() const { return static_cast<double>(samples_[0].size()); }

  void fit(int skin, int teeth) {
    forms_[skin] = fit_form(samples_[skin], teeth);
    double squares = 0;
    points_[skin] = 1e-6;
    for (const FormSample& at : samples_[skin]) {
      squares += at.weight * square(residual_of(at, forms_[skin]));
      points_[skin] += at.weight;
    }
    scatter_[skin] = std::max(std::sqrt(squares / points_[skin]), 0.1 * kMicron);
  }

  void share_out() {
    const double stray_density = 0.02 * size();  // a few in a hundred, over a millimetre or two
    for (std::size_t i = 0; i < samples_[0].size(); ++i) {
      std::array<double, 2> density{};
      for (const int skin : {0, 1}) {
        const double deviations = residual_of(samples_[skin][i], forms_[skin]) / scatter_[skin];
        density[skin] = 0.4 * points_[skin] / scatter_[skin] * std::exp(-square(deviations) / 2);
      }
      for (const int skin : {0, 1})
        samples_[skin][i].weight =
            static_cast<float>(density[skin] / (density[0] + density[1] + stray_density));
    }
  }

  /// The crests of feed marks lie on a thin sheet too, but the other points then lack the tails of noise.
  [[nodiscard]] bool rougher_has_tails() const {
    const int rougher = scatter_[0] > scatter_[1] ? 0 : 1;
    double kurtosis = 0;
    for (const FormSample& at : samples_[rougher])
      kurtosis += at.weight * square(square(residual_of(at, forms_[rougher]) / scatter_[rougher]));
    return kurtosis > 2.2 * points_[rougher];
  }

  /// Whether the points of the two sheets are mixed together. A step, a worn patch or teeth that differ also
  /// make two sheets, but those lie side by side. Only places where the sheets are `apart` are tested, since
  /// points fall to either sheet by chance where the two meet.
  [[nodiscard]] bool mingled(double apart) const {
    const int lesser = points_[0] < points_[1] ? 0 : 1;
    const std::vector<FormSample>& samples = samples_[lesser];
    double tried = 0;
    double beside_other = 0;
    for (std::size_t i = 0; i < samples.size() && tried < 200; ++i) {
      const double gap = std::abs(residual_of(samples[i], forms_[0]) - residual_of(samples[i], forms_[1]));
      if (samples[i].weight < 0.5F || gap < apart) continue;
      std::size_t nearest = i;
      double least = std::numeric_limits<double>::infinity();
      for (std::size_t j = 0; j < samples.size(); ++j) {
        const double distance =
            square(3 * (samples[j].u - samples[i].u)) + square(samples[j].v - samples[i].v);
        if (j == i || samples[j].tooth != samples[i].tooth || distance >= least) continue;
        least = distance;
        nearest = j;
      }
      ++tried;
      beside_other += samples_[1 - lesser][nearest].weight;
    }
    return tried >= 20 && beside_other > 0.65 * tried * points_[1 - lesser] / size();
  }

  std::array<std::vector<FormSample>, 2> samples_;
  std::array<FlankForm, 2> forms_;
  std::array<double, 2> scatter_{};
  std::array<double, 2> points_{};
};

}  // namespace

std::optional<SecondSkin> find_second_skin(const std::vector<FormSample>& samples, const FlankForm& form) {
  const std::vector<FormSample> few(samples.begin(),
                                    samples.begin() + std::min(samples.size(), kSkinSamples));
  const int teeth = static_cast<int>(form.own.size());
  std::vector<double> residuals;
  residuals.reserve(few.size());
  for (const FormSample& at : few) residuals.push_back(residual_of(at, form));
  const double spread = spread_of(residuals);
  // Two sheets that cross may together look like wide noise.
  const bool plain = spread < 8 * kMicron && look_like_noise(residuals) && !has_spike(few, spread);
  if (few.size() < 200 || plain) return std::nullopt;

  std::vector<std::vector<double>> by_tooth(teeth);
  for (const FormSample& at : few) by_tooth[at.tooth].push_back(at.value);
  std::vector<double> spikes;
  spikes.reserve(by_tooth.size());
  for (std::vector<double>& values : by_tooth) spikes.push_back(densest_band(values).first);
  // The form may follow one sheet or run between the two, and they may cross.
  const std::array<std::function<bool(std::size_t)>, 5> splits{
      [&](std::size_t i) { return std::abs(few[i].value - spikes[few[i].tooth]) < kExactBand; },
      [&](std::size_t i) { return std::abs(residuals[i]) > 2 * spread; },
      [&](std::size_t i) { return residuals[i] > 0; },
      [&](std::size_t i) { return residuals[i] * few[i].u > 0; },
      [&](std::size_t i) { return residuals[i] * few[i].v > 0; }};
  std::vector<double> sizes = residuals;
  for (double& size : sizes) size = std::abs(size);
  const double farthest = 1.5 * quantile_of(sizes, 0.95);
  for (const auto& split : splits) {
    const TwoSkins skins(few, teeth, [&](std::size_t i) {
      return sizes[i] > farthest ? std::nullopt : std::optional(split(i) ? 1 : 0);
    });
    if (auto second = skins.verdict(teeth)) return second;
  }
  return std::nullopt;
}

}  // namespace cradle
