#include "workflows/targets/target_change.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/times.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/compensated_dials.h"
#include "settings/compensation/evidence.h"
#include "settings/compensation/targets.h"
#include "workflows/inspection/setup_correction.h"
#include "workflows/summary/job_summary.h"
#include "workflows/targets/mean_part.h"

namespace cradle {
namespace {

const Message<Text, Text> kTargetPartOfOtherBlank{"target-part-of-other-blank",
                                                  "{} is of another blank than this revision's {}."};
const Message<Text, FineLength, FineLength> kMasterFormTooFar{
    "master-form-too-far", "{} is {} RMS from the design, with {} allowed for a master.",
    "Check that it is the part meant."};
const Message<Text, Length, Length> kMasterThicknessTooFar{
    "master-thickness-too-far", "{} is {} off the design's thickness, with {} allowed for a master.",
    "Check that it is the part meant."};
const Message<Text, Text, FineLength> kMasterAdopted{
    "master-adopted",
    "{} is the {}'s master. It is {} RMS from the design. Later parts are judged against it, and corrected "
    "toward it."};
const Message<Text> kMasterKeepsDials{
    "master-keeps-dials",
    "The master is taken to have been cut on {} with its revision's dials, so the job uses those dials.",
    "If it came from elsewhere, adopt it as a sample."};
const Message<> kMasterMovesDials{"master-moves-dials",
                                  "The master is not taken to have been cut with this job's dials on this "
                                  "machine, so the dials are changed to copy it."};
const Message<> kMasterThicknessNotMeasured{
    "master-thickness-not-measured", "Its thickness was not measured from a datum, so the design's stays."};
const Message<FineLength, Text> kMasterThicknessOutsideLimits{
    "master-thickness-outside-limits",
    "The master's teeth are {} {} than the design's, which is outside its limits. Parts like it will have "
    "another backlash."};
const Message<> kMasterIsHard{"master-is-hard",
                              "The master is hard. Soft parts are judged against it too, until the change in "
                              "heat treatment is learned."};
const Message<Text, Text> kNothingToRemoveFromTarget{"nothing-to-remove-from-target",
                                                     "This revision has no {} for the {}."};
const Message<Text, Text> kRemovedFromTarget{"removed-from-target",
                                             "The {}'s {} is no longer part of its target."};
const Message<Text, Text> kNoCorrectionToWithdraw{"no-correction-to-withdraw",
                                                  "This revision has no correction of the {} on {}."};
const Message<Text, Text> kCorrectionWithdrawn{"correction-withdrawn",
                                               "The {}'s correction on {} is withdrawn."};
const Message<> kSoftTargetAllowsForHeat{"soft-target-allows-for-heat",
                                         "Soft parts are cut to, and judged against, the hard target less "
                                         "this change. Hard and lapped parts are judged as before."};
const Message<> kSoftPartsCutElsewhere{"soft-parts-cut-elsewhere",
                                       "The soft parts were cut on another machine or to another flank, so "
                                       "the job's correction is kept as it was measured."};
const Message<> kSoftPartsCorrectDials{"soft-parts-correct-dials",
                                       "The dials also cancel what the machine added to the soft parts."};

TargetChange summarized_change(const Job& job, const Summary& before, Member member) {
  TargetChange change{.member = member, .job = job, .summary = summarize(job, before.machines)};
  change.job = pinned(job, change.summary);
  change.failures = change.summary.verification.failures();
  change.warnings = change.summary.warnings_since(before);
  return change;
}

/// Gives the member this target. A part that was `seen` to be cut on the job's machine is entered as an
/// observation too.
TargetChange changed_target(const Job& job, const Summary& summary, Member member, const Target& target,
                            const std::optional<MeasuredPart>& seen, const DialChoice& dials) {
  check_dial_choice(summary, member, dials);
  Job changed = pinned(job, summary);
  changed.request.targets[member] = target;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    const Side side = sheet->sides().front();
    std::optional<Observation> observation;
    if (seen) {
      // The target was measured as this part was, with any error of its blank in it.
      MeasuredPart whole = *seen;
      whole.of_blank = {};
      whole.root_of_blank = {};
      observation = whole.observation(seen->summary->sheet(member, side));
      // A pinion's thickness is from dividing the stock, and says nothing of the machine.
      if (!sheet->cuts_both()) observation->thickness.reset();
    } else if (dials.freed.empty()) {
      continue;
    } else if (const Observation* own =
                   observation_in_force(summary, *sheet, job.request.machine_states[member])) {
      observation = *own;
    } else {
      // Only a job's own correction may change the cutter, so it is given one that says what is known
      // already.
      observation = observation_of_dials(summary, *sheet, Observation::Kind::part, sheet->printed);
      const std::optional<MachineRecord>& record = sheet->given.compensation.record;
      observation->source = "what was known of the machine";
      observation->form = record ? record->adds : CutForm(observation->form.size());
      observation->is_relative = true;
      observation = made_absolute(*observation, summary, *sheet);
    }
    observation->choice = dials;
    observation->entered_at = stored_moment();
    enter(changed.request.finishing(member, side).observations, *observation);
  }
  return summarized_change(changed, summary, member);
}

/// Whether what a part shows of its machine holds for the job, which needs the same cutters and the same
/// flanks to cut.
bool speaks_for(const MeasuredPart& part, const Job& job, const Summary& summary) {
  return std::ranges::all_of(part.summary->finishing(part.member), [&](const SetupSheet* sheet) {
    return part.was_cut_on(summary.machines[part.member]) &&
           !why_not_in_force(part.observation(*sheet), summary,
                             summary.sheet(part.member, sheet->sides().front()),
                             job.request.machine_states[part.member]);
  });
}

FlankOffset from_jobs_design(const MeasuredPart& part, const Summary& summary) {
  part.require_whole();
  const std::optional<FlankOffset> offset = part.from_design_of(summary);
  if (!offset) throw InputError(kTargetPartOfOtherBlank(part.name, name_of(part.member)));
  return *offset;
}

}  // namespace

TargetChange adopt_master(const Job& job, const Summary& summary, const MeasuredPart& part, bool cut_here,
                          const DialChoice& dials) try {
  const Member member = part.member;
  Target target = summary.targets[member];
  // The master is what a finished part should be.
  const FlankOffset finished =
      from_jobs_design(part, summary).plus(part.is_hardened() ? 0 : 1, target.heat_treatment);
  if (const auto far = too_far_from_design(summary.set.blank, offset_rms(finished), finished.thickness)) {
    throw InputError(far->is_thickness ? kMasterThicknessTooFar(part.name, far->found, far->most)
                                       : kMasterFormTooFar(part.name, far->found, far->most));
  }
  target.master = completed_offset(finished, part.name);
  target.master.design = design_mark(summary.set.blank);
  target.master.inspections = part.inspections;
  const bool stays = cut_here && speaks_for(part, job, summary);
  TargetChange change =
      changed_target(job, summary, member, target, stays ? std::optional(part) : std::nullopt, dials);
  change.remarks = {kMasterAdopted(part.name, name_of(member), offset_rms(target.master)).in(summary.units),
                    stays ? kMasterKeepsDials(part.machine) : kMasterMovesDials()};
  const PartLimit limit = limits_of(job.tolerances_of(member), summary.set.blank, member).thickness;
  if (std::isnan(in_mm(finished.thickness))) {
    change.remarks.push_back(kMasterThicknessNotMeasured());
  } else if (!limit.holds(finished.thickness)) {
    change.warnings.push_back(
        kMasterThicknessOutsideLimits(mm(std::abs(in_mm(finished.thickness))),
                                      finished.thickness > mm(0) ? "thicker" : "thinner")
            .in(summary.units));
  }
  if (part.is_hardened() && !target.heat_treatment.is_given()) change.warnings.push_back(kMasterIsHard());
  return change;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

TargetChange remove_from_target(const Job& job, const Summary& summary, Member member,
                                FlankOffset Target::*which) try {
  const std::string_view what = name_of(which);
  Target target = summary.targets[member];
  if (!(target.*which).is_given()) throw InputError(kNothingToRemoveFromTarget(what, name_of(member)));
  target.*which = {};
  TargetChange change = changed_target(job, summary, member, target, {}, {});
  change.remarks = {kRemovedFromTarget(name_of(member), what)};
  return change;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

TargetChange withdraw_corrections(const Job& job, const Summary& summary, Member member) {
  const Machine& machine = summary.machines[member];
  Job changed = pinned(job, summary);
  std::size_t withdrawn = 0;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    SetupRequest& setup = changed.request.finishing(member, sheet->sides().front());
    withdrawn += std::erase_if(setup.observations, [&](const Observation& one) {
      return one.kind != Observation::Kind::proven && is_on(one, machine);
    });
    setup.compensation = {};
  }
  if (withdrawn == 0) throw InputError(kNoCorrectionToWithdraw(name_of(member), machine.name));
  TargetChange change = summarized_change(changed, summary, member);
  change.remarks = {kCorrectionWithdrawn(name_of(member), machine.name)};
  return change;
}

HeatTreatment learn_heat_treatment(const Job& job, const Summary& summary,
                                   std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs,
                                   const DialChoice& dials) try {
  std::vector<FlankOffset> changes;
  std::vector<MeasuredPart> cut_here;
  std::vector<std::string> inspections;
  for (const auto& [soft, hard] : pairs) {
    changes.push_back(from_jobs_design(hard, summary).plus(-1, from_jobs_design(soft, summary)));
    if (speaks_for(soft, job, summary)) cut_here.push_back(soft);
    inspections.insert(inspections.end(), {soft.inspections.at(0), hard.inspections.at(0)});
  }
  HeatTreatment heat{.pairs = std::move(pairs), .change = MeanOffset(changes)};
  const MeanOffset& change = heat.change;
  // A change stands out if it exceeds two standard errors of the mean.
  const auto stands_out = [&](Length size, Length scatter, double least) {
    return in_mm(size) > std::max(least, 2 * in_mm(scatter) / std::sqrt(change.used));
  };
  const bool in_thickness =
      change.thickness_scatter &&
      stands_out(mm(std::abs(in_mm(change.mean.thickness))), *change.thickness_scatter, kLeastRealThickness);
  if (change.used < 2 || !(in_thickness || stands_out(offset_rms(change.mean), change.scatter, kMicron)))
    return heat;

  const Member member = heat.pairs.front().first.member;
  Target target = summary.targets[member];
  target.heat_treatment = completed_offset(
      change.mean, fmt::format("{} parts, scatter {:.1f} µm RMS", change.used, in_um(change.scatter)));
  if (!in_thickness) target.heat_treatment.thickness = mm(0);
  target.heat_treatment.design = design_mark(summary.set.blank);
  target.heat_treatment.inspections = inspections;
  heat.soft_target =
      changed_target(job, summary, member, target,
                     cut_here.empty() ? std::nullopt : std::optional(part_of_mean(summary, cut_here)), dials);
  heat.soft_target->remarks = {kSoftTargetAllowsForHeat(),
                               cut_here.empty() ? kSoftPartsCutElsewhere() : kSoftPartsCorrectDials()};
  return heat;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle
