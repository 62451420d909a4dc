#include "shop/opening/open_job.h"

#include <algorithm>
#include <utility>

#include "jobs/files/job_file.h"
#include "jobs/files/stored_warnings.h"
#include "settings/calculating/summarize.h"
#include "shop/opening/inheritance.h"
#include "shop/opening/version_1_revisions.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/stamps.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kRevisionCalculatedElsewhere{
    "revision-calculated-elsewhere",
    "This is calculated afresh for another machine, and is not the stored revision."};
const Message<> kRevisionMovedElsewhere{"revision-moved-elsewhere",
                                        "This is moved to another machine, and is not the stored revision."};
const Message<Diagnostic, Text> kStoredFlanksDiffer{
    "stored-flanks-differ", "this Cradle does not regenerate the flanks that were stored: {}.",
    "So it will not judge a part against them or change their settings. The stored sheets are still right, "
    "and print. For the rest use Cradle {1}, which saved this revision, and report the fault."};
const Message<> kJobNotStored{"job-not-stored", "Only a stored job has a history to keep this in.",
                              "Store the job, and use it on its own machine."};

/// Returns `design`, with the depth factors and backlash of `full` where it leaves its own out.
Design with_defaults_of(const Design& full, Design design) {
  for (const auto factor :
       {&Depth::working_depth_factor, &Depth::addendum_factor, &Depth::clearance_factor}) {
    if (!(design.depth.*factor)) design.depth.*factor = full.depth.*factor;
  }
  if (!design.backlash) design.backlash = full.backlash;
  // The method does not change the turned blank.
  if (design.left_out.gear_cut) design.gear_cut = full.gear_cut;
  design.left_out = {};
  return design;
}

/// Returns `design`, with the values of `other` wherever it leaves the choice to Cradle.
Design with_choices_of(const Design& other, Design design) {
  if (design.left_out.pressure_angle) design.pressure_angle = other.pressure_angle;
  if (design.left_out.gear_cut) design.gear_cut = other.gear_cut;
  if (design.left_out.taper) design.depth.taper = other.depth.taper;
  return design;
}

}  // namespace

std::optional<Blank> blank_to_keep(const Design& design, const Revision& revision) {
  try {
    const Job job = pinned_job_of(revision);
    // Designs are compared in the revision's units, since its pinned file rounded every length in those.
    const auto as_text = [&](const Design& any) {
      return job_text({.request = {.design = any, .units = job.request.units}});
    };
    const Design full = with_defaults_given(job.request.design, blank_of(job));
    const auto is_given = [&](Design other) {
      other.left_out = design.left_out;
      other = with_choices_of(design, other);
      return as_text(other) == as_text(design);
    };
    // A factor that was typed and is now left out asks for the customary one, which is a change.
    const bool same = as_text(with_defaults_of(full, design)) == as_text(full) &&
                      (is_given(full) || is_given(job.request.design) ||
                       is_given(read_job(revision.job_text, "").request.design));
    return same ? job.request.kept : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // a file that is refused today is not the one that was just read
  }
}

OpenJob open_revision(const Revision& revision) {
  return {.job = pinned_job_of(revision), .machines = machines_of(revision), .stored = revision};
}

PlacedJob revision_on(Shop& shop, const Revision& revision, const MachineChoice& choice) {
  PlacedJob placed{.job = job_on_record(shop, revision)};
  if (!revision.verified) {
    const Job before = std::exchange(placed.job, read_job(revision.job_text, revision.name()));
    inherit_defaults(placed, revision, before, false);
    placed.job.request.kept = blank_to_keep(placed.job.request.design, revision);
    inherit_records(placed, revision, before, false);
  }
  placed.job.request.is_stored = false;
  return place_job(shop, std::move(placed), choice, machines_of_shop(shop), &revision);
}

JobInHand job_in_hand(Shop& shop, const OpenJob& open, Cuts cuts, const MachineChoice& choice) {
  if (!open.stored)
    return {{.job = open.job, .machines = open.machines}, summarize(open.job, open.machines, cuts)};
  const Summary stored = regenerate(open);
  PlacedJob placed = revision_on(shop, *open.stored, choice);
  Summary summary = summarize(placed.job, placed.machines, cuts);
  for (const Member member : kMembers) {
    placed.job.request.is_unprinted[member] =
        placed.machines[member].id != open.machines[member].id || std::ranges::any_of(kSides, [&](Side side) {
          return !summary.sheet(member, side).printed.agrees_with(stored.sheet(member, side).printed);
        });
  }
  append(placed.set_aside, summary.set_aside);
  return {std::move(placed), std::move(summary)};
}

Diagnostics warnings_about(Shop& shop, const Revision& revision) {
  // Only an earlier release can have read a file otherwise than this one does.
  if (!revision.uses.is_version_1) return {};
  Diagnostics warnings = warnings_about_stored(revision.job_text, revision.pinned_text);
  append(warnings, warnings_about_corrections(shop, revision));
  return warnings;
}

OpenJob open_stored_job(Shop& shop, const JobReference& reference, const MachineChoice& choice) {
  const Revision revision = load_revision(shop, reference);
  OpenJob open = open_revision(revision);
  const Machines to = with_choice(shop, open.machines, choice);
  const auto is_as_stored = [&](Member member) {
    Machine renamed = to[member];
    renamed.name = open.machines[member].name;
    return is_same_machine(renamed, open.machines[member]);
  };
  if (!std::ranges::all_of(kMembers, is_as_stored)) {
    PlacedJob placed = revision_on(shop, revision, choice);

    placed.notes.insert(placed.notes.begin(), placed.job.request.moved.empty()
                                                  ? kRevisionCalculatedElsewhere()
                                                  : kRevisionMovedElsewhere());
    return {.job = placed.job, .machines = placed.machines, .warnings = placed.warnings()};
  }
  open.warnings = warnings_about(shop, revision);

  return open;
}

Summary regenerate(const OpenJob& open, Cuts cuts) {
  Summary summary = summarize(open.job, open.machines, cuts);
  if (!open.stored) return summary;
  if (const Diagnostic difference = StoredSummary(*open.stored).difference_from(open.job, summary)) {
    throw SystemError(kStoredFlanksDiffer(difference, open.stored->program_version).at(open.stored->name()));
  }
  return summary;
}

Report marked(const OpenJob& open, Report report) {
  return open.stored ? stamped(std::move(report), *open.stored) : report;
}

const Revision& revision_in_use(const OpenJob& open) {
  if (!open.stored) {
    throw InputError(kJobNotStored());
  }
  require_in_use(open.stored->job);
  return *open.stored;
}

}  // namespace cradle
