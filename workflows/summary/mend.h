#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/job.h"
#include "machines/machine.h"

namespace cradle {

/// One change of a job that was tried in full, and what came of it.
struct Mend {
  /// The keys that it changes. Empty for a change of the machine.
  std::vector<std::string> keys;
  /// The change, to follow "It verifies with".
  std::string words;
  /// The names of the checks that still fail.
  std::vector<std::string> failing;
  /// It reads a typed value otherwise, as if that were a slip.
  bool is_slip = false;
};

/// The checks that the job fails, with no roughing cuts. Empty if it is refused. The machine's limits are
/// left out, since they name their own cause.
std::optional<std::vector<std::string>> failing_checks(const Job& job, const Machines& machines);

/// The job with this text typed for a key. Empty if the text cannot be read.
std::optional<Job> with_typed(Job job, const std::string& key, const std::string& text);
/// The same, in place. Throws InputError.
void type_into(Job& job, const std::string& key, const std::string& text);

/// The text that a person typed for this key. Empty if the job lacks it, or Cradle calculated it.
std::string typed_text(const Job& job, const std::string& key);

}  // namespace cradle
