#pragma once

// The checks that a summary must pass before anything is cut from it.

#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"

namespace cradle {

/// The checks stand in the order in which a summary first lists each.
enum class CheckKind {
  from_parts,
  ratio,
  machine,
  moved,
  measured,
  mounting_distance,
  ease_off,
  root,
  thickness,
  teeth,
  contact,
  rolling,
  cutter_path,
  clearance,
  corrected_flank,
  corrected_slot
};

/// What can make a check fail.
enum class FailureCause {
  /// Almost any value of the job can, so it is worth searching for the change that mends it.
  any_value,
  /// The machine lacks the reach or a motion.
  machine,
  /// The check's detail already names the cause.
  named
};

struct CheckInfo {
  CheckKind kind = CheckKind::machine;
  /// Identifies the kind to programs: "ease_off".
  std::string_view key;
  /// The start of the printed name: "Ease-off".
  std::string_view title;
  FailureCause cause = FailureCause::any_value;
};

const CheckInfo& info_of(CheckKind kind);

/// The result of one check.
struct Check {
  CheckKind kind = CheckKind::machine;
  /// The name of the member, cut or side that was checked. It is empty for a check of the whole set.
  std::string subject;
  bool passed = false;
  /// What was found and, after a failure, what to do.
  Diagnostic detail;
  /// The job's keys, or else its tables, to look at first if the check failed.
  std::vector<std::string> keys;
  /// False for a check that did not fail, but lacked a limit to judge by.
  bool is_known = true;
  /// Set where this failure names its cause, although most of its kind cannot.
  bool names_its_cause = false;

  /// The name that is printed and stored: "Ease-off, drive".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] FailureCause cause() const {
    return names_its_cause ? FailureCause::named : info_of(kind).cause;
  }
  /// The detail under the check's name, with the check's keys.
  [[nodiscard]] Diagnostic named_detail() const;
};

}  // namespace cradle
