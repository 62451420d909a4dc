#pragma once

#include "records/job_records.h"

namespace cradle {

// What the shop remembers beyond a job's revisions.

/// Who set one cut up, and how.
struct SetUpRecord {
  std::int64_t job = 0;
  /// From 1 within the job.
  std::int64_t number = 0;
  std::int64_t revision = 0;
  std::string created_at;
  std::string author;
  /// The job's table for it: "pinion.concave".
  std::string cut;
  std::string machine;
  /// By a setting's key, the values that were not the sheet's. Those of the record that it amends are among
  /// them.
  Json as_set = Json::object();
  /// The first part's `thickness` and `depth`, null where they were not measured, and the sheet's, as
  /// `sheet_thickness` and `sheet_depth`.
  Json first_part = Json::object();
  std::string note;
  /// The identity of its machine. Empty where that is none of the shop's.
  std::string machine_id;
  /// A stored moment.
  std::string set_at;
};

inline constexpr std::int64_t kMostInspectionsAPage = 100'000;

/// Every filter that is given must hold. Names, lots and serial numbers are matched whole, without case and
/// accents.
struct InspectionQuery {
  std::optional<std::int64_t> job;
  /// Stored times: from the first up to, but not including, the second.
  std::string from;
  std::string before;
  std::string machine;
  std::string member;
  std::optional<bool> passed;
  std::string stage;
  std::string lot;
  std::string serial;
  /// Leaves out voided inspections, and all but the last of a part at one stage.
  bool only_those_that_count = false;
  std::int64_t limit = 50;
  std::int64_t page = 1;
};

struct FoundInspection : InspectionRecord {
  /// Of the revision that it was cut to.
  std::string job_name;
  std::string part_number;
};

/// Latest first.
struct FoundInspections {
  std::vector<FoundInspection> inspections;
  bool more = false;
};

/// An inspection of a part as it was cut, with what is kept of its evidence about the machine.
struct MachineEvidence {
  std::int64_t job = 0;
  std::int64_t number = 0;
  /// The stored moment at which the part was cut.
  std::string cut_at;
  /// The stored time at which the part was first inspected.
  std::string first_seen_at;
  /// Empty where none has been worked out.
  std::string evidence;
};

/// One of the shop's machines that has cut inspected parts.
struct InspectedMachine {
  std::string name;
  /// Changes whenever its inspections or its standing correction do.
  std::string stamp;
};

/// A time in which a machine did not change. A repair, a step in its parts or another mechanism starts the
/// next.
struct MachinePeriod {
  std::int64_t number = 1;
  /// Stored moments, or empty: when the machine changed, and when that was recorded.
  std::string since;
  std::string recorded_at;
  /// As it follows the machine's name in a sentence: "was repaired".
  std::string reason;
  std::string author;
  /// The standing error that is in force, or null; and when it was last saved or taken out of force.
  Json error;
  std::string error_saved_at;
};

/// One thing that a stored sheet relies on.
struct SheetNeed {
  /// A `machine` in the period `values[0]`. So many of a `gear`, as teeth and count. A `cutter`'s blade, as 1
  /// for an outside blade or 0, its point diameter, its angle and its edge radius. The inspection of a
  /// `part`. A `foreign` machine, which is another shop's.
  enum class Kind { cutter, foreign, gear, machine, part } kind = Kind::machine;
  /// The machine's identity, the cutter's name, the inspection's mark, or the foreign machine's name.
  std::string subject;
  std::vector<double> values;
};

/// A cutter of the crib.
struct StoredCutter {
  std::string name;
  Json values;
  std::string changed_at;
  std::string author;
};

/// A blade of a job's latest revision, or of its released one.
struct BladeInUse : JobFacts::Blade {
  std::int64_t job = 0;
  std::string job_name;
  std::string pinion_hand;
};

}  // namespace cradle
