#include "db/calculation.h"

#include <fmt/core.h>

#include "core/text.h"
#include "jobs/files/machine_file.h"
#include "summaries/sheets/blank_sheet.h"
#include "summaries/sheets/summary_sheet.h"

namespace cradle {
namespace {

JobFacts facts_of_job(const Job& job) {
  const Design& design = job.request.design;
  return {job.name,
          job.part_number,
          job.customer,
          job.notes,
          design.pinion_teeth,
          design.gear_teeth,
          std::string(name_of(design.pinion_hand)),
          design.gear_pitch_diameter,
          design.offset,
          design.cutter_diameter,
          design.pinion_spiral_angle};
}

}  // namespace

NamedMachine built_in_machine() {
  static const NamedMachine machine{gleason_116().name, machine_text(gleason_116())};
  return machine;
}

NamedMachine machine_from_file(std::string_view bytes, const std::string& source, const std::string& name) {
  const Machine machine = read_machine(bytes, source);
  return {trimmed(name).empty() ? machine.name : name, decode_text(bytes)};
}

NamedMachine chosen_machine(Connection& database, const std::string& name, const NamedMachine& otherwise) {
  return trimmed(name).empty() ? otherwise : load_machine(database, name);
}

Machine machine_of(const NamedMachine& named) {
  Machine machine = read_machine(named.text, "machine " + in_quotes(named.name));
  machine.name = named.name;
  return machine;
}

Job pinned_job_of(const Revision& revision) {
  return read_job(revision.pinned_text, fmt::format("@{}.{}", revision.job.id, revision.number));
}

Calculation calculate_revision(std::string_view job_bytes, const std::string& source,
                               const NamedMachine& named) {
  const Job job = read_job(job_bytes, source);
  const Machine machine = machine_of(named);
  const Summary summary = summarize(job, machine);
  JobFacts facts = facts_of_job(job);
  for (const SetupSheet* sheet : summary.sheets()) {
    for (const Side side : sheet->sides) {
      const Blade blade = blade_of(sheet->printed, side);
      const bool roughing = summary.roughing && sheet == &summary.roughing->sheet;
      facts.blades.push_back(
          {fmt::format("{}_{}", roughing ? "roughing" : name_of(sheet->member), name_of(side)),
           2.0 * blade.point_radius, blade.blade_angle});
    }
  }
  // Its blank has the thickness that the chosen cutter leaves, so the two sheets agree.
  const Job held = pinned(job, summary);
  return {
      decode_text(job_bytes),
      job_text(held),
      {machine.name, machine_text(machine)},  // in full: what its file left out may default otherwise later
      facts,
      summary.verification.passed(),
      summary_sheet(job, summary),
      blank_sheet(job, blank_of(held))};
}

JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source) {
  const Job job = read_job(job_bytes, source);
  blank_of(job);  // refuses a design that cannot exist
  return facts_of_job(job);
}

std::vector<Calculation> calculate_examples() {
  std::vector<Calculation> examples;
  for (const std::string& name : example_jobs()) {
    examples.push_back(calculate_revision(example_file(name), name, built_in_machine()));
  }
  return examples;
}

}  // namespace cradle
