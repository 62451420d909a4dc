#include "shop/jobs/studies/recover.h"

#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "settings/verifying/mesh_check.h"
#include "shop/cutters/crib.h"
#include "shop/stored/machines.h"
#include "summaries/sheets/recovery_report.h"
#include "summaries/sheets/summary/crib_page.h"
#include "summaries/sheets/summary/summary_sheet.h"
#include "workflows/recovery/findings.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Text> kOldPairBearsOnEdge{
    "old-pair-bears-on-edge", "The old pair itself bears on an edge of the {} side, and so would the copy.",
    "Ask for a new pinion instead."};
const Message<Text> kNoGearClearsEdges{
    "no-gear-clears-edges",
    "No gear of this machine keeps the {} side's contact off the edges of this pinion.",
    "Check the gear's teeth, the offset and the mounting distance, or make both members new."};

constexpr const char* kRecoveredSource = "the recovered job";

Scan scan_in(const ScanFile& file, const RecoveryOrder& order, const Progress& progress) {
  return read_scan(file.bytes, {.name = file.name, .columns = order.columns}, progress);
}

/// Chooses a new pinion's cutters from the crib, as for any job. A copy of the old pinion has its cutters
/// already.
std::optional<CribChoice> with_crib_for_mate(Recovery& recovery, const Machines& machines) {
  if (recovery.request.crib.empty() || recovery.copies_pinion()) return std::nullopt;
  try {
    CribChoice choice = choose_from_crib(recovery.job, machines, recovery.request.crib);
    recovery.job = choice.job;
    mark_as_recovered(recovery);
    append(recovery.warnings, cutters_to_buy(choice));
    return choice;
  } catch (const NotVerified&) {
    return std::nullopt;  // the summary says why
  }
}

Machines place_machines(Shop& shop, const MachineChoice& choice) {
  Machines machines;
  for (const Member member : kMembers)
    machines[member] = machine_of(choice[member] ? *choice[member] : load_machine(shop, "116"));
  return machines;
}

/// Adds the recovery's own failures as checks. They come first, since they are the cause of whatever else
/// fails.
void add_own_checks(const Recovery& recovery, Verification& verification) {
  Diagnostics failures = recovery.failures;
  for (const Side side : kSides) {
    const MeshProof& proof = verification.mesh[side];
    if (!recovery.failures.empty() || proof.judged || lowest_on_flank(proof.ease_off)) continue;
    failures.push_back(recovery.mesh ? kOldPairBearsOnEdge(mesh_name(side))
                                     : kNoGearClearsEdges(mesh_name(side)));
  }
  auto place = verification.checks.begin();
  for (const Diagnostic& failure : failures)
    place = verification.checks.insert(place, {.kind = CheckKind::from_parts, .detail = failure}) + 1;
}

}  // namespace

Proposal recover_job(Shop& shop, const ByMember<std::optional<ScanFile>>& files, const RecoveryOrder& order,
                     const MachineChoice& choice, const Progress& progress) {
  RecoveryRequest request = order.request;
  if (order.from_crib) request.crib = cutters_to_choose_from(shop, "from_crib");
  // The machines that the job will be saved for, so that the sheet shows the gears that it will have.
  const Machines machines = place_machines(shop, choice);
  ByMember<std::optional<Scan>> scans;
  for (const Member member : kMembers) {
    if (files[member]) scans[member] = scan_in(*files[member], order, progress);
  }
  const auto bytes_of = [&](Member member) { return files[member] ? files[member]->bytes : FileBytes(); };
  Recovery recovery = while_unchanged(bytes_of(Member::gear), [&] {
    return while_unchanged(bytes_of(Member::pinion),
                           [&] { return recover(scans, request, machines, progress); });
  });
  for (const Member member : kMembers) {
    if (choice[member]) recovery.job.machine_names[member] = name_in_job(machines[member]);
  }
  recovery.job.source.name = kRecoveredSource;
  const std::optional<CribChoice> crib = with_crib_for_mate(recovery, machines);

  // The job is written out and read back, so that this is the summary of the very file that the user gets.
  const PlacedJob placed =
      place_job(shop, read_job(job_text(recovery.job), kRecoveredSource), choice, machines_of_shop(shop));
  Summary summary = summarize(placed.job, placed.machines);
  add_own_checks(recovery, summary.verification);
  Proposal proposal{.sheet = summary_sheet(placed.job, summary),
                    .reason = "Recovered from the parts",
                    .failures = summary.verification.failures(),
                    .warnings = recovery.warnings};
  proposal.job_text = commented_job_text(recovery, summary.set, proposal.failures);
  if (crib) add_crib_ranking(proposal.sheet, *crib);
  add_recovery(proposal.sheet, recovery, summary);
  append(proposal.warnings, summary.all_warnings());
  proposal.meets_objective = !recovery.lacks_cutter && (!crib || crib->has_every_finisher());
  return proposal;
}

Proposal mate_to_gear(Shop& shop, const OpenJob& open, const ScanFile& file, const RecoveryOrder& order,
                      const Progress& progress) {
  const JobInHand hand = job_in_hand(shop, open);
  const Mate mate = while_unchanged(file.bytes, [&] {
    return mate_to_gear(hand.job, hand.summary, scan_in(file, order, progress), order.request, progress);
  });
  Proposal proposal{.sheet = summary_sheet(mate.job, mate.summary),
                    .reason = "Pinion fitted to the gear in " + scan_label(file.name),
                    .failures = mate.summary.verification.failures(),
                    .warnings = mate.warnings,
                    .member = Member::pinion};

  add_mate(proposal.sheet, mate);
  append(proposal.warnings, mate.summary.all_warnings());
  return proposing(hand, &mate.job, std::move(proposal));
}

}  // namespace cradle
