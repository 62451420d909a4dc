#include "workflows/targets/target_change.h"

#include <fmt/core.h>

#include <algorithm>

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

TargetChange summarized_change(const Job& job, const Summary& before, Member member) {
  TargetChange change{.member = member, .job = job, .summary = summarize(job, before.machines)};
  change.job = pinned(job, change.summary);
  change.failures = change.summary.verification.failures();
  change.warnings = change.summary.warnings_since(before);
  return change;
}

/// With a part that was `seen` to be cut on the job's machine, that is entered as an observation too.
TargetChange changed_target(const Job& job, const Summary& summary, Member member, const Target& target,
                            const std::optional<MeasuredPart>& seen, const DialChoice& dials) {
  check_dial_choice(summary, member, dials);
  Job changed = pinned(job, summary);
  changed.request.targets[member] = target;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    const Side side = sheet->sides.front();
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

/// What a part says of its machine holds for the job only while both have the same cutters and flanks to cut.
bool speaks_for(const MeasuredPart& part, const Job& job, const Summary& summary) {
  return std::ranges::all_of(part.summary->finishing(part.member), [&](const SetupSheet* sheet) {
    return part.was_cut_on(summary.machines[part.member]) &&
           why_not_in_force(part.observation(*sheet), summary,
                            summary.sheet(part.member, sheet->sides.front()),
                            job.request.machine_states[part.member])
               .empty();
  });
}

FlankOffset from_jobs_design(const MeasuredPart& part, const Summary& summary) {
  part.require_whole();
  const std::optional<FlankOffset> offset = part.from_design_of(summary);
  if (!offset)
    throw InputError(
        fmt::format("{} is of another blank than this revision's {}.", part.name, name_of(part.member)));
  return *offset;
}

}  // namespace

TargetChange adopt_master(const Job& job, const Summary& summary, const MeasuredPart& part, bool cut_here,
                          const DialChoice& dials) {
  const Member member = part.member;
  Target target = summary.targets[member];
  // The master is what a finished part should be.
  const FlankOffset finished =
      from_jobs_design(part, summary).plus(part.is_hardened() ? 0 : 1, target.heat_treatment);
  const Length furthest = furthest_form_of_own_part(summary.set.blank);
  if (offset_rms(finished) > furthest ||
      std::abs(in_mm(finished.thickness)) > in_mm(kFurthestThicknessOfOwnPart)) {
    throw InputError(
        fmt::format("{} is {:.0f} µm RMS from the design, with {:.0f} µm allowed for a master, or is "
                    "nearly a millimetre off its thickness. Check that it is the part meant.",
                    part.name, in_um(offset_rms(finished)), in_um(furthest)));
  }
  target.master = completed_offset(finished, part.name);
  target.master.design = design_mark(summary.set.blank);
  target.master.inspections = part.inspections;
  const bool stays = cut_here && speaks_for(part, job, summary);
  TargetChange change =
      changed_target(job, summary, member, target, stays ? std::optional(part) : std::nullopt, dials);
  change.remarks = {fmt::format("{} is the {}'s master. It is {:.1f} µm RMS from the design. Later parts are "
                                "judged against it, and corrected toward it.",
                                part.name, name_of(member), in_um(offset_rms(target.master))),
                    stays
                        ? fmt::format("It is taken to have been cut on {} to its revision's dials, so those "
                                      "are the dials. If it came from elsewhere, adopt it as a sample.",
                                      part.machine)
                        : "It is not taken to have been cut with this job's dials on this machine, so the "
                          "dials move toward it."};
  const PartLimit limit =
      limits_of(job.tolerances_of(member), summary.set.blank, member, summary.units).thickness;
  if (std::isnan(in_mm(finished.thickness))) {
    change.remarks.emplace_back("Its thickness was not measured from a datum, so the design's stays.");
  } else if (!limit.holds(finished.thickness)) {
    change.warnings.push_back(
        fmt::format("The master's teeth are {} {} than the design's, which is outside its limits. Parts like "
                    "it will have another backlash.",
                    print_small(mm(std::abs(in_mm(finished.thickness))), summary.units),
                    finished.thickness > mm(0) ? "thicker" : "thinner"));
  }
  if (part.is_hardened() && !target.heat_treatment.is_given())
    change.warnings.emplace_back(
        "The master is hard. Soft parts are judged against it too, until the change in heat treatment is "
        "learned.");
  return change;
}

TargetChange remove_from_target(const Job& job, const Summary& summary, Member member,
                                FlankOffset Target::*which) {
  const std::string_view what = name_of(which);
  Target target = summary.targets[member];
  if (!(target.*which).is_given())
    throw InputError(fmt::format("This revision has no {} for the {}.", what, name_of(member)));
  target.*which = {};
  TargetChange change = changed_target(job, summary, member, target, {}, {});
  change.remarks = {fmt::format("The {}'s {} is no longer part of its target.", name_of(member), what)};
  return change;
}

TargetChange withdraw_corrections(const Job& job, const Summary& summary, Member member) {
  const Machine& machine = summary.machines[member];
  Job changed = pinned(job, summary);
  std::size_t withdrawn = 0;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    SetupRequest& setup = changed.request.finishing(member, sheet->sides.front());
    withdrawn += std::erase_if(setup.observations, [&](const Observation& one) {
      return one.kind != Observation::Kind::proven && is_on(one, machine);
    });
    setup.compensation = {};
  }
  if (withdrawn == 0)
    throw InputError(
        fmt::format("This revision has no correction of the {} on {}.", name_of(member), machine.name));
  TargetChange change = summarized_change(changed, summary, member);
  change.remarks = {fmt::format("The {}'s correction on {} is withdrawn.", name_of(member), machine.name)};
  return change;
}

HeatTreatment learn_heat_treatment(const Job& job, const Summary& summary,
                                   std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs,
                                   const DialChoice& dials) {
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
  // Two standard errors of the mean.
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
  heat.soft_target->remarks = {
      "Soft parts are cut to, and judged against, the hard target less this change. Hard and lapped parts "
      "are judged as before.",
      cut_here.empty() ? "The soft parts were cut on another machine or to another flank, so the job's "
                         "correction is kept as it was measured."
                       : "The dials also cancel what the machine added to the soft parts."};
  return heat;
}

}  // namespace cradle
