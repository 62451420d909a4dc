#pragma once

#include <string>
#include <string_view>

#include "core/json.h"
#include "db/file/connection.h"

namespace cradle {

inline constexpr std::size_t kMostExportBytes = 256 * 1024 * 1024;

/// A job with all its revisions, inspections and events, as one JSON file.
std::string export_job(Connection& database, std::int64_t job);

struct Imported {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  bool is_new = false;
  /// Revisions, inspections and events that were not here before.
  std::int64_t entries_added = 0;
};

Json imported_json(const Imported& imported);

/// Stores an exported job whole or not at all. A job that is already here gains the entries that it lacks;
/// if its history here has gone another way, that is a Conflict. `as_copy` makes a separate job in any case.
/// Throws InputError, naming `source`, for a file that is damaged, edited or from a newer release.
Imported import_job(Connection& database, std::string_view bytes, const std::string& source,
                    bool as_copy = false);

}  // namespace cradle
