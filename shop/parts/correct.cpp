#include "shop/parts/correct.h"

#include "core/times.h"
#include "jobs/files/machine_file.h"
#include "shop/opening/measured_parts.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Text> kPartMachineRemoved{"part-machine-removed",
                                        "The part was cut on {}, which has been removed."};
const Message<Text> kPartMachineNotStored{
    "part-machine-not-stored",
    "The part was cut on {}, which is none of this shop's machines, and a correction holds only for the "
    "machine that cut the part.",
    "Store that machine, void the inspection, and inspect the part again."};
const Message<Text> kPartMachineForeign{"part-machine-foreign",
                                        "The part was cut on {}, which is none of this shop's machines, and "
                                        "a correction holds only for the machine that cut the part.",
                                        "If it is one of them, say which."};
const Message<Text> kPartMachineCannotCut{
    "part-machine-cannot-cut", "The part was cut on {}, where this revision's dials do not verify.",
    "Move the job to {0}, and inspect the part against that revision."};
const Message<Text, Text, Text> kCorrectionMovesMember{
    "correction-moves-member", "The part was cut on {}, so the correction moves the {} there from {}."};
const Message<Text, Text> kPartOlderThanRepair{"part-older-than-repair",
                                               "{} changed on {}, and the part's sheet is older than that.",
                                               "If the part was cut since, say so."};
const Message<> kCorrectionNotSaved{"correction-not-saved", "No correction was saved."};
const Message<Count> kInspectionCannotCorrect{
    "inspection-cannot-correct", "Inspection {} proposes no correction.", "Its correction sheet says why."};
const Message<Count, Count> kInspectionChangesNothing{"inspection-changes-nothing",
                                                      "Inspection {} proposes no correction of revision {}."};

}  // namespace

JobToCorrect job_to_correct(Shop& shop, const OpenJob& cut_to, Member member, const PartMachine& machine) {
  if (!cut_to.stored) return {cut_to, job_in_hand(shop, cut_to, Cuts::finishing)};
  const auto only_to_show = [&](Diagnostic obstacle) {
    const OpenJob open = open_revision(*cut_to.stored);
    return JobToCorrect{open, job_in_hand(shop, open, Cuts::finishing), std::move(obstacle)};
  };
  if (machine.is_removed) return only_to_show(kPartMachineRemoved(machine.name));
  if (machine.id.empty()) {
    return only_to_show(
        (machine.other_id.empty() ? kPartMachineNotStored : kPartMachineForeign)(machine.name));
  }
  const Revision latest = load_revision(shop, {.job = cut_to.stored->job.id});
  const OpenJob open = open_revision(latest);
  if (open.machines[member].id == machine.id) return {open, job_in_hand(shop, open, Cuts::finishing)};

  MachineChoice choice;
  const Machine& on_sheet = cut_to.machines[member];
  choice[member] =
      machine.described ? *machine.described : NamedMachine{machine.name, machine_text(on_sheet)};
  std::optional<JobInHand> moved;
  try {
    if (!is_other_mechanism(machine_of(*choice[member]), on_sheet))
      moved = job_in_hand(shop, open, Cuts::finishing, choice);
  } catch (const InputError&) {
    // The machine cannot reach the cut, which is reported below.
  }
  if (!moved || !moved->summary.verification.passed()) {
    return only_to_show(kPartMachineCannotCut(machine.name));
  }
  moved->notes.push_back(kCorrectionMovesMember(machine.name, name_of(member), open.machines[member].name));
  return {open, std::move(*moved)};
}

Diagnostic warning_about_period(const JobToCorrect& job, Member member, const std::string& cut_at) {
  const std::string& start = job.hand.job.request.machine_states[member].period_start;
  if (cut_at >= start || job.obstacle) return {};
  return kPartOlderThanRepair(job.hand.machines[member].name, shown_day(start));
}

Proposal proposal_to_correct(const JobToCorrect& job, Member member, const JobCorrection& correction,
                             std::optional<std::int64_t> inspection) {
  return proposing(job.hand, correction.has_changes() && !job.obstacle ? &correction.job : nullptr,
                   {.reason = inspection ? fmt::format("Correction of the {} from inspection {}",
                                                       name_of(member), *inspection)
                                         : "",
                    .failures = correction.failures,
                    .warnings = correction.warnings,
                    .meets_objective = correction.expected_to_pass(),
                    .member = member,
                    .inspection = inspection});
}

Revision save_correction(Shop& shop, const InspectionRecord& inspection, const Authorship& made) {
  require_trusted(inspection);
  const Member member = member_named(inspection.part.member);
  const OpenJob cut_to =
      open_revision(load_revision(shop, {.job = inspection.part.job, .revision = inspection.cut_to}));
  require_in_use(cut_to.stored.value().job);
  const auto [open, proposal] = shop.calculate([&] {
    const JobToCorrect job = job_to_correct(shop, cut_to, member, machine_of_part(shop, inspection.part));
    if (const Diagnostic obstacle =
            job.obstacle.then(warning_about_period(job, member, inspection.part.cut_at)))
      throw Conflict(kCorrectionNotSaved().then(obstacle));
    const MeasuredPart part = PartLoader(shop).load(inspection);
    if (part.is_one_slot_on_own_flanks || part.has_misplaced_datum)
      throw Conflict(kInspectionCannotCorrect(inspection.number));
    const JobCorrection correction = correct_job(job.hand.job, job.hand.summary, part);
    if (correction.failures.empty() && !correction.has_changes()) {
      throw Conflict(kInspectionChangesNothing(inspection.number, job.open.stored.value().number));
    }
    return std::pair(job.open, proposal_to_correct(job, member, correction, inspection.number));
  });
  return save_proposal(shop, open, proposal, made);
}

}  // namespace cradle
