#pragma once

#include <string>
#include <vector>

#include "summaries/render/report.h"

namespace cradle {

/// A value exactly as a stored sheet prints it, direction word and all.
struct PrintedValue {
  /// The heading that it stands under, such as "Cutter".
  std::string group;
  std::string label;
  std::string value;
};

/// One column of a sheet: a cut, or a member of the blank.
struct PrintedColumn {
  std::string title;
  std::vector<PrintedValue> values;
  /// What follows a cut's dials on its page: the checks of the first part, and notes.
  std::vector<Block> remarks;
};

/// What the setter dials in, cut by cut.
std::vector<PrintedColumn> cuts_on(const Report& summary_sheet);
std::vector<PrintedColumn> dimensions_on(const Report& blank_sheet);

struct PrintedChange {
  std::string column;
  std::string label;
  /// Empty where the value is new, or is gone.
  std::string before;
  std::string after;
};

std::vector<PrintedChange> changes_between(const std::vector<PrintedColumn>& before,
                                           const std::vector<PrintedColumn>& after);

}  // namespace cradle
