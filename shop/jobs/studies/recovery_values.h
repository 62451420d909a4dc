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
  /// A `housing` value is one that the part cannot show. A `job` value shapes the new job, and a `scan` value
  /// says how to read the scan.
  enum class Group { housing, job, scan };

  std::string key;
  std::string label;
  std::string help;
  Kind kind = Kind::text;
  Group group = Group::job;
  std::vector<std::string> choices;
};
const std::vector<RecoveryValue>& recovery_values();

/// Returns the text that was typed for a key, which may be empty.
using TypedByKey = std::function<std::string(const std::string&)>;

struct RecoveryOrder {
  RecoveryRequest request;
  bool from_crib = false;
  /// A table's columns of x, y and z.
  std::string columns;
};

/// The two readers throw InputError with the key of the wrong value. `read_mate_order` reads only the values
/// of the `scan` group.
RecoveryOrder read_recovery_order(const TypedByKey& typed, const ByMember<bool>& scanned);
RecoveryOrder read_mate_order(const TypedByKey& typed, Units units);

}  // namespace cradle
