#pragma once

#include <array>
#include <optional>
#include <string>

#include "db/facts.h"
#include "db/file/connection.h"

namespace cradle {

/// A job as it stands: its latest revision, and what has happened to it.
struct Listing {
  std::int64_t id = 0;
  std::int64_t revision = 0;
  std::optional<std::int64_t> released_revision;
  /// "archived", else "released" if the latest revision is, else "draft".
  std::string status;
  bool verified = false;
  /// "passed", "failed" or empty.
  std::string last_inspection;
  std::string revised_at;
  std::string machine;
  /// Without the notes, spiral angle and blades.
  JobFacts facts;
  /// From the design that a query asked to be near.
  std::optional<double> distance;
};

Listing listing_from(const Record& row);

/// Throws NotFound.
Listing listing_of(Connection& database, std::int64_t job);

bool has_jobs(Connection& database);

/// Brings the catalogue in line with the job's ledgers. Call within the write that added to them.
void relist(Connection& database, std::int64_t job);

bool listed_truly(Connection& database, std::int64_t job);

/// Where a design lies for "nearest job". Along each axis 0.1 is about a tenth more ratio, diameter or pinion
/// teeth, 2.5 % of the diameter more offset, or 5° more spiral. Hand is left out: a mirrored job serves.
std::array<double, 5> shape_of(const JobFacts& facts);

}  // namespace cradle
