#include "jobs/job.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/files.h"
#include "jobs/advice/advice.h"
#include "jobs/files/dotted_angles.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/records/job_records.h"
#include "jobs/files/records/origins.h"
#include "settings/defaults.h"
#include "settings/setup_sheet.h"

namespace cradle {

namespace {

void check_mounting_distances(const Job& job, const Blank& blank) {
  for (const Member member : kMembers) {
    const auto distance = job.body(member).mounting_distance;
    const Length crown = blank[member].crown_to_crossing_point;
    if (!distance || (*distance > crown && *distance < crown + 4.0 * blank.design.gear_pitch_diameter))
      continue;
    const std::string key = fmt::format("{}.mounting_distance", name_of(member));
    throw InputError(fmt::format("{} is {}, but the mounting face must lie behind the crown, which is {} "
                                 "from the crossing point.\n"
                                 "Check the value and its unit.",
                                 key, print_with_unit(*distance, job.request.units),
                                 print_with_unit(crown, job.request.units)),
                     key);
  }
}

}  // namespace

Tolerances Job::tolerances_of(Member member) const {
  Tolerances merged = member == Member::pinion ? pinion_tolerances : gear_tolerances;
  const auto inherit = [&](auto... limits) {
    ((merged.*limits = merged.*limits ? merged.*limits : tolerances.*limits), ...);
  };
  using T = Tolerances;
  if (!merged.grade) inherit(&T::grade, &T::single_pitch, &T::cumulative_pitch, &T::runout);
  inherit(&T::form, &T::thickness, &T::edge_break, &T::root, &T::fillet, &T::face_cone, &T::whole_depth);
  return merged;
}

namespace {

Job job_in(const Document& document, const std::set<std::string>& left_out) {
  Job job{.source = document.source()};
  for (const JobKey& key : job_keys()) {
    const auto is_given = [&](const std::string& other) { return document.has(other); };
    if (key.required && std::ranges::none_of(key.stand_ins, is_given)) document.require(key.key);
    if (!document.has(key.key)) continue;
    if (left_out.contains(key.key)) {
      job.source.typed.erase(key.key);
    } else {
      document.at_key(key.key, [&] { key.read(job, typed_for(key, document).value()); });
    }
  }
  job.source.units = job.request.units;
  Design& design = job.request.design;
  for (const auto& [key, value] : kDefaultedKeys) design.left_out.*value = !job.source.typed.contains(key);
  choose_defaults(job.request);
  const Angle mean = mean_pressure_angle(design);
  if (!design.left_out.pressure_angle && std::abs(in_radians(mean - design.pressure_angle)) > kMinute) {
    document.refuse("design.pressure_angle",
                    fmt::format("design.pressure_angle is {}, and the mean of the drive and coast "
                                "pressure angles is {}. Leave it out.",
                                print_angle(design.pressure_angle), print_angle(mean)));
  }
  design.pressure_angle = mean;
  // An earlier release wrote such a file, and did not say which of its values were typed.
  const bool is_version_1 = read_records(document, job);
  read_origins(document, job, is_version_1 ? Origin::not_known : Origin::typed);
  return job;
}

}  // namespace

Job read_job(std::string_view bytes, const std::string& source_name, bool as_stored) {
  const Document document = job_document(bytes, source_name);
  Job job = job_in(document, {});
  job.request.is_stored = as_stored;
  const std::set<std::string> outdated = as_stored ? std::set<std::string>() : outdated_keys(document, job);
  if (outdated.empty()) return job;
  job = job_in(document, outdated);
  job.is_recalculated = true;
  for (const FinishingCut& cut : all_finishing_cuts()) {
    // It was for the old settings, and must not be printed even where there is no database to calculate it
    // from.
    Compensation& compensation = setup_of_table(job.request, cut).compensation;
    if (!compensation.basis.empty()) compensation.record.reset();
  }
  return job;
}

Job read_job_file(const std::string& path) { return read_job(read_file(path), path); }

Job without_keys(const Job& job, const std::set<std::string>& keys) {
  Job read = job_in(job_document(job_text(job), job.source.name), keys);
  read.request.machine_states = job.request.machine_states;
  read.request.error_when_proven = job.request.error_when_proven;
  const auto is_of_design = [](const std::string& key) {
    return key.starts_with("design.") || key.starts_with("depth.");
  };
  if (std::ranges::none_of(keys, is_of_design)) read.request.kept = job.request.kept;
  return read;
}

std::string job_text(const Job& job) {
  std::string text;
  std::string table;
  for (const JobKey& key : job_keys()) {
    const std::optional<std::string> value = key.print(job);
    if (!value) continue;
    if (key.table() != table) text += fmt::format("\n[{}]\n", table = key.table());
    text += fmt::format("{} = {}\n", key.word(), written_value(key, *value));
  }
  return text + records_text(job) + origins_text(job);
}

Blank blank_of(const Job& job) {
  return job.source.locating([&] {
    Blank blank = requested_blank(job.request);
    check_mounting_distances(job, blank);
    return blank;
  });
}

Summary summarize(const Job& job, const Machines& machines, Cuts cuts) {
  const bool advises = cuts == Cuts::all && !job.request.is_stored;
  try {
    check_mounting_distances(job, requested_blank(job.request));
    Summary summary = summarize(job.request, machines, cuts);
    const std::vector<std::string> doubts = dotted_angle_warnings(job, machines, &summary);
    summary.warnings.insert(summary.warnings.begin(), doubts.begin(), doubts.end());
    if (advises && !summary.verification.passed()) add_advice(job, summary);
    return summary;
  } catch (const InputError& error) {
    const InputError refusal = error.in_units(job.request.units);
    const InputError located = job.source.locate(advises ? with_advice(job, machines, refusal) : refusal);
    std::string message = located.what();
    for (const std::string& doubt : dotted_angle_warnings(job, machines, nullptr)) message += "\n" + doubt;
    throw InputError(message, located.key());
  }
}

Blank blank_as_cut(const Job& job, const Machines& machines) {
  Blank blank = blank_of(job);
  try {
    return summarize(job.request, machines, Cuts::finishing).set.blank;
  } catch (const InputError&) {
    return blank;  // A blank can be turned for a machine that is not this one.
  }
}

Job pinned(Job job, const Summary& summary) {
  // A ratio that was typed as a decimal ratio or as gears is held as the ratio of roll, and is still typed.
  std::map<std::string, Origin> ratios;
  for (const SetupSheet* sheet : summary.sheets()) {
    const std::string key = key_of(sheet->table, Setting::ratio_of_roll);
    const bool is_typed = sheet->given.typed.typed_ratio != Setup::TypedRatio();
    if (is_typed || sheet->given.of_unknown_origin.typed_ratio != Setup::TypedRatio())
      ratios[key] = is_typed ? Origin::typed : Origin::not_known;
  }
  const LeftOut left_out = job.request.design.left_out;
  job.request = pinned(job.request, summary);
  for (const auto& [key, value] : kDefaultedKeys) {
    if (left_out.*value) set_origin(job, key, Origin::calculated);
  }
  for (const auto& [key, origin] : ratios) {
    if (!job.origins.contains(key)) set_origin(job, key, origin);
  }
  note_typed_settings(job);
  return job;
}

std::vector<std::string> example_jobs() {
  return {"axle-8x43.toml",       "axle-8x43-proven.toml", "inch-10x41.toml",
          "high-ratio-6x60.toml", "iso-13x42.toml",        "iso-14x39.toml"};
}

}  // namespace cradle
