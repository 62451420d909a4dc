#pragma once

// Searches for jobs and for inspections, and the pages that they find.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/units.h"
#include "records/inspections.h"
#include "records/revisions.h"

namespace cradle {

struct Span {
  double least = 0;
  double most = 0;
};

inline constexpr std::int64_t kMostJobsAPage = 100'000;

/// A search for jobs. Every filter that is given must hold for a job's latest revision.
struct JobQuery {
  /// The units that the query's lengths were typed in, and that its list shows. The spans are always in
  /// millimetres.
  Units units = Units::mm;
  std::string search;
  std::optional<std::int64_t> pinion_teeth;
  std::optional<std::int64_t> gear_teeth;
  std::optional<Span> ratio;
  std::optional<Span> diameter;
  /// The outer transverse module, which is the gear's pitch diameter over its teeth.
  std::optional<Span> module;
  std::optional<Span> offset;
  std::optional<Span> cutter_diameter;
  /// The point diameter and the blade angle must hold for one and the same cut.
  std::optional<Span> point_diameter;
  std::optional<Span> blade_angle;
  std::string hand;
  std::string machine;
  /// The status is "draft", "released", "archived" or "all". Left empty, it finds every job that is not
  /// archived.
  std::string status;
  std::string last_inspection;
  /// The revision must be from the first stored time up to, but not including, the second.
  std::string revised_from;
  std::string revised_before;
  /// Gives only proven jobs, nearest first. A job is proven if each member's last inspection passed or, where
  /// it has none, if a revision was released.
  std::optional<JobFacts> near;
  /// A key of `sort_orders`.
  std::string sort = "revised";
  bool descending = true;
  std::int64_t limit = 50;
  std::int64_t page = 1;
};

struct SortOrder {
  std::string key;
  std::string column;
};

const std::vector<SortOrder>& sort_orders();

struct FoundJobs {
  std::vector<Listing> jobs;
  /// Whether there is a next page.
  bool more = false;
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

}  // namespace cradle
