#include "shop/opening/version_1_revisions.h"

#include "core/times.h"
#include "core/words.h"
#include "db/job_machines.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/evidence.h"
#include "settings/compensation/targets.h"
#include "shop/opening/open_job.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Key, Text, Text> kCorrectionPrintedForOtherMachine{
    "correction-printed-for-other-machine",
    "The correction of {} was made on {}, and this sheet prints it for {}.",
    "Revise the job before cutting there."};

Compensation compensation_in(const Revision& revision, const CutInfo& cut) {
  return read_job(revision.pinned_text, revision.name(), true).request.setup(cut.kind).compensation;
}

/// Where and when a correction was made.
struct FirstMade {
  std::string machine;
  std::string time;
  /// The inspection that it follows from, if that was recorded.
  std::optional<InspectionRecord> inspection;
};

FirstMade first_made(Shop& shop, Revision revision, const CutInfo& cut) {
  const Compensation made = compensation_in(revision, cut);
  // Going back to an earlier revision repeats its correction, so any earlier one may be the first.
  const Revision latest = revision;
  for (std::int64_t number = 1; number < latest.number && made.is_corrected(); ++number) {
    Revision other = revision_as_stored(shop, latest.job.id, number);
    if (compensation_in(other, cut).corrected != made.corrected) continue;
    revision = std::move(other);
    break;
  }
  FirstMade first{
      .machine = made.machine.empty() ? machines_of(revision.machine)[cut.member].name : made.machine,
      .time = moment_of(revision.created_at)};
  if (!revision.made.inspection || !made.is_corrected()) return first;
  const InspectionRecord inspection = load_inspection(shop, revision.job.id, *revision.made.inspection);
  if (inspection.part.member != name_of(cut.member)) return first;
  first.inspection = inspection;
  if (made.machine.empty() && known_machine(shop, inspection.part.machine))
    first.machine = inspection.part.machine;
  return first;
}

/// A value is known to be calculated if some revision pinned it without its file having that key.
void trace_origins(Shop& shop, const Revision& revision, Job& job) {
  for (const JobKey& key : job_keys()) {
    if (key.is_calculable) set_origin(job, key.key, Origin::not_known);
  }
  for (std::int64_t number = 1; number <= revision.number; ++number) {
    const Revision earlier = revision_as_stored(shop, revision.job.id, number);
    try {
      const Document typed = job_document(earlier.job_text, earlier.name());
      for (const auto& [key, then] : read_job(earlier.pinned_text, earlier.name(), true).origins) {
        const std::string table = key.substr(0, key.rfind('.'));
        const bool typed_otherwise =
            key.ends_with(".ratio_of_roll") &&
            (typed.has(table + ".decimal_ratio") || typed.has(table + ".ratio_gears"));
        const auto now = job.origins.find(key);
        if (now != job.origins.end() && now->second.value == then.value && !typed.has(key) &&
            !typed_otherwise && now->second.origin == Origin::not_known)
          now->second.origin = Origin::calculated;
      }
    } catch (const InputError&) {
      continue;  // an earlier release took a file that is refused today
    }
  }
  note_typed_settings(job);
}

void enter_correction(Shop& shop, const Revision& revision, const Summary& summary, const CutInfo& cut,
                      Job& job) {
  SetupRequest& setup = job.request.setup(cut.kind);
  SetupSheet sheet = summary.sheet(cut.member, cut.sides.front());
  // Dials of unknown origin get no new standing correction, so the one that they have must go on as it is.
  const bool keeps_standing =
      setup.compensation.for_machine != Setup() && gives_every_dial(sheet, setup.of_unknown_origin);
  if (setup.is_corrected() || keeps_standing) {
    const FirstMade first = first_made(shop, revision, cut);
    setup.compensation.machine = sheet.given.compensation.machine = first.machine;
    sheet.given.observations.clear();
    Observation observation = *enter_typed_correction(summary, sheet);
    observation.machine_id.clear();
    observation.cut_at = observation.entered_at = first.time;
    if (const std::optional<InspectionRecord>& inspection = first.inspection;
        inspection && setup.compensation.record) {
      observation.kind = Observation::Kind::part;
      observation.source = inspection->name();
      observation.inspections = {inspection->part.mark};
      observation.cut_at = inspection->part.cut_at;
    }
    enter(setup.observations, observation);
  }
  for (Observation& observation : setup.observations)
    observation.machine_id = id_by_name(observation.machine);
  // This basis matches no digest, so the dials are calculated from the observation, and are not entered a
  // second time.
  if (setup.compensation.record || setup.is_corrected()) setup.compensation.basis = "version 1";
}

}  // namespace

Job job_of_version_1(Shop& shop, const Revision& revision) {
  const OpenJob open = open_revision(revision);
  Job job = open.job;
  trace_origins(shop, revision, job);
  const Summary summary = summarize(job, open.machines, Cuts::finishing);
  for (const CutInfo& cut : finishing_cuts(job.request.design))
    enter_correction(shop, revision, summary, cut, job);
  // No release kept a target when the design changed.
  for (const Member member : kMembers) {
    for (FlankOffset* offset :
         {&job.request.targets[member].master, &job.request.targets[member].heat_treatment}) {
      if (offset->is_given()) offset->design = design_mark(summary.set.blank);
    }
  }
  return job;
}

Diagnostics warnings_about_corrections(Shop& shop, const Revision& revision) {
  Diagnostics warnings;
  if (!revision.uses.is_version_1) return warnings;
  Request request;
  try {
    request = read_job(revision.pinned_text, revision.name(), true).request;
  } catch (const InputError&) {
    return warnings;  // a sheet reprints even if its job is refused today
  }
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    if (!request.setup(cut.kind).is_corrected()) continue;
    const std::string made_on = first_made(shop, revision, cut).machine;
    const std::string printed_for = machines_of(revision.machine)[cut.member].name;
    if (machine_key(made_on) == machine_key(printed_for)) continue;
    warnings.push_back(kCorrectionPrintedForOtherMachine(cut.table, made_on, printed_for));
  }
  return warnings;
}

}  // namespace cradle
