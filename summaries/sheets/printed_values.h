#pragma once

#include <string>
#include <vector>

#include "summaries/render/report.h"

namespace cradle {

/// A value in the words of a sheet, direction word and all.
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
  /// The job's table for a cut.
  std::string table;
  std::vector<std::string> warnings;
};

struct PrintedChange {
  std::string column;
  std::string label;
  /// Empty where the value is new, or is gone.
  std::string before;
  std::string after;
};

std::vector<PrintedChange> changes_between(const std::vector<PrintedColumn>& before,
                                           const std::vector<PrintedColumn>& after);

Table changes_table(const std::string& title, const std::vector<PrintedChange>& changes);

}  // namespace cradle
