#pragma once

#include <functional>
#include <string>
#include <vector>

#include "workflows/recovery/recovery.h"

namespace cradle {

/// One value that a person may give with an old part's scan. The command, the page and the API all walk
/// these.
struct RecoveryValue {
  enum class Kind { text, whole, length, angle, flag };
  /// What the part cannot tell, what else shapes a new job, and how to read a scan for any job.
  enum class Group { housing, job, scan };

  std::string key;
  std::string label;
  std::string help;
  Kind kind = Kind::text;
  Group group = Group::job;
  std::vector<std::string> choices;
};
const std::vector<RecoveryValue>& recovery_values();

/// What was typed for a key, or empty.
using TypedByKey = std::function<std::string(const std::string&)>;

struct RecoveryOrder {
  RecoveryRequest request;
  bool from_crib = false;
  /// A table's columns of x, y and z.
  std::string columns;
};

/// Both throw InputError with the value's key. The second reads only those of the scan.
RecoveryOrder read_recovery_order(const TypedByKey& typed, const ByMember<bool>& scanned);
RecoveryOrder read_mate_order(const TypedByKey& typed, Units units);

}  // namespace cradle
