#include "jobs/files/job_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/files.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "jobs/files/record_tables.h"
#include "settings/defaults.h"

namespace cradle {
namespace {

const Message<Angle, Angle> kPressureAngleUnlikeMean{
    "pressure-angle-unlike-mean",
    "`design.pressure_angle` is {}, and the mean of the drive and coast pressure angles is {}.",
    "Leave it out."};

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
    document.refuse("design.pressure_angle", kPressureAngleUnlikeMean(design.pressure_angle, mean));
  }
  design.pressure_angle = mean;
  // A file of version 1 does not say which of its values were typed.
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
  for (const CutInfo& cut : all_finishing_cuts()) {
    // The record was for the old settings, and must not be printed even where there is no database to
    // calculate it from.
    Compensation& compensation = job.request.setup(cut.kind).compensation;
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

Job pinned(Job job, const Summary& summary) {
  // A ratio that was typed as a decimal ratio or as gears is held as the ratio of roll, and is still typed.
  std::map<std::string, Origin> ratios;
  for (const SetupSheet* sheet : summary.sheets()) {
    const std::string key = key_of(sheet->cut, Setting::ratio_of_roll);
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
