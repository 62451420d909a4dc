#include "workflows/summary/slip_search.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "core/printing.h"
#include "core/reading.h"
#include "jobs/files/job_keys.h"
#include "scans/parallel.h"
#include "settings/calculating/summarize.h"
#include "settings/confirming/sheet_misfit.h"
#include "workflows/summary/misreadings.h"

namespace cradle {
namespace {

const Message<Key, Text, Text, Diagnostic> kSlipMisreadValue{"slip-misread-value", "{} at {}, not {} ({})"};
const Message<Key, Text, Text> kSlipFittedValue{"slip-fitted-value", "{} at about {}, not {}"};

/// The likeliest changes are verified in full, a few at a time, until enough of them pass. More than the
/// usual number are verified while their evidence is within kRivalEvidence of one that passes.
constexpr std::size_t kUsualSlipsVerified = 16;
constexpr std::size_t kMostSlipsVerified = 96;
constexpr double kRivalEvidence = 8;
constexpr std::size_t kSlipsVerifiedAtOnce = 4;
constexpr std::ptrdiff_t kMostSlipsListed = 5;

/// Whether a slip in this key could fail the set.
bool shapes_the_set(const JobKey& key) {
  using enum JobKey::Kind;
  if (key.kind != number && key.kind != length && key.kind != angle && key.kind != gears) return false;
  const std::string table = key.table();
  const auto is_under = [&](const CutInfo& cut) {
    return table == cut.table || table == cut.table + ".settings" || table == cut.table + ".contact";
  };
  return table == "design" || table == "depth" || table == "pinion" ||
         is_under(info_of(CutKind::pinion_completing)) || std::ranges::any_of(finishing_cuts({}), is_under);
}

/// A typed value as a bare number: in the job's units, or in degrees. Empty for one that is no single number.
std::optional<double> bare_number(const JobKey& key, const std::string& text, Units units) {
  try {
    if (key.kind == JobKey::Kind::gears) return std::nullopt;
    if (key.kind == JobKey::Kind::angle) return in_degrees(read_angle(text));
    if (key.kind == JobKey::Kind::number) return read_number(text);
    const std::optional<Setting> setting = setting_named(key.word());
    const Direction direction = setting                  ? info_of(*setting).direction
                                : key.word() == "offset" ? Direction::below_or_above
                                                         : Direction::none;
    const double length = in_mm(read_length(text, units, direction)) / (units == Units::inch ? kInch : 1);
    return direction == Direction::below_or_above ? std::abs(length) : length;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// One value of one key, and how well it explains the failure.
struct Suspect {
  const JobKey* key = nullptr;
  std::string text;
  /// Empty for a value that was fitted.
  std::optional<Misreading::Slip> slip;
  /// The logarithm of the evidence for it, up to a constant.
  double evidence = -HUGE_VAL;
};

/// Returns the logarithm of the evidence for a sum of squares. It is not known how near a shop's sheets are
/// to custom, so the scale of the residuals is integrated out, which leaves Student's t-distribution.
double evidence_of(double sum_of_squares) {
  constexpr double kIndependentResiduals = 20;
  return -kIndependentResiduals / 2 * std::log(sum_of_squares + 2);
}

/// Finds and weighs the suspects for one key.
class KeySearch {
 public:
  KeySearch(const Job& job, const SheetMisfit& misfit, const JobKey& key)
      : trial_(job),
        misfit_(misfit),
        key_(key),
        typed_(typed_text(job, key.key)),
        units_(job.request.units) {}

  std::vector<Suspect> suspects() {
    const std::vector<double> unmoved(misfit_.free_settings());
    const double as_typed = sum_of_squares(typed_, unmoved);
    std::vector<Suspect> found;
    std::string start = typed_;
    double least = as_typed;
    for (const Misreading& reading : misreadings()) {
      const double sum = sum_of_squares(reading.text, unmoved);
      if (!std::isfinite(sum)) continue;
      found.push_back({&key_, reading.text, reading.slip, prior_of(reading.slip) + evidence_of(sum)});
      if (sum >= least) continue;
      least = sum;
      start = reading.text;
    }
    const std::optional<double> typed = bare_number(key_, typed_, units_);
    // A dial that goes all round may be anywhere, and the fit finds only what is near its start.
    const std::optional<Setting> setting = setting_named(key_.word());
    for (int turn = 30; typed && setting && info_of(*setting).kind == SettingInfo::Kind::turn && turn < 360;
         turn += 30) {
      const std::string text = print_number(std::fmod(*typed + turn, 360), 4);
      if (const double sum = sum_of_squares(text, unmoved); sum < least) {
        least = sum;
        start = text;
      }
    }
    const std::optional<FitResult> fit = key_.word().ends_with("teeth") ? std::nullopt : fitted(start);
    if (!typed || !fit) return found;
    const double value = fit->values.back();

    if (misfit_.free_settings() > 0) {
      // The settings that the sheet lacks were fitted to make up for the typed value. So the misreading that
      // is nearest to the fitted value is tried again, with those settings fitted anew.
      const auto distance = [&](const Suspect& one) {
        return std::abs(bare_number(key_, one.text, units_).value_or(HUGE_VAL) - value);
      };
      const auto nearest = std::ranges::min_element(found, {}, distance);
      if (nearest != found.end() && distance(*nearest) < std::abs(*typed - value) / 2) {
        nearest->evidence = std::max(
            nearest->evidence, prior_of(nearest->slip.value()) + evidence_of(refitted(nearest->text, *fit)));
      }
    }
    // Any other slip is as likely to be large as small, so only a narrow band of them would fit this well.
    const double gain = std::min(as_typed, 1e6) / (fit->sum_of_squares + 2);
    if (gain > 1.2) {
      found.push_back({&key_, rounded(value), std::nullopt,
                       evidence_of(fit->sum_of_squares) + std::log(0.03 / std::sqrt(gain))});
    }
    return found;
  }

  /// Returns the misreadings with which the blank can exist. This is for a design that cannot exist as it was
  /// typed, which the misfit cannot judge.
  std::vector<Suspect> suspects_with_a_blank() {
    std::vector<Suspect> found;
    for (const Misreading& reading : misreadings()) {
      try {
        type_into(trial_, key_.key, reading.text);
        requested_blank(trial_.request);
      } catch (const InputError&) {
        continue;
      }
      found.push_back({&key_, reading.text, reading.slip, prior_of(reading.slip)});
    }
    return found;
  }

 private:
  static double prior_of(Misreading::Slip slip) {
    return std::log(slip == Misreading::Slip::digits_swapped ? 0.02 : 0.15);
  }

  /// Returns the misreadings of the typed text, with each different value once.
  [[nodiscard]] std::vector<Misreading> misreadings() const {
    std::vector<Misreading> all =
        key_.kind == JobKey::Kind::angle ? other_angle_forms(typed_) : std::vector<Misreading>();
    const std::optional<double> typed = bare_number(key_, typed_, units_);
    if (typed) all.push_back({print_decimals(-*typed, 0, 12), Misreading::Slip::sign});
    std::vector<Misreading> swapped = swapped_digits(typed_, usual_decimals());
    std::ranges::stable_sort(swapped, {}, &Misreading::slip);
    all.insert(all.end(), swapped.begin(), swapped.end());
    std::set<double> seen{typed.value_or(0)};
    std::erase_if(all, [&](const Misreading& reading) {
      const std::optional<double> value = bare_number(key_, reading.text, units_);
      return typed && !(value && seen.insert(*value).second);
    });
    return all;
  }

  bool append(const std::string& text, std::span<const double> moves, std::vector<double>& residuals) {
    try {
      type_into(trial_, key_.key, text);
    } catch (const InputError&) {
      return false;
    }
    return misfit_.append(trial_.request, moves, residuals);
  }

  double sum_of_squares(const std::string& text, std::span<const double> moves) {
    std::vector<double> residuals;
    if (!append(text, moves, residuals)) return HUGE_VAL;
    const double sum = std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
    return std::isfinite(sum) ? sum : HUGE_VAL;
  }

  /// Fits the key's value by least squares. The result has the moves of the free settings, and then that
  /// value.
  std::optional<FitResult> fitted(const std::string& start) {
    const std::optional<double> value = bare_number(key_, start, units_);
    if (!value) return std::nullopt;
    std::vector<double> values(misfit_.free_settings());
    std::vector<double> scales(values.size(), 1);
    values.push_back(*value);
    scales.push_back(key_.kind == JobKey::Kind::number                            ? 0.05
                     : key_.kind == JobKey::Kind::length && units_ == Units::inch ? 0.04
                                                                                  : 1);
    return fit_least_squares(
        [&](const std::vector<double>& trial, std::vector<double>& residuals) {
          return append(fmt::format("{:.12f}", trial.back()), trial, residuals);
        },
        values, {.scales = scales, .most_steps = 5, .least_gain = 0.02, .difference = 1e-4});
  }

  double refitted(const std::string& text, const FitResult& near) {
    const auto fit =
        fit_least_squares([&](const std::vector<double>& moves,
                              std::vector<double>& residuals) { return append(text, moves, residuals); },
                          {near.values.begin(), near.values.end() - 1},
                          {.most_steps = 2, .least_gain = 0.02, .difference = 1e-4});
    return fit ? fit->sum_of_squares : HUGE_VAL;
  }

  /// Returns the number of decimals that a sheet prints for such a value.
  [[nodiscard]] int usual_decimals() const {
    if (key_.kind == JobKey::Kind::angle) return 2;
    if (key_.kind != JobKey::Kind::length) return 4;
    return (units_ == Units::inch ? 3 : 2) + (key_.table().ends_with(".contact") ? 2 : 0);
  }

  [[nodiscard]] std::string rounded(double value) const {
    return key_.kind == JobKey::Kind::angle ? print_angle(degrees(value))
                                            : print_number(value, usual_decimals());
  }

  Job trial_;
  const SheetMisfit& misfit_;
  const JobKey& key_;
  std::string typed_;
  Units units_;
};

/// The summary of the job's design and cutters alone, for one whose settings were refused.
std::optional<Summary> summary_without_settings(Request request, const Machines& machines) {
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    SetupRequest& setup = request.setup(cut.kind);
    setup = {.held = cut.member == Member::gear ? setup.held.cutter() : Setup()};
  }
  request.design.left_out = {};
  request.targets = {};
  try {
    return summarize(request, machines, Cuts::finishing);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::vector<Suspect> ranked_suspects(const Job& job, const Machines& machines, const Summary* failed) {
  // A fit to a gross slip ends far from any good set-up, and is no place to start from.
  const auto is_near = [&](Side side) {
    const MeshProof& proof = failed->verification.mesh[side];
    return proof.ease_off.residual(proof.target) < 0.02 * failed->set.blank.mean_normal_module;
  };
  const bool starts_from_failed = failed != nullptr && std::ranges::all_of(kSides, is_near);
  const std::optional<Summary> plain =
      starts_from_failed ? std::nullopt : summary_without_settings(job.request, machines);
  const SheetMisfit misfit(job.request, machines, plain ? &*plain : failed);

  std::vector<const JobKey*> keys;
  for (const JobKey& key : job_keys()) {
    if (shapes_the_set(key) && !typed_text(job, key.key).empty()) keys.push_back(&key);
  }
  const auto of_every_key = [&](std::vector<Suspect> (KeySearch::*search)()) {
    std::vector<std::vector<Suspect>> by_key(keys.size());
    in_parallel(keys.size(),
                [&](std::size_t i) { by_key[i] = (KeySearch(job, misfit, *keys[i]).*search)(); });
    std::vector<Suspect> found;
    for (const std::vector<Suspect>& some : by_key) found.insert(found.end(), some.begin(), some.end());
    return found;
  };
  std::vector<Suspect> all = of_every_key(&KeySearch::suspects);
  if (all.empty()) all = of_every_key(&KeySearch::suspects_with_a_blank);

  // The misfit does not see fillets or journals. The checks of those name their keys.
  for (const Check& check : failed != nullptr ? failed->verification.checks : std::vector<Check>()) {
    for (Suspect& suspect : all) {
      if (!check.passed && std::ranges::count(check.keys, suspect.key->key) > 0) suspect.evidence += 3;
    }
  }
  std::ranges::stable_sort(all, std::greater(), &Suspect::evidence);
  return all;
}

std::optional<Mend> verified_slip(const Job& job, const Machines& machines, const Suspect& suspect) {
  const std::string& key = suspect.key->key;
  const std::optional<Job> changed = with_typed(job, key, suspect.text);
  const auto failing = changed ? failing_checks(*changed, machines) : std::nullopt;
  if (!failing) return std::nullopt;
  // The value is shown as the job would write it, with its direction word and no stray zero.
  std::string value = suspect.key->print(*changed).value_or(suspect.text);
  if (suspect.key->kind == JobKey::Kind::angle) value = print_angle(read_angle(suspect.text), Digits::exact);
  if (suspect.key->kind == JobKey::Kind::length) value += fmt::format(" {}", unit_name(job.request.units));
  const std::string typed = typed_text(job, key);
  return Mend{.keys = {key},
              .change = suspect.slip ? kSlipMisreadValue(key, value, typed, slip_in_words(*suspect.slip))
                                     : kSlipFittedValue(key, value, typed),
              .failing = *failing,
              .is_slip = true};
}

}  // namespace

std::vector<Mend> search_for_slip(const Job& job, const Machines& machines, const Summary* failed) {
  const std::vector<Suspect> ranked = ranked_suspects(job, machines, failed);
  std::vector<Mend> mends;

  const auto is_settled = [&](const Suspect& suspect) {
    return std::ranges::any_of(
        mends, [&](const Mend& mend) { return mend.keys.front() == suspect.key->key && mend.passes(); });
  };
  auto next = ranked.begin();
  std::optional<double> best_that_passes;
  for (std::size_t verified = 0;
       next != ranked.end() && std::ranges::count_if(mends, &Mend::passes) < kMostSlipsListed;
       verified += kSlipsVerifiedAtOnce) {
    const bool is_rival = best_that_passes && next->evidence > *best_that_passes - kRivalEvidence;
    if (verified >= (is_rival ? kMostSlipsVerified : kUsualSlipsVerified)) break;
    std::vector<const Suspect*> batch;
    for (; next != ranked.end() && batch.size() < kSlipsVerifiedAtOnce; ++next) {
      if (!is_settled(*next)) batch.push_back(&*next);
    }
    std::vector<std::optional<Mend>> tried(batch.size());
    in_parallel(batch.size(), [&](std::size_t i) { tried[i] = verified_slip(job, machines, *batch[i]); });
    for (std::size_t i = 0; i < batch.size(); ++i) {
      std::optional<Mend>& mend = tried[i];
      if (!mend) continue;
      if (mend->passes() && !best_that_passes) best_that_passes = batch[i]->evidence;
      const auto earlier = std::ranges::find(mends, mend->keys, &Mend::keys);
      if (earlier != mends.end() && earlier->failing.size() <= mend->failing.size()) continue;
      if (earlier != mends.end()) mends.erase(earlier);
      mends.push_back(std::move(*mend));
    }
  }
  return mends;
}

}  // namespace cradle
