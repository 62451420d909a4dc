#pragma once

#include "records/job_records.h"

namespace cradle {

// What the shop remembers beyond a job's revisions.

/// Who set one cut up, and how.
struct SetUpRecord {
  std::int64_t job = 0;
  /// Set-ups are numbered from 1 within their job.
  std::int64_t number = 0;
  std::int64_t revision = 0;
  std::string created_at;
  std::string author;
  /// The cut's table in the job file: "pinion.concave".
  std::string cut;
  std::string machine;
  /// The readings that were not the sheet's, each under its setting's key. They include the readings of the
  /// record that this one amends.
  Json as_set = Json::object();
  /// The first part's `thickness` and `depth`, null where they were not measured, and the sheet's, as
  /// `sheet_thickness` and `sheet_depth`.
  Json first_part = Json::object();
  std::string note;
  /// The machine's identity. It is empty if the machine is none of the shop's.
  std::string machine_id;
  /// The stored moment at which the cut was set up.
  std::string set_at;
};

inline constexpr std::int64_t kMostInspectionsAPage = 100'000;

/// A search for inspections. Every filter that is given must hold. Names, lots and serial numbers are matched
/// whole, ignoring case and accents.
struct InspectionQuery {
  std::optional<std::int64_t> job;
  /// The inspection must be from the first stored time up to, but not including, the second.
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
  /// The job's name and part number, as in the revision that the inspection was recorded under.
  std::string job_name;
  std::string part_number;
};

/// One page of inspections, with the latest first.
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
  /// The evidence as text. It is empty until it has been worked out.
  std::string evidence;
};

/// One of the shop's machines that has cut inspected parts.
struct InspectedMachine {
  std::string name;
  /// The stamp changes whenever the machine's inspections or its standing correction do.
  std::string stamp;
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

/// One thing that a stored sheet relies on.
struct SheetNeed {
  /// The kind decides what `values` holds. A `machine` has the number of its period. A `gear` has its teeth
  /// and how many are needed. A `cutter` has 1 for an outside blade or else 0, the point diameter, the blade
  /// angle and the edge radius. A `part` is an inspection and a `foreign` machine is another shop's, and
  /// neither has values.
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
