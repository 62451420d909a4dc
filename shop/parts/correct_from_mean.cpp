#include "shop/parts/correct_from_mean.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/text.h"
#include "core/words.h"
#include "jobs/toml/document.h"
#include "shop/opening/measured_parts.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/inspection/correction_report.h"
#include "summaries/sheets/targets/target_reports.h"

namespace cradle {
namespace {

const Message<Text, Count> kMeanNumbersUnreadable{
    "mean-numbers-unreadable", "{} is not one of this job's {} inspections, or a run of them such as 3-7."};
const Message<> kMeanChoiceUnclear{"mean-choice-unclear",
                                   "Give either the inspections' numbers or their lot."};
const Message<Text> kMeanHasNoParts{"mean-has-no-parts", "This job has no inspection of a {} there."};
const Message<Count, Count> kMeanTooManyParts{"mean-too-many-parts",
                                              "That is {} parts, and the limit is {}."};
const Message<Text, Text, Text> kMeanOtherMember{"mean-other-member", "{} is of a {}, not a {}.",
                                                 "Leave it out."};

constexpr std::size_t kMostPartsOfMean = 200;

std::vector<InspectionRecord> numbered_inspections(const std::vector<InspectionRecord>& all,
                                                   const std::string& typed) {
  std::set<int> numbers;
  for (const std::string& item :
       split(replaced(replaced(replaced(typed, ";", ","), "–", "-"), " to ", "-"), ',')) {
    if (trimmed(item).empty()) continue;
    const std::vector<std::string> ends = split(item, '-');
    const int first = ends.size() > 2 || trimmed(ends.front()).empty() ? 0 : read_whole(ends.front());
    const int last = first < 1 ? 0 : read_whole(ends.back());
    if (first < 1 || first > last || last > std::ssize(all))
      throw InputError(kMeanNumbersUnreadable(in_quotes(trimmed(item)), std::ssize(all)), "inspections");
    for (int number = first; number <= last; ++number) numbers.insert(number);
  }
  std::vector<InspectionRecord> chosen;
  chosen.reserve(numbers.size());
  for (const int number : numbers) chosen.push_back(all.at(number - 1));
  return chosen;
}

/// Whether two inspections are of one part at one stage.
bool is_same_measurement(const InspectionRecord& one, const InspectionRecord& other) {
  const InspectedPart& first = one.part;
  const InspectedPart& second = other.part;
  return first.scan_sha256 == second.scan_sha256 ||
         (!first.serial.empty() && folded(first.serial) == folded(second.serial) &&
          first.stage_or_soft() == second.stage_or_soft() &&
          (first.lot.empty() || second.lot.empty() || folded(first.lot) == folded(second.lot)));
}

std::vector<InspectionRecord> chosen_inspections(std::vector<InspectionRecord> all, Member member,
                                                 const PartChoice& choice) {
  if (trimmed(choice.numbers).empty() == trimmed(choice.lot).empty())
    throw InputError(kMeanChoiceUnclear(), "inspections");
  if (!trimmed(choice.numbers).empty()) {
    all = numbered_inspections(all, choice.numbers);
    std::ranges::for_each(all, require_trusted);
  } else {
    std::erase_if(all, [&](const InspectionRecord& one) {
      return one.part.member != name_of(member) || folded(one.part.lot) != folded(trimmed(choice.lot));
    });
    std::erase_if(all, [](const InspectionRecord& one) { return !one.counts() || one.part.warning; });
    const auto is_hardened = [](const InspectionRecord& one) { return !one.part.is_soft(); };
    if (!std::ranges::all_of(all, is_hardened)) std::erase_if(all, is_hardened);
  }
  // A part that was measured twice counts once, by the last of the measurements that are chosen.
  const std::vector<InspectionRecord> chosen = all;
  std::erase_if(all, [&](const InspectionRecord& one) {
    return std::ranges::any_of(chosen, [&](const InspectionRecord& later) {
      return later.number > one.number && is_same_measurement(one, later);
    });
  });
  if (all.empty()) throw InputError(kMeanHasNoParts(name_of(member)), "lot");
  if (all.size() > kMostPartsOfMean)
    throw InputError(kMeanTooManyParts(std::ssize(all), kMostPartsOfMean), "inspections");
  for (const InspectionRecord& one : all) {
    if (one.part.member != name_of(member))
      throw InputError(kMeanOtherMember(one.name(), one.part.member, name_of(member)), "inspections");
  }
  return all;
}

}  // namespace

Proposal correct_from_mean(Shop& shop, const OpenJob& open, Member member, const PartChoice& choice,
                           const DialChoice& dials) {
  const Revision& revision = revision_in_use(open);
  const std::vector<InspectionRecord> chosen =
      chosen_inspections(inspections_of(shop, revision.job.id), member, choice);
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing);
    PartLoader loader(shop);
    std::vector<MeasuredPart> parts;
    std::vector<std::string> numbers;
    for (const InspectionRecord& one : chosen) {
      parts.push_back(loader.load(one));
      numbers.push_back(std::to_string(one.number));
    }
    const MeanPart mean = mean_part(hand.job, hand.summary, parts);
    const JobCorrection correction =
        correct_job(hand.job, hand.summary, mean.inspection, mean.history, dials);
    Proposal proposal{.sheet = correction_report(hand.job, mean.inspection, correction),
                      .reason = fmt::format("Correction of the {} from the mean of inspections {}",
                                            name_of(member), joined(numbers, ", ")),
                      .failures = correction.failures,
                      .warnings = correction.warnings,
                      .meets_objective = correction.expected_to_pass(),
                      .member = member,
                      .inspection = chosen.back().number};
    add_parts_of_mean(proposal.sheet, parts, mean.added);
    return proposing(hand, correction.has_changes() ? &correction.job : nullptr, std::move(proposal));
  });
}

}  // namespace cradle
