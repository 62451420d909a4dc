#include "workflows/summary/advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "settings/defaults.h"
#include "workflows/summary/remedies.h"
#include "workflows/summary/slip_search.h"

namespace cradle {
namespace {

constexpr std::size_t kMostMendsNamed = 5;

/// Whether a person typed settings that place the cutters, as from an old summary.
bool is_old_summary(const Job& job) {
  return holds_cutter_place(job.request) &&
         std::ranges::any_of(finishing_cuts(job.request.design), [&](const FinishingCut& cut) {
           const SetupRequest& setup = job.request.finishing(cut.member, cut.sides.front());
           return has_machine_settings(setup.typed) || has_machine_settings(setup.of_unknown_origin);
         });
}

std::vector<Mend> mends_of(const Job& job, const Machines& machines, const Summary* failed) {
  if (!holds_cutter_place(job.request)) return try_remedies(job, machines, failed);
  std::vector<Mend> mends =
      is_old_summary(job) ? search_for_slip(job, machines, failed) : std::vector<Mend>();
  if (failed == nullptr) return mends;
  for (Mend& mend : try_fillet_remedies(job, *failed)) {
    const auto is_same = [&](const Mend& other) {
      return other.keys == mend.keys && other.failing.size() <= mend.failing.size();
    };
    if (std::ranges::none_of(mends, is_same)) mends.push_back(std::move(mend));
  }
  return mends;
}

/// `mends` all do the same, which `outcome` says: "It verifies" or "This check passes".
std::string mends_in_words(const std::vector<Mend>& mends, const char* outcome) {
  std::vector<std::string> words;
  words.reserve(mends.size());
  for (const Mend& mend : mends) words.push_back(mend.words);
  const bool are_slips = std::ranges::any_of(mends, &Mend::is_slip);
  if (words.size() == 1)
    return fmt::format("{} with {}.{}", outcome, words.front(),
                       are_slips ? " Check that against the paper." : "");
  return fmt::format(
      "{} with any one of these{}: {}.{}", outcome, are_slips ? ", likeliest first" : "", joined(words, "; "),
      are_slips ? " Check each against the paper: only mending the slip itself gives the old flanks." : "");
}

template <typename Test>
std::vector<Mend> first_mends(std::vector<Mend> mends, Test keeps) {
  std::erase_if(mends, std::not_fn(keeps));
  mends.resize(std::min(mends.size(), kMostMendsNamed));
  return mends;
}

/// The keys of the mends that a person typed, or all of them if he typed none.
std::vector<std::string> keys_of(const Job& job, const std::vector<Mend>& mends) {
  std::vector<std::string> keys;
  for (const bool only_typed : {true, false}) {
    for (const Mend& mend : mends) {
      for (const std::string& key : mend.keys) {
        if (std::ranges::count(keys, key) == 0 && !(only_typed && typed_text(job, key).empty()))
          keys.push_back(key);
      }
    }
    if (!keys.empty()) break;
  }
  keys.resize(std::min(keys.size(), kMostMendsNamed));
  return keys;
}

/// What the pinion's method often takes, and its machine lacks.
std::string lacks_in_words(const Job& job, const Machine& machine) {
  const bool is_completed = job.request.design.pinion_cut == PinionCut::completing;
  const bool is_upright = machine.mechanism.tilt == Mechanism::Tilt::none;
  std::vector<std::string> lacks;
  if (is_upright) lacks.emplace_back("cutter tilt");
  if (!machine.mechanism.modified_roll && (is_upright || is_completed)) lacks.emplace_back("modified roll");
  if (!machine.mechanism.helical_motion && is_completed) lacks.emplace_back("helical motion");
  return lacks.empty() ? "" : fmt::format("The {} has no {}.", machine.name, joined(lacks, " and no "));
}

}  // namespace

void add_advice(const Job& job, Summary& failed) {
  std::vector<Check*> checks;
  std::vector<std::string> failing;
  for (Check& check : failed.verification.checks) {
    if (check.passed || check.kind == Check::Kind::machine) continue;
    failing.push_back(check.name);
    if (check.kind == Check::Kind::set) checks.push_back(&check);
  }
  if (checks.empty()) return;
  const std::vector<Mend> mends = mends_of(job, failed.machines, &failed);
  const std::vector<Mend> whole = first_mends(mends, [](const Mend& mend) { return mend.failing.empty(); });
  const bool fails_its_machine = std::ranges::any_of(failed.verification.checks, [](const Check& check) {
    return !check.passed && check.kind == Check::Kind::machine;
  });
  std::string last_advice;
  for (Check* check : checks) {
    // Where there are two faults, a change may mend this check alone, so long as it fails no other.
    const auto mends_this = [&](const Mend& mend) {
      return std::ranges::all_of(mend.failing, [&](const std::string& name) {
        return name != check->name && std::ranges::count(failing, name) > 0;
      });
    };
    const std::vector<Mend> own = whole.empty() ? first_mends(mends, mends_this) : whole;
    if (const std::vector<std::string> keys = keys_of(job, own); !keys.empty()) check->keys = keys;
    std::string advice =
        own.empty()
            ? ""
            : mends_in_words(own, whole.empty() || fails_its_machine ? "This check passes" : "It verifies");
    if (!is_old_summary(job)) {
      advice = trimmed(fmt::format("{} {}", lacks_in_words(job, failed.machines.pinion), advice));
    } else if (own.empty() && check == checks.front()) {
      advice =
          "No single typed value explains it. Check the whole sheet against the paper, and that it is for "
          "this machine.";
    }
    if (!advice.empty() && std::exchange(last_advice, advice) != advice) check->detail += " " + advice;
  }
}

InputError with_advice(const Job& job, const Machines& machines, const InputError& refusal) {
  const std::vector<Mend> mends =
      first_mends(mends_of(job, machines, nullptr), [](const Mend& mend) { return mend.failing.empty(); });
  if (mends.empty()) return refusal;
  const std::vector<std::string> keys = keys_of(job, mends);
  const bool names_a_value = key_named(refusal.key()) != nullptr || keys.empty();
  return InputError(fmt::format("{}\n{}", refusal.what(), mends_in_words(mends, "It verifies")),
                    names_a_value ? refusal.key() : keys.front());
}

}  // namespace cradle
