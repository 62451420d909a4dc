#pragma once

#include "db/records.h"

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
  /// By a setting's key, the values that were not the sheet's.
  Json as_set = Json::object();
  /// The first part's `thickness` and `depth`, null where they were not measured, and the sheet's, as
  /// `sheet_thickness` and `sheet_depth`.
  Json first_part = Json::object();
  std::string note;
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
  std::string created_at;
  /// Empty where none has been worked out.
  std::string evidence;
};

/// A machine that inspections name.
struct InspectedMachine {
  std::string name;
  /// Changes whenever its inspections or its standing correction do.
  std::string stamp;
};

/// A cutter, or a machine's standing error.
struct Shelved {
  std::string name;
  Json values;
  std::string changed_at;
  std::string author;
};

/// A blade of a job's latest revision.
struct BladeInUse : JobFacts::Blade {
  std::int64_t job = 0;
  std::string job_name;
  std::string pinion_hand;
};

}  // namespace cradle
