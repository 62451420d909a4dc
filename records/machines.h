#pragma once

// The shop's machines as they are stored, with their periods and the evidence of their parts.

#include <cstdint>
#include <string>

#include "core/json.h"

namespace cradle {

/// A machine file's text, and the name that the shop knows the machine by.
struct NamedMachine {
  std::string name;
  std::string text;
};

struct StoredMachine {
  NamedMachine machine;
  std::string changed_at;
  std::string author;
  /// The machine's identity is never given to another machine, here or in any other shop. The name is only a
  /// label.
  std::string id;
  /// False for a built-in machine or a machine file that a job has used. Its text is as it was last used, or
  /// empty.
  bool is_stored = true;
  bool is_removed = false;
};

/// A time in which a machine did not change. A repair, a step in its parts or another mechanism starts the
/// next.
struct MachinePeriod {
  std::int64_t number = 1;
  /// The stored moments at which the machine changed, and at which that was recorded. They may be empty for a
  /// machine's first period.
  std::string since;
  std::string recorded_at;
  /// Why the period began, in words that follow the machine's name: "was repaired".
  std::string reason;
  std::string author;
  /// The standing error that is in force, or null; and when it was last saved or taken out of force.
  Json error;
  std::string error_saved_at;
};

/// An inspection of a part as it was cut, with what is kept of its evidence about the machine.
struct MachineEvidence {
  std::int64_t job = 0;
  std::int64_t number = 0;
  /// The stored moment at which the part was cut.
  std::string cut_at;
  /// The stored time at which the part was first inspected.
  std::string first_seen_at;
  /// The evidence as text. It is empty until it has been worked out.
  std::string evidence;
};

/// One of the shop's machines that has cut inspected parts.
struct InspectedMachine {
  std::string name;
  /// The stamp changes whenever the machine's inspections or its standing correction do.
  std::string stamp;
};

}  // namespace cradle
