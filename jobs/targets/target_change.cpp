#include "jobs/targets/target_change.h"

#include <fmt/core.h>

#include <algorithm>

#include "jobs/inspection.h"
#include "jobs/setup_correction.h"

namespace cradle {
namespace {

/// A part that is further than this RMS from the design, in modules, is not of this job.
constexpr double kFurthestMaster = 0.03;

TargetChange changed_target(const Job& job, const Summary& summary, Member member, const Target& target,
                            const KnownCuts& measured, const DialChoice& dials) {
  check_dial_choice(summary, member, dials);
  TargetChange change{
      .member = member, .job = retargeted(job, summary, member, target, measured, dials), .summary = summary};
  change.summary = summarize(change.job, summary.machines, Cuts::finishing);
  change.failures = change.summary.verification.failures();
  change.warnings = change.summary.warnings_since(summary);
  return change;
}

/// What a part says of its machine holds for the job only while both have the same cutters and flanks to cut.
bool speaks_for(const MeasuredPart& part, const Summary& summary) {
  return part.was_cut_on(summary.machines[part.member]) && std::ranges::all_of(kSides, [&](Side side) {
           const Setup& own = part.summary->sheet(part.member, side).design;
           const Setup& jobs = summary.sheet(part.member, side).design;
           return own.settings() == jobs.settings() && own.changes_from(jobs) == Setup();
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
  Target target = job.request.targets[member];
  // The master is what a finished part should be.
  const FlankOffset finished =
      from_jobs_design(part, summary).plus(part.is_hardened() ? 0 : 1, target.heat_treatment);
  const Length furthest = std::max(mm(0.1), kFurthestMaster * summary.set.blank.mean_normal_module);
  if (offset_rms(finished) > furthest || std::abs(in_mm(finished.thickness)) > 0.9) {
    throw InputError(
        fmt::format("{} is {:.0f} µm RMS from the design, with {:.0f} µm allowed for a master, or is "
                    "nearly a millimetre off its thickness. Check that it is the part meant.",
                    part.name, in_um(offset_rms(finished)), in_um(furthest)));
  }
  target.master = completed_offset(finished, part.name);
  const bool stays = cut_here && speaks_for(part, summary);
  TargetChange change = changed_target(
      job, summary, member, target,
      stays ? known_cuts(*part.summary, member, part.added_by_machine(target.heat_treatment)) : KnownCuts(),
      dials);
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
  const char* what = which == &Target::master ? "master" : "change in heat treatment";
  Target target = job.request.targets[member];
  if (!(target.*which).is_given())
    throw InputError(fmt::format("This revision has no {} for the {}.", what, name_of(member)));
  target.*which = {};
  TargetChange change = changed_target(job, summary, member, target, {}, {});
  change.remarks = {fmt::format("The {}'s {} is no longer part of its target.", name_of(member), what)};
  return change;
}

HeatTreatment learn_heat_treatment(const Job& job, const Summary& summary,
                                   std::vector<std::pair<MeasuredPart, MeasuredPart>> pairs,
                                   const DialChoice& dials) {
  std::vector<FlankOffset> changes;
  std::vector<FlankOffset> added;
  for (const auto& [soft, hard] : pairs) {
    changes.push_back(from_jobs_design(hard, summary).plus(-1, from_jobs_design(soft, summary)));
    if (speaks_for(soft, summary)) added.push_back(soft.added_by_machine({}));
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
  Target target = job.request.targets[member];
  target.heat_treatment = completed_offset(
      change.mean, fmt::format("{} parts, scatter {:.1f} µm RMS", change.used, in_um(change.scatter)));
  if (!in_thickness) target.heat_treatment.thickness = mm(0);
  heat.soft_target = changed_target(
      job, summary, member, target,
      added.empty() ? KnownCuts() : known_cuts(summary, member, MeanOffset(added).mean), dials);
  heat.soft_target->remarks = {
      "Soft parts are cut to, and judged against, the hard target less this change. Hard and lapped parts "
      "are judged as before.",
      added.empty() ? "The soft parts were cut on another machine or to another flank, so the job's "
                      "correction is kept as it was measured."
                    : "The dials also cancel what the machine added to the soft parts."};
  return heat;
}

}  // namespace cradle
