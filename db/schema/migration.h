#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "db/file/connection.h"

namespace cradle {

/// One step from a version of the schema to the next.
///
/// Foreign keys are off while it runs, so a table that others refer to is rebuilt in the usual way: make the
/// new one, copy the rows, drop the old one, rename, and make its indexes and triggers again.
struct Migration {
  std::string script;
  /// Fills in what SQL cannot. It runs after the script, with the triggers lifted so that it may update
  /// the history tables.
  std::function<void(Connection&)> derive;
  /// The tables, indexes, triggers and views that the step may remove, and the tables from which it may
  /// delete rows.
  std::vector<std::string> retires;
};

/// The steps that lead from an empty file to the present schema. Step n makes version n + 1.
const std::vector<Migration>& schema_migrations();

/// Takes the steps in turn. Call it within a write, with foreign keys off. Throws SystemError, so that the
/// write is undone, if a step loses a row, an index, a trigger or a view, or breaks a reference or a view.
void take_steps(Connection& database, std::span<const Migration> steps);

}  // namespace cradle
