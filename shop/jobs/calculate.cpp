#include "shop/jobs/calculate.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/evidence.h"
#include "settings/setup_sheet.h"
#include "shop/opening/inheritance.h"
#include "shop/opening/open_job.h"
#include "shop/opening/version_1_revisions.h"
#include "shop/stored/machines.h"
#include "summaries/json/stored_summary.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/summary/blank_sheet.h"
#include "summaries/sheets/summary/summary_sheet.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/inspection/measured_part.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Text, FineLength, Count> kFlanksMovedSinceRevision{
    "flanks-moved-since-revision", "The {} is now cut to other flanks, {} RMS from those of revision {}."};
const Message<Length, Text, Count> kThicknessMovedSinceRevision{
    "thickness-moved-since-revision", "The gear's teeth are now {} {} than in revision {}.",
    "Do not pair a new part with one of that revision."};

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
    for (const Side side : sheet->sides()) {
      const Blade blade = blade_of(sheet->printed, side);
      const std::string_view roughing = sheet->member() == Member::gear ? "gear_roughing" : "roughing";
      blades.push_back(
          {.cut = fmt::format("{}_{}", sheet->is_roughing() ? roughing : name_of(sheet->member()),
                              name_of(side)),
           .point_diameter = 2.0 * blade.point_radius,
           .blade_angle = blade.blade_angle,
           .cutter = cutter_name(*sheet)});
    }
  }
  return blades;
}

Machines without_identities(Machines machines) {
  machines.pinion.id = machines.gear.id = "";
  if (is_same_machine(machines.gear, machines.pinion)) machines.gear = machines.pinion;
  return machines;
}

/// The marks of the inspections that the printed dials and the targets rest on.
std::vector<std::string> inspections_used(const Request& request, const Summary& summary) {
  std::vector<std::string> marks;
  const auto add = [&](const std::vector<std::string>& more) {
    marks.insert(marks.end(), more.begin(), more.end());
  };
  for (const Member member : kMembers) {
    add(summary.targets[member].master.inspections);
    add(summary.targets[member].heat_treatment.inspections);
    for (const SetupSheet* sheet : summary.finishing(member)) {
      if (const Observation* one = observation_in_force(summary, *sheet, request.machine_states[member]))
        add(one->inspections);
    }
  }
  std::ranges::sort(marks);
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  return marks;
}

/// Gives a notice for each member whose finished parts are now meant to have other flanks on the same blank.
Diagnostics moved_targets(const Summary& before, const Summary& after, std::int64_t revision) {
  constexpr Length kLeastMove = mm(1.5 * kMicron);
  Diagnostics sentences;
  for (const Member member : kMembers) {
    MeasuredPart old_target;
    old_target.member = member;
    old_target.summary = std::make_shared<const Summary>(before);
    old_target.from_design = before.targets[member].at(Stage::hard);
    const std::optional<FlankOffset> old = old_target.from_design_of(after);
    if (!old) continue;
    const FlankOffset move = old->plus(-1, after.targets[member].at(Stage::hard));
    const Length rms = worst_flank_rms(form_of(move, {Side::concave, Side::convex}));
    if (rms > kLeastMove) {
      sentences.push_back(kFlanksMovedSinceRevision(name_of(member), rms, revision));
    }
  }
  return sentences;
}

/// Gives a notice if so much thickness has moved between the members that an old part would bind with a new
/// mate.
Diagnostic moved_thickness(const Summary& before, const Summary& after, std::int64_t revision) {
  const Blank& old = before.set.blank;
  const Blank& now = after.set.blank;
  const Length thicker = now.gear.thickness - old.gear.thickness;
  if (std::abs(in_mm(now.mean_normal_module - old.mean_normal_module)) > 1e-6 ||
      std::abs(in_mm(thicker)) < in_mm(std::min(old.mean_backlash, now.mean_backlash)))
    return {};
  return kThicknessMovedSinceRevision(mm(std::abs(in_mm(thicker))), thicker > mm(0) ? "thicker" : "thinner",
                                      revision);
}

/// When a job comes back to a machine, this gives a notice for each of its old corrections there that no
/// longer holds.
Diagnostics corrections_not_resumed(const Machines& before, const Request& request, const Summary& summary) {
  Diagnostics sentences;
  for (const Member member : kMembers) {
    const Machine& machine = summary.machines[member];
    const MachineState& state = request.machine_states[member];
    if (machine.id == before[member].id) continue;
    for (const SetupSheet* sheet : summary.finishing(member)) {
      const std::vector<Observation>& all = sheet->given.observations;
      const auto last = std::find_if(all.rbegin(), all.rend(), [&](const Observation& one) {
        return one.kind != Observation::Kind::proven && is_on(one, machine);
      });
      if (last != all.rend() && sheet->set_aside.empty() &&
          observation_in_force(summary, *sheet, state) == nullptr)
        sentences.push_back(not_used_warning(*last, summary, *sheet, state));
    }
  }
  return sentences;
}

/// The revision that a calculation follows, and its `job_on_record`.
struct Before {
  const Revision& revision;
  Job job;
};

void compare_with(Shop& shop, Before before, const Request& request, const Summary& summary,
                  Calculation& calculation) {
  if (!before.revision.verified) return;
  PlacedJob then{.job = std::move(before.job), .machines = machines_of(before.revision)};
  update_records(shop, then, &before.revision);
  give_machine_states(shop, then.job.request, then.machines);
  append(calculation.notices, corrections_not_resumed(then.machines, request, summary));
  try {
    const Summary stored = summarize(then.job, then.machines, Cuts::finishing);
    calculation.undoes_tester = tester_correction_undone(then.job.request, stored, summary);
    append(calculation.notices, {moved_thickness(stored, summary, before.revision.number)});
    append(calculation.notices, moved_targets(stored, summary, before.revision.number));
  } catch (const InputError&) {
    return;  // what an earlier release accepted must not stop the revision that mends it
  }
}

/// `started` is a stored moment from before the machines were read.
Calculation calculation_of(Shop& shop, const PlacedJob& placed, const std::string& typed,
                           const std::string& started, std::optional<Before> before) {
  const Job& job = placed.job;
  Summary summary = summarize(job, placed.machines);
  summary.warn_first(placed.warnings());
  summary.set_aside.insert(summary.set_aside.begin(), placed.set_aside.begin(), placed.set_aside.end());
  const Job held = pinned(job, summary);
  const Report sheet = summary_sheet(job, summary);
  Calculation calculation{
      .job_text = placed.rewritten ? job_text(held) : typed,
      .pinned_text = job_text(held),
      // The machine is written out in full, since a value that its file left out may have another default
      // later.
      .machine = {.name = placed.machines.pinion.name,
                  .text = machines_text(without_identities(placed.machines))},
      .facts = facts_of_job(job),
      .verified = summary.verification.passed(),
      .summary_sheet = sheet_text(sheet),
      .blank_sheet = sheet_text(blank_sheet(job, summary.set.blank)),
      .uses = {.calculated_at = started, .inspections = inspections_used(job.request, summary)},
      .notices = placed.notices};
  for (const Member member : kMembers) {
    const Machine& machine = placed.machines[member];
    (member == Member::gear ? calculation.uses.gear : calculation.uses.pinion) = {
        .stored_id = machine.id, .machine = {machine.name, machine_text(machine)}};
  }
  if (before) compare_with(shop, std::move(*before), job.request, summary, calculation);
  calculation.notices = in_units(std::move(calculation.notices), summary.units);
  calculation.facts.blades = blades_of(summary);
  calculation.summary = summary_to_store(sheet.data, summary, contact_warnings(summary.verification.contact));
  return calculation;
}

}  // namespace

Calculation calculate_revision(Shop& shop, const JobFile& file, const Revision* base) {
  return shop.calculate([&] {
    const std::string started = stored_moment();
    PlacedJob placed{.job = read_job(file.bytes, file.source)};
    std::optional<Before> before;
    if (base != nullptr) {
      before.emplace(Before{*base, job_on_record(shop, *base)});
      inherit_defaults(placed, *base, before->job, file.afresh);
      placed.job.request.kept = blank_to_keep(placed.job.request.design, *base);
      inherit_records(placed, *base, before->job, file.afresh);
    }
    placed = place_job(shop, std::move(placed), file.machine,
                       file.lookup ? file.lookup : machines_of_shop(shop), base);
    return calculation_of(shop, placed, decode_text(file.bytes), started, std::move(before));
  });
}

Calculation calculate_changed(Shop& shop, const std::string& job_text, const Machines& machines,
                              const Revision& base) {
  return shop.calculate([&] {
    const std::string started = stored_moment();
    PlacedJob placed{.job = read_job(job_text, "the new job"), .machines = machines};
    placed.job.request.kept = blank_to_keep(placed.job.request.design, base);
    update_records(shop, placed, &base);
    give_machine_states(shop, placed.job.request, machines);
    // The task has compared it with the revision before, and its own sheet says what it changes.
    return calculation_of(shop, placed, job_text, started, std::nullopt);
  });
}

Calculation calculate_copy(Shop& shop, const Revision& earlier, const MachineChoice& choice) {
  if (!choice.any() && warnings_about_corrections(shop, earlier).empty())
    return static_cast<const Calculation&>(earlier);
  return calculate_anew(shop, earlier, choice);
}

Calculation calculate_anew(Shop& shop, const Revision& earlier, const MachineChoice& choice) {
  return shop.calculate([&] {
    const std::string started = stored_moment();
    if (earlier.verified) regenerate(open_revision(earlier));
    return calculation_of(shop, revision_on(shop, earlier, choice), earlier.job_text, started,
                          Before{earlier, job_on_record(shop, earlier)});
  });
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
