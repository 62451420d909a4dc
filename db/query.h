#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "db/catalogue.h"

namespace cradle {

struct Span {
  double least = 0;
  double most = 0;
};

inline constexpr std::int64_t kMostJobsAPage = 100'000;

/// Every filter that is given must hold. They look at a job's latest revision.
struct JobQuery {
  std::string search;
  std::optional<std::int64_t> pinion_teeth;
  std::optional<std::int64_t> gear_teeth;
  std::optional<Span> ratio;
  std::optional<Span> diameter;
  std::optional<Span> offset;
  std::optional<Span> cutter_diameter;
  /// These two must hold for one and the same cut.
  std::optional<Span> point_diameter;
  std::optional<Span> blade_angle;
  std::string hand;
  std::string machine;
  /// "draft", "released", "archived" or "all". Empty is all that are not archived.
  std::string status;
  std::string last_inspection;
  /// Stored times: from the first up to, but not including, the second.
  std::string revised_from;
  std::string revised_before;
  /// Gives only proven jobs, nearest first. A job is proven if its last inspection passed or, where it has
  /// none, if a revision was released.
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

FoundJobs find_jobs(Connection& database, const JobQuery& query);

}  // namespace cradle
