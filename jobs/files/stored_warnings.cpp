#include "jobs/files/stored_warnings.h"

#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"

namespace cradle {
namespace {

const Message<Text, Text> kStoredValueNowMeans{"stored-value-now-means", "{} means {}."};
const Message<Key, Text, Diagnostic> kStoredValueReadOtherwise{
    "stored-value-read-otherwise", "This revision was calculated with {} = {}, but {}",
    "Check it against the drawing, and revise the job if it is wrong."};
const Message<Diagnostic> kStoredJobFileUnreadable{"stored-job-file-unreadable",
                                                   "This revision is shown as it was stored, but {}"};

/// Says why `typed` does not give the stored value. The diagnostic is empty if it does give it.
Diagnostic fault_of_stored(const JobKey& key, const std::string& typed, const std::string& stored, Job job) {
  try {
    key.read(job, typed);
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  const std::string read = key.print(job).value_or("");
  // Only names and angles can change their meaning between releases. A length that is now unclear is refused
  // instead.
  const bool differs =
      key.kind == JobKey::Kind::angle
          ? std::abs(wrap_signed(in_radians(read_angle(read) - read_angle(stored)))) > kMinute / 2
          : key.kind == JobKey::Kind::text && read != stored;
  return differs ? kStoredValueNowMeans(in_quotes(typed), read) : Diagnostic();
}

}  // namespace

Diagnostics warnings_about_stored(std::string_view typed_text, std::string_view pinned_text) {
  Diagnostics warnings;
  try {
    const Document document = job_document(typed_text, "its job file");
    const Job job = read_job(pinned_text, "its pinned file", true);
    for (const JobKey& key : job_keys()) {
      const std::optional<std::string> typed = typed_for(key, document);
      const std::optional<std::string> stored = typed ? key.print(job) : std::nullopt;
      const Diagnostic fault = stored ? fault_of_stored(key, *typed, *stored, job) : Diagnostic();
      if (!fault) continue;
      warnings.push_back(kStoredValueReadOtherwise(key.key, *stored, fault).in(job.request.units));
    }
  } catch (const InputError& error) {
    warnings.push_back(kStoredJobFileUnreadable(error.diagnostic()));
  }
  return warnings;
}

}  // namespace cradle
