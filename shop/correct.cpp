#include "shop/correct.h"

#include <fmt/core.h>

#include "core/text.h"
#include "core/words.h"
#include "db/inspections.h"
#include "jobs/inspection.h"
#include "settings/setup_sheet.h"
#include "shop/calculate.h"
#include "shop/reprint.h"
#include "shop/save.h"
#include "shop/upkeep/machines.h"

namespace cradle {

namespace {

/// The part was cut with this sheet on another of the shop's machines, so that is where the new dials belong.
JobFile on_machine_that_cut(const OpenJob& open, const std::string& text, Member member,
                            const NamedMachine& machine) {
  Job job = read_job(text, "the corrected job");
  job.request.kept = open.job.request.kept;
  const Summary corrected = summarize(job, open.machines, Cuts::finishing);
  for (const SetupSheet* sheet : corrected.finishing(member)) {
    SetupRequest before = open.job.request.finishing(member, sheet->sides.front());
    before.leave(open.machines[member].name);
    SetupSheet plain = *sheet;
    plain.given.for_machine.reset();
    SetupRequest& setup = job.request.finishing(member, sheet->sides.front());
    if (setup.for_machine && !setup.is_corrected()) setup.record = setup.for_machine->record;
    setup.corrected = with_dials(corrected.station(member), plain, sheet->printed).given.corrected;
    setup.for_machine.reset();
    setup.corrected_on = setup.is_corrected() ? machine.name : "";
    setup.set_aside = before.set_aside;
  }
  if (!job.machine_names[member].empty()) job.machine_names[member] = machine.name;
  JobFile file{.bytes = job_text(job)};
  file.machine[member] = machine;
  bool takes_sheet = false;
  try {
    takes_sheet =
        summarize(job, with_choice(open.machines, file.machine), Cuts::finishing).verification.passed();
  } catch (const InputError&) {
    // It lacks a dial of the sheet's.
  }
  if (takes_sheet) return file;
  throw Conflict(
      fmt::format("The part was cut on {0}, where this revision's dials do not verify, so no correction was "
                  "saved. Move the job to {0}, and inspect the part against that revision.",
                  machine.name));
}

}  // namespace

Revision save_correction(Shop& shop, const InspectionRecord& inspection, Authorship made) {
  const InspectedPart& part = inspection.part;
  const std::string text =
      shop.use([&](Connection& database) { return load_result(database, part.job, inspection.number); })
          .corrected_text;
  if (text.empty()) {
    throw Conflict(
        fmt::format("Inspection {} proposes no correction. Its page says why.", inspection.number));
  }
  const Revision base = load_revision(shop, {.job = part.job, .revision = part.revision});
  const OpenJob open = open_revision(base);
  shop.calculate([&] { return regenerate(open); });  // another release may have proposed it
  if (trimmed(made.reason).empty())
    made.reason = fmt::format("Correction of the {} from inspection {}", part.member, inspection.number);
  made.inspection = inspection.number;
  const Member member = member_named(part.member);
  const std::optional<NamedMachine> cut_on = known_machine(shop, part.machine);
  JobFile file{.bytes = text};
  if (cut_on && machine_key(cut_on->name) != machine_key(open.machines[member].name))
    file = shop.calculate([&] { return on_machine_that_cut(open, text, member, *cut_on); });
  file.source = "the corrected job";
  file.settled = {.keeps_dials = true, .member = member};
  return save_revision(shop, base.reference(), calculate_revision(shop, file, &base), made);
}

}  // namespace cradle
