#include "workflows/targets/mean_part.h"

#include <fmt/core.h>

#include "core/error.h"
#include "scans/measurement/deviation_table.h"

namespace cradle {
namespace {

const Message<Text, Text, Text, Text> kMeanOfBothMembers{"mean-of-both-members",
                                                         "{} is a {}, and {} is a {}.", "Leave it out."};
const Message<Text, Text, Text> kMeanPartFromOtherMachine{
    "mean-part-from-other-machine", "{} was cut on {}, and this revision is for {}.", "Leave it out."};
const Message<Text, Text> kMeanPartFromEarlierPeriod{"mean-part-from-earlier-period",
                                                     "{} was cut before {} changed.", "Leave it out."};
const Message<Text> kMeanPartOfOtherBlank{"mean-part-of-other-blank", "{} is of another blank.",
                                          "Leave it out."};
const Message<Text> kMeanPartFromOtherCutter{
    "mean-part-from-other-cutter", "{} was cut with another cutter than this revision's.", "Leave it out."};
const Message<Text, Text> kMeanOfSoftAndHard{
    "mean-of-soft-and-hard", "{} and {} are not both soft, and the change in heat treatment is not known.",
    "Leave it out."};

void require_alike(const MeasuredPart& part, const MeasuredPart& first, const Job& job,
                   const Summary& summary) {
  if (part.member != first.member)
    throw InputError(kMeanOfBothMembers(part.name, name_of(part.member), first.name, name_of(first.member)));
  part.require_whole();
  if (!part.was_cut_on(summary.machines[part.member]))
    throw InputError(kMeanPartFromOtherMachine(part.name, part.machine, summary.machines[part.member].name));
  if (!part.speaks_for(summary.machines[part.member], job.request.machine_states[part.member]))
    throw InputError(kMeanPartFromEarlierPeriod(part.name, part.machine));
  if (!part.from_design_of(summary)) throw InputError(kMeanPartOfOtherBlank(part.name));
  for (const Side side : kSides) {
    if (part.summary->sheet(part.member, side)
            .design.cutter()
            .changes_from(summary.sheet(part.member, side).design) != Setup())
      throw InputError(kMeanPartFromOtherCutter(part.name));
  }
  if (part.is_hardened() != first.is_hardened() &&
      !job.request.targets[part.member].heat_treatment.is_given())
    throw InputError(kMeanOfSoftAndHard(part.name, first.name));
}

/// The parts were cut on one machine. The mean is as old as the oldest of them.
PartHistory history_of_mean(const std::vector<MeasuredPart>& parts, const MeanOffset& mean) {
  PartHistory history = parts.front();
  history.inspections.clear();
  if (mean.used > 1) history.name = fmt::format("the mean of {} parts", mean.used);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (mean.odd[i]) continue;
    history.cut_at = std::min(history.cut_at, parts[i].cut_at);
    history.inspections.insert(history.inspections.end(), parts[i].inspections.begin(),
                               parts[i].inspections.end());
  }
  return history;
}

}  // namespace

MeanPart mean_part(const Job& job, const Summary& summary, const std::vector<MeasuredPart>& parts) try {
  const Member member = parts.front().member;
  const Target& target = summary.targets[member];
  std::vector<FlankOffset> added;
  for (const MeasuredPart& part : parts) {
    require_alike(part, parts.front(), job, summary);
    FlankOffset& own =
        added.emplace_back(part.added_by_machine(summary.machines[member], target.heat_treatment));
    // A pinion's thickness is from dividing the stock, which is done anew for other dials.
    const auto is_as_now = [&](Side side) {
      return part.summary->sheet(member, side).printed.changes_from(summary.sheet(member, side).printed) ==
             Setup();
    };
    if (!summary.sheet(member, Side::concave).cuts_both() && !std::ranges::all_of(kSides, is_as_now))
      own.thickness = mm(NAN);
  }
  const MeanOffset mean(added);
  const FlankOffset next = cut_by_printed_dials(summary, member, summary.machines[member]).plus(1, mean.mean);
  DeviationTable table;
  for (const Side side : kSides) {
    InspectedGrid& grid = table.teeth[side][0];
    grid.assign(kNodes, GridNode{.uncertainty = mean.scatter / std::sqrt(mean.used)});
    set_deviations(grid, next.grid(side));
  }
  Comparison comparison =
      compare_deviations(table, summary.set, FlankMap(summary.set[member]),
                         {{.job_units = summary.units}, job.tolerances_of(member), target.at(Stage::soft)});
  comparison.warnings.clear();
  double variance = 0;
  for (std::size_t i = 0; i < parts.size(); ++i)
    variance += mean.odd[i] ? 0 : square(in_mm(parts[i].scanner_uncertainty));
  comparison.uncertainty = mm(std::sqrt(variance) / mean.used);
  comparison.has_thickness = !std::isnan(in_mm(next.thickness));
  if (comparison.has_thickness)
    comparison.thickness_error = next.thickness - comparison.options.target.thickness;
  return {.added = mean,
          .inspection = {.summary = summary,
                         .scan = {.name = mean.used == 1 ? "of one part"
                                                         : fmt::format("of the mean of {} parts", mean.used)},
                         .comparison = comparison,
                         // The mean has the change in heat treatment taken off, where that is known.
                         .stage = target.heat_treatment.is_given() ? std::optional(Stage::soft)
                                                                   : parts.front().stage},
          .history = history_of_mean(parts, mean)};
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

MeasuredPart part_of_mean(const Summary& summary, const std::vector<MeasuredPart>& parts) {
  const Member member = parts.front().member;
  std::vector<FlankOffset> added;
  added.reserve(parts.size());
  for (const MeasuredPart& part : parts) added.push_back(part.added_by_machine(summary.machines[member], {}));
  const MeanOffset mean(added);
  MeasuredPart part{history_of_mean(parts, mean)};
  part.member = member;
  part.summary = std::make_shared<const Summary>(summary);
  part.from_design = cut_by_printed_dials(summary, member, summary.machines[member]).plus(1, mean.mean);
  return part;
}

}  // namespace cradle
