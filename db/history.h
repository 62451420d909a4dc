#pragma once

#include <array>
#include <string>
#include <vector>

#include "db/file/connection.h"

namespace cradle {

/// A table of a job's history. Its entries are numbered from 1 within the job, never change, and carry a
/// digest, because SQLite cannot tell that a damaged disk has turned one digit of a setting into another.
/// Storing, loading, checking, export and import all walk this one description.
struct HistoryTable {
  struct Column {
    std::string name;
    /// A `sheet` and a `picture` are text, and are stored packed.
    enum class Kind { text, sheet, picture, whole, whole_or_null } kind = Kind::text;
    /// The version of the export that first has it.
    std::int64_t since = 1;

    [[nodiscard]] bool is_packed() const { return kind == Kind::sheet || kind == Kind::picture; }
  };

  std::string table;
  /// What one entry is called in a message.
  std::string noun;
  /// The list has every column but `job` and `digest`.
  std::vector<Column> columns;
  std::int64_t since = 1;
};

const HistoryTable& revision_history();
const HistoryTable& inspection_history();
const HistoryTable& event_history();
const HistoryTable& set_up_history();
const HistoryTable& amendment_history();
std::array<const HistoryTable*, 5> all_history_tables();

std::string entry_digest(const HistoryTable& history, const Record& entry);

std::int64_t entry_count(Connection& database, const HistoryTable& history, std::int64_t job);

/// Gives the entry the next number, and returns that. Call within a write.
std::int64_t append_entry(Connection& database, const HistoryTable& history, std::int64_t job, Record entry);

/// Throws NotFound, or Damaged if the entry is not as it was written.
Record load_entry(Connection& database, const HistoryTable& history, std::int64_t job, std::int64_t number);

}  // namespace cradle
