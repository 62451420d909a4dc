#pragma once

// Tries a change of a job, to see which checks it mends.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "machines/machine.h"
#include "settings/check.h"

namespace cradle {

/// Identifies a check that failed, so that it can be found again in another summary of the job.
struct CheckIdentity {
  CheckKind kind = CheckKind::machine;
  std::string subject;
  bool operator==(const CheckIdentity&) const = default;
};

/// One change of a job that was tried in full, and what came of it.
struct Mend {
  /// The keys that are changed. A change of the machine has none.
  std::vector<std::string> keys;
  /// The change, as a phrase that can follow "It verifies with".
  Diagnostic change;
  /// The checks that still fail.
  std::vector<CheckIdentity> failing;
  /// Whether the change treats a typed value as a typing slip.
  bool is_slip = false;

  [[nodiscard]] bool passes() const { return failing.empty(); }
};

/// Returns the checks that the job fails without its roughing cuts, or nothing if it is refused. The
/// machine's limits are left out, since they name their own cause.
std::optional<std::vector<CheckIdentity>> failing_checks(const Job& job, const Machines& machines);

/// The job with this text typed for a key. Empty if the text cannot be read.
std::optional<Job> with_typed(Job job, const std::string& key, const std::string& text);
/// Types this text for a key of the job itself. Throws InputError if the text cannot be read.
void type_into(Job& job, const std::string& key, const std::string& text);

/// The text that a person typed for this key. Empty if the job lacks it, or Cradle calculated it.
std::string typed_text(const Job& job, const std::string& key);

}  // namespace cradle
