#include "shop/jobs/studies/change_target.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text.h"
#include "core/words.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/targets/target_reports.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {
namespace {

const Message<Text> kMasterFailedCheck{
    "master-failed-check", "The master failed in {}. Only its mean flanks and its thickness are adopted."};
const Message<Text, Diagnostic> kHeatPairsTooFew{"heat-pairs-too-few",
                                                 "Two {}s at least must be inspected at the stage soft and "
                                                 "again at the stage hard, each under its serial number. {}"};
const Message<Text> kHeatPairsOfJob{"heat-pairs-of-job", "This job has {}."};
const Message<Text, Text> kHeatPairsOfLot{"heat-pairs-of-lot", "This job has {} in the lot {}."};

/// If a job has more pairs than this, the latest are used.
constexpr std::size_t kMostHeatPairs = 50;

Proposal proposal_of(const JobInHand& hand, Report sheet, const TargetChange& change, std::string reason) {
  return proposing(hand, &change.job,
                   {.sheet = std::move(sheet),
                    .reason = std::move(reason),
                    .failures = change.failures,
                    .warnings = change.warnings,
                    .member = change.member});
}

using InspectionPair = std::pair<InspectionRecord, InspectionRecord>;

/// Serial numbers may start again in each lot, so a hard part goes with the soft one of its own lot if there
/// is one, and else with the latest before it.
std::vector<InspectionPair> soft_and_hard(std::vector<InspectionRecord> all, Member member,
                                          const std::string& lot) {
  std::erase_if(all, [](const InspectionRecord& one) { return !one.counts(); });
  std::map<std::int64_t, InspectionPair> by_soft;
  for (const InspectionRecord& hard : all) {
    if (hard.part.member != name_of(member) || hard.part.stage != name_of(Stage::hard) ||
        hard.part.serial.empty())
      continue;
    const auto rank = [&](const InspectionRecord& soft) {
      const bool is_its_own = soft.part.member == hard.part.member &&
                              soft.part.stage == name_of(Stage::soft) &&
                              folded(soft.part.serial) == folded(hard.part.serial);
      return std::tuple(is_its_own, folded(soft.part.lot) == folded(hard.part.lot), soft.number < hard.number,
                        soft.number);
    };
    const InspectionRecord& soft = *std::ranges::max_element(all, {}, rank);
    if (std::get<0>(rank(soft)) &&
        (lot.empty() || folded(lot) == folded(soft.part.lot) || folded(lot) == folded(hard.part.lot)))
      by_soft[soft.number] = {soft, hard};
  }
  std::vector<InspectionPair> pairs;
  pairs.reserve(by_soft.size());
  for (auto& [number, pair] : by_soft) pairs.push_back(std::move(pair));
  if (pairs.size() > kMostHeatPairs) pairs.erase(pairs.begin(), pairs.end() - kMostHeatPairs);
  return pairs;
}

}  // namespace

Proposal adopt_master(Shop& shop, const OpenJob& open, const InspectionReference& inspection, bool sample,
                      const std::string& freed) {
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing);
    const Summary& summary = hand.summary;
    const InspectionRecord record = load_inspection(shop, inspection.job, inspection.number);
    // A sample says nothing of any dials, so it does no harm if its dials are uncertain.
    if (!sample || !record.voided.empty()) require_trusted(record);
    const MeasuredPart part = PartLoader(shop).load(record);
    TargetChange change =
        adopt_master(hand.job, summary, part, !sample,
                     {.freed = read_setting_list(freed, part.member, open.job.request.design)});
    for (const PartCheckKind check : StoredChecks(record).failed()) {
      using enum PartCheckKind;
      if (check != form && check != tooth_form && check != thickness)
        change.warnings.push_back(kMasterFailedCheck(replaced(std::string(info_of(check).key), "_", " ")));
    }
    return proposal_of(hand, master_report(hand.job, summary, change), change,
                       fmt::format("{} adopted as the {}'s master", part.name, name_of(part.member)));
  });
}

Proposal learn_heat_treatment(Shop& shop, const OpenJob& open, Member member, const std::string& lot,
                              const std::string& freed) {
  const std::vector<InspectionPair> found =
      soft_and_hard(inspections_of(shop, revision_in_use(open).job.id), member, std::string(trimmed(lot)));
  if (found.size() < 2) {
    const Text count = found.empty() ? "none" : "one";
    throw InputError(kHeatPairsTooFew(name_of(member), trimmed(lot).empty()
                                                           ? kHeatPairsOfJob(count)
                                                           : kHeatPairsOfLot(count, in_quotes(lot))));
  }
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing);
    const Summary& summary = hand.summary;
    PartLoader parts(shop);
    std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs;
    pairs.reserve(found.size());
    for (const auto& [soft, hard] : found) {
      pairs.emplace_back(parts.load(soft), parts.load(hard));
      // A part's change in heat treatment holds whatever dials cut it. With uncertain dials, though, it says
      // nothing of the machine.
      if (soft.part.warning) pairs.back().first.machine_id.clear();
    }
    const HeatTreatment heat =
        learn_heat_treatment(hand.job, summary, std::move(pairs),
                             {.freed = read_setting_list(freed, member, open.job.request.design)});
    Report sheet = heat_treatment_report(hand.job, summary, heat);
    if (!heat.soft_target) return Proposal{.sheet = std::move(sheet), .meets_objective = false};
    return proposal_of(
        hand, std::move(sheet), *heat.soft_target,
        fmt::format("The {}'s change in heat treatment, from {} parts", name_of(member), heat.change.used));
  });
}

Proposal remove_from_target(Shop& shop, const OpenJob& open, Member member, FlankOffset Target::*which) {
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing);
    const Summary& summary = hand.summary;
    const TargetChange change = remove_from_target(hand.job, summary, member, which);
    return proposal_of(hand, master_report(hand.job, summary, change), change,
                       change.remarks.front().worded());
  });
}

Proposal withdraw_corrections(Shop& shop, const OpenJob& open, Member member) {
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing);
    const TargetChange change = withdraw_corrections(hand.job, hand.summary, member);
    Proposal proposal = proposal_of(hand, withdrawal_report(hand.job, hand.summary, change), change,
                                    change.remarks.front().worded());
    // The user is asking to withdraw the corrections, so undoing the tester's needs no warning.
    std::erase(proposal.warnings, std::exchange(proposal.undoes_tester, {}));
    return proposal;
  });
}

}  // namespace cradle
