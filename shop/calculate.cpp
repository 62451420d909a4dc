#include "shop/calculate.h"

#include <fmt/core.h>

#include "core/text.h"
#include "jobs/files/machine_file.h"
#include "settings/setup_sheet.h"
#include "shop/open_job.h"
#include "shop/placing/own_corrections.h"
#include "shop/upkeep/machines.h"
#include "summaries/json/witness.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/blank_sheet.h"
#include "summaries/sheets/summary_sheet.h"

namespace cradle {
namespace {

JobFacts facts_of_job(const Job& job) {
  const Design& design = job.request.design;
  return {.name = job.name,
          .part_number = job.part_number,
          .customer = job.customer,
          .notes = job.notes,
          .pinion_teeth = design.pinion_teeth,
          .gear_teeth = design.gear_teeth,
          .pinion_hand = std::string(name_of(design.pinion_hand)),
          .gear_pitch_diameter = design.gear_pitch_diameter,
          .offset = design.offset,
          .cutter_diameter = design.cutter_diameter,
          .pinion_spiral_angle = design.pinion_spiral_angle};
}

std::vector<JobFacts::Blade> blades_of(const Summary& summary) {
  std::vector<JobFacts::Blade> blades;
  for (const SetupSheet* sheet : summary.sheets()) {
    for (const Side side : sheet->sides) {
      const Blade blade = blade_of(sheet->printed, side);
      const std::string_view roughing = sheet->member == Member::gear ? "gear_roughing" : "roughing";
      blades.push_back({.cut = fmt::format("{}_{}", sheet->is_roughing() ? roughing : name_of(sheet->member),
                                           name_of(side)),
                        .point_diameter = 2.0 * blade.point_radius,
                        .blade_angle = blade.blade_angle,
                        .cutter = cutter_name(*sheet)});
    }
  }
  return blades;
}

Calculation calculation_of(const PlacedJob& placed, const std::string& typed) {
  const Job& job = placed.job;
  Summary summary = summarize(job, placed.machines);
  summary.warnings.insert(summary.warnings.begin(), placed.notes.begin(), placed.notes.end());
  const Job held = pinned(job, summary);
  Report sheet = summary_sheet(job, summary);
  Calculation calculation{
      .job_text = placed.rewritten ? job_text(job) : typed,
      .pinned_text = job_text(held),
      // In full: what its file left out may default otherwise later.
      .machine = {.name = placed.machines.pinion.name, .text = machines_text(placed.machines)},
      .facts = facts_of_job(job),
      .verified = summary.verification.passed(),
      .summary_sheet = sheet_text(sheet),
      // The held job's blank has the thickness that the chosen cutter leaves, so the two sheets agree.
      .blank_sheet = sheet_text(blank_sheet(job, blank_of(held)))};
  calculation.facts.blades = blades_of(summary);
  calculation.summary = sheet.data.set("witness", witness_json(summary.set)).dump(0);
  return calculation;
}

/// A master counts from the flanks that it was measured against.
void refuse_master_of_other_design(const Job& job, const Revision& base) {
  for (const Member member : kMembers) {
    const FlankOffset& master = job.request.targets[member].master;
    if (!master.is_given() || master.source != pinned_job_of(base).request.targets[member].master.source)
      continue;
    const std::string table = fmt::format("{}.master", name_of(member));
    throw job.source.locate(
        InputError(fmt::format("[{}] was measured against the design of {}, and this is another. Remove it. "
                               "If the part still suits, adopt it again afterwards.",
                               table, base.name()),
                   table + ".concave_um"));
  }
}

}  // namespace

Calculation calculate_revision(Shop& shop, const JobFile& file, const Revision* base) {
  return shop.calculate([&] {
    Job job = read_job(file.bytes, file.source);
    const std::string typed = decode_text(file.bytes);
    if (base != nullptr && file.machine.any() && typed == base->job_text && !file.settled.keeps_dials)
      return calculation_of(revision_on(shop, *base, file.machine), typed);
    if (base != nullptr) job.request.kept = blank_to_keep(job.request.design, *base);
    if (base != nullptr && !job.request.kept) refuse_master_of_other_design(job, *base);
    const MachineLookup of_shop = [&](const std::string& name) { return load_machine(shop, name); };
    return calculation_of(place_job(shop, std::move(job), file.machine, file.lookup ? file.lookup : of_shop,
                                    base, file.settled),
                          typed);
  });
}

Calculation calculate_copy(Shop& shop, const Revision& earlier, const MachineChoice& choice) {
  if (!choice.any() && doubts_about_corrections(shop, earlier).empty())
    return static_cast<const Calculation&>(earlier);
  return calculate_revision(shop, {.bytes = earlier.job_text, .source = earlier.name(), .machine = choice},
                            &earlier);
}

Report preview_of(const Calculation& calculation) {
  Report preview = sheet_from(calculation.summary_sheet);
  const std::vector<Page> blank = sheet_from(calculation.blank_sheet).pages;
  preview.pages.insert(preview.pages.begin(), blank.begin(), blank.end());
  preview.stamps.emplace_back("PREVIEW - NOT SAVED");
  return preview;
}

JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source) {
  const Job job = read_job(job_bytes, source);
  blank_of(job);  // refuses a design that cannot exist
  return facts_of_job(job);
}

}  // namespace cradle
