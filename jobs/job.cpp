#include "jobs/job.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/files.h"
#include "jobs/files/dotted_angles.h"
#include "jobs/files/job_keys.h"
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
  inherit(&T::form, &T::thickness, &T::root, &T::fillet, &T::face_cone, &T::whole_depth);
  return merged;
}

Job read_job(std::string_view bytes, const std::string& source_name) {
  const Document document = job_document(bytes, source_name);
  Job job{.source = document.source()};
  for (const JobKey& key : job_keys()) {
    const auto is_given = [&](const std::string& other) { return document.has(other); };
    if (key.required && std::ranges::none_of(key.stand_ins, is_given)) document.require(key.key);
    if (const auto typed = typed_for(key, document)) document.at_key(key.key, [&] { key.read(job, *typed); });
  }
  job.source.units = job.request.units;
  Design& design = job.request.design;
  const Angle mean = mean_pressure_angle(design);
  if (document.has("design.pressure_angle") && std::abs(in_radians(mean - design.pressure_angle)) > kMinute) {
    document.refuse("design.pressure_angle",
                    fmt::format("design.pressure_angle is {}, and the mean of the drive and coast "
                                "pressure angles is {}. Leave it out.",
                                print_angle(design.pressure_angle), print_angle(mean)));
  }
  design.pressure_angle = mean;
  return job;
}

Job read_job_file(const std::string& path) { return read_job(read_file(path), path); }

std::string job_text(const Job& job) {
  std::string text;
  std::string table;
  for (const JobKey& key : job_keys()) {
    const std::optional<std::string> value = key.print(job);
    if (!value) continue;
    if (key.table() != table) text += fmt::format("\n[{}]\n", table = key.table());
    const bool bare = key.kind == JobKey::Kind::range ||
                      (!key.is_text() && value->find_first_not_of("0123456789.-") == std::string::npos);
    text += fmt::format("{} = {}\n", key.word(), bare ? *value : toml_string(*value));
  }
  return text;
}

Blank blank_of(const Job& job) {
  return job.source.locating([&] {
    Blank blank = requested_blank(job.request);
    check_mounting_distances(job, blank);
    return blank;
  });
}

Summary summarize(const Job& job, const Machines& machines, Cuts cuts) {
  blank_of(job);
  try {
    Summary summary = summarize(job.request, machines, cuts);
    const std::vector<std::string> doubts = dotted_angle_warnings(job, machines, &summary);
    summary.warnings.insert(summary.warnings.begin(), doubts.begin(), doubts.end());
    return summary;
  } catch (const InputError& error) {
    std::string message = job.source.locate(error).what();
    for (const std::string& doubt : dotted_angle_warnings(job, machines, nullptr)) message += "\n" + doubt;
    throw InputError(message, error.key());
  }
}

Job pinned(Job job, const Summary& summary) {
  job.request = pinned(job.request, summary);
  return job;
}

Job with_correction(Job job, const Summary& summary, Member member, Side side, const Setup& corrected,
                    const std::optional<MachineRecord>& record) {
  job = pinned(job, summary);
  const SetupSheet& sheet = summary.sheet(member, side);
  SetupRequest& request = job.request.finishing(member, side);
  request.corrected = correction_for(summary.station(member), sheet, corrected);
  request.record = request.is_corrected() ? record : std::nullopt;
  request.corrected_on = request.is_corrected() || request.for_machine ? summary.machines[member].name : "";
  return job;
}

std::vector<std::string> example_jobs() {
  return {"axle-8x43.toml",       "axle-8x43-proven.toml", "inch-10x41.toml",
          "high-ratio-6x60.toml", "iso-13x42.toml",        "iso-14x39.toml"};
}

}  // namespace cradle
