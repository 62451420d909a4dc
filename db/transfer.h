#pragma once

// Exports a job to a file, and imports one.

#include <string>
#include <string_view>

#include "db/file/connection.h"
#include "records/admin.h"

namespace cradle {

/// A job with its whole history, as one JSON file.
std::string export_job(Connection& database, std::int64_t job);

/// Throws InputError for bytes that could not be printed as a sheet.
using SheetCheck = std::function<void(const std::string&)>;

/// Stores an exported job whole or not at all. A job that is already here gains the entries that it lacks;
/// if its history here has gone another way, that is a Conflict. `as_copy` makes a separate job in any case.
/// Throws InputError, naming `source`, for a file that is damaged, edited or from a newer release.
/// `link_machines` is called with the job's number within the write.
Imported import_job(Connection& database, std::string_view bytes, const std::string& source, bool as_copy,
                    const SheetCheck& check_sheet,
                    const std::function<void(std::int64_t)>& link_machines = {});

}  // namespace cradle
