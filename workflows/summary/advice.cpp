#include "workflows/summary/advice.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "jobs/files/job_keys.h"
#include "settings/defaults.h"
#include "workflows/summary/remedies.h"
#include "workflows/summary/slip_search.h"

namespace cradle {
namespace {

const Message<> kOutcomeVerifies{"outcome-verifies", "It verifies"};
const Message<> kOutcomeCheckPasses{"outcome-check-passes", "This check passes"};
const Message<Diagnostic, Diagnostic> kMendedByChange{"mended-by-change", "{} with {}."};
const Message<Diagnostic, Diagnostic> kMendedByAnyChange{"mended-by-any-change",
                                                         "{} with any one of these: {}."};
const Message<Diagnostic, Diagnostic> kMendedBySlip{"mended-by-slip", "{} with {}.",
                                                    "Check that against the paper."};
const Message<Diagnostic, Diagnostic> kMendedByAnySlip{
    "mended-by-any-slip", "{} with any one of these, likeliest first: {}.",
    "Check each against the paper: only mending the slip itself gives the old flanks."};
const Message<> kNoSlipExplainsFailure{
    "no-slip-explains-failure", "No single typed value explains it.",
    "Check the whole sheet against the paper, and that it is for this machine."};
const Message<Text, Diagnostic> kMachineLacksUsualMotions{"machine-lacks-usual-motions", "The {} has no {}."};

constexpr std::size_t kMostMendsNamed = 5;

/// Whether a person typed settings that place the cutters, as from an old summary.
bool is_old_summary(const Job& job) {
  return holds_cutter_place(job.request) &&
         std::ranges::any_of(finishing_cuts(job.request.design), [&](const CutInfo& cut) {
           const SetupRequest& setup = job.request.setup(cut.kind);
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

/// Names the mends in one sentence. They all have the same `outcome`, with which the sentence opens.
Diagnostic advice_of(const std::vector<Mend>& mends, const Diagnostic& outcome) {
  if (mends.empty()) return {};
  Diagnostics changes;
  for (const Mend& mend : mends) changes.push_back(mend.change);
  const bool are_slips = std::ranges::any_of(mends, &Mend::is_slip);
  if (changes.size() == 1) return (are_slips ? kMendedBySlip : kMendedByChange)(outcome, changes.front());
  return (are_slips ? kMendedByAnySlip : kMendedByAnyChange)(outcome, listed(changes, "; "));
}

template <typename Test>
std::vector<Mend> first_mends(std::vector<Mend> mends, Test keeps) {
  std::erase_if(mends, std::not_fn(keeps));
  mends.resize(std::min(mends.size(), kMostMendsNamed));
  return mends;
}

/// Returns the mends' keys that a person typed, or all of their keys if none was typed.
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

/// Names the motions that the pinion's method often needs, and its machine lacks.
Diagnostic motions_lacking(const Job& job, const Machine& machine) {
  const bool is_completed = job.request.design.pinion_cut == PinionCut::completing;
  const bool is_upright = machine.mechanism.tilt == Mechanism::Tilt::none;
  std::vector<Argument> lacks;
  if (is_upright) lacks.emplace_back("cutter tilt");
  if (!machine.mechanism.modified_roll && (is_upright || is_completed)) lacks.emplace_back("modified roll");
  if (!machine.mechanism.helical_motion && is_completed) lacks.emplace_back("helical motion");
  return lacks.empty() ? Diagnostic() : kMachineLacksUsualMotions(machine.name, listed(lacks, " and no "));
}

}  // namespace

void add_advice(const Job& job, Summary& failed) {
  std::vector<Check*> checks;
  std::vector<CheckIdentity> failing;
  for (Check& check : failed.verification.checks) {
    if (check.passed || check.cause() == FailureCause::machine) continue;
    failing.push_back({check.kind, check.subject});
    if (check.cause() == FailureCause::any_value) checks.push_back(&check);
  }
  if (checks.empty()) return;
  const std::vector<Mend> mends = mends_of(job, failed.machines, &failed);
  const std::vector<Mend> whole = first_mends(mends, &Mend::passes);
  const bool fails_its_machine = std::ranges::any_of(failed.verification.checks, [](const Check& check) {
    return !check.passed && check.cause() == FailureCause::machine;
  });
  Diagnostic last_advice;
  for (Check* check : checks) {
    // Where there are two faults, a change may mend this check alone, so long as it fails no other.
    const auto mends_this = [&](const Mend& mend) {
      return std::ranges::all_of(mend.failing, [&](const CheckIdentity& other) {
        return other != CheckIdentity{check->kind, check->subject} && std::ranges::count(failing, other) > 0;
      });
    };
    const std::vector<Mend> own = whole.empty() ? first_mends(mends, mends_this) : whole;
    if (const std::vector<std::string> keys = keys_of(job, own); !keys.empty()) check->keys = keys;
    Diagnostic advice =
        advice_of(own, whole.empty() || fails_its_machine ? kOutcomeCheckPasses() : kOutcomeVerifies());
    if (!is_old_summary(job)) {
      advice = motions_lacking(job, failed.machines.pinion).then(advice);
    } else if (own.empty() && check == checks.front()) {
      advice = kNoSlipExplainsFailure();
    }
    if (advice && std::exchange(last_advice, advice) != advice) check->detail = check->detail.then(advice);
  }
}

InputError with_advice(const Job& job, const Machines& machines, const InputError& refusal) {
  const std::vector<Mend> mends = first_mends(mends_of(job, machines, nullptr), &Mend::passes);
  if (mends.empty()) return refusal;
  const std::vector<std::string> keys = keys_of(job, mends);
  const bool names_a_value = key_named(refusal.key()) != nullptr || keys.empty();
  const Diagnostic advised = refusal.diagnostic().then(advice_of(mends, kOutcomeVerifies()));
  return InputError(names_a_value ? advised : advised.about(keys.front()));
}

}  // namespace cradle
