#pragma once

// The values of a sheet as they are printed. The set-up page lists them, and a job's history compares them
// from one revision to the next.

#include <optional>
#include <string>
#include <vector>

#include "settings/cut_kind.h"
#include "summaries/render/report.h"

namespace cradle {

/// One value as a sheet prints it, with any direction word: "WITH 20.20".
struct PrintedValue {
  /// The heading that it stands under, such as "Cutter".
  std::string group;
  std::string label;
  std::string value;
  /// The key of the setting, where it is a dial of the machine.
  std::string key;
};

/// The values of one cut, or of the blank.
struct PrintedColumn {
  std::string title;
  std::vector<PrintedValue> values;
  /// What follows a cut's dials on its page: the checks of the first part, and notes.
  std::vector<Block> remarks;
  /// The cut that the column is for. The blank's column has none.
  std::optional<CutKind> cut;
  Diagnostics warnings;
};

struct PrintedChange {
  std::string column;
  std::string label;
  /// `before` is empty for a new value, and `after` for one that is gone.
  std::string before;
  std::string after;
};

std::vector<PrintedChange> changes_between(const std::vector<PrintedColumn>& before,
                                           const std::vector<PrintedColumn>& after);

Table changes_table(const std::string& title, const std::vector<PrintedChange>& changes);

}  // namespace cradle
