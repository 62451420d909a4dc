#include "jobs/files/stored_warnings.h"

#include <fmt/core.h>

#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"

namespace cradle {
namespace {

/// Why `typed` does not give the stored value. Empty if it does.
std::string fault_of_stored(const JobKey& key, const std::string& typed, const std::string& stored, Job job) {
  try {
    key.read(job, typed);
  } catch (const InputError& error) {
    return error.what();
  }
  const std::string read = key.print(job).value_or("");
  // Only names and angles are read otherwise than they once were; a length is refused.
  const bool differs =
      key.kind == JobKey::Kind::angle
          ? std::abs(wrap_signed(in_radians(read_angle(read) - read_angle(stored)))) > kMinute / 2
          : key.kind == JobKey::Kind::text && read != stored;
  return differs ? fmt::format("{} means {}.", in_quotes(typed), read) : "";
}

}  // namespace

std::vector<std::string> warnings_about_stored(std::string_view typed_text, std::string_view pinned_text) {
  std::vector<std::string> doubts;
  try {
    const Document document = job_document(typed_text, "its job file");
    const Job job = read_job(pinned_text, "its pinned file", true);
    for (const JobKey& key : job_keys()) {
      const std::optional<std::string> typed = typed_for(key, document);
      const std::optional<std::string> stored = typed ? key.print(job) : std::nullopt;
      const std::string fault = stored ? fault_of_stored(key, *typed, *stored, job) : "";
      if (fault.empty()) continue;
      doubts.push_back(
          fmt::format("This revision was calculated with {} = {}, but {} Check it against the drawing, "
                      "and revise the job if it is wrong.",
                      key.key, *stored, fault));
    }
  } catch (const InputError& error) {
    doubts.push_back(std::string("This revision is shown as it was stored, but ") + error.what());
  }
  return doubts;
}

}  // namespace cradle
