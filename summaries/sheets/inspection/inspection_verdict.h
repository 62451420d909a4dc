#pragma once

// The verdict at the top of an inspection sheet.

#include <vector>

#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// Lays out the verdict, the table of checks, what failed and where, and the warnings.
std::vector<Block> verdict_blocks(const Comparison& comparison);

/// What a reader must know about a check's limit.
struct LimitMarks {
  /// The limit was typed for this one inspection.
  bool is_typed = false;
  /// The limit is Cradle's own default.
  bool is_default = false;
  /// The value is nearer to the limit than the measurement's uncertainty.
  bool is_near = false;
};

/// Marks a row that starts with a check's label and ends with its result. The label gains † for a typed limit
/// or * for a default one, and the result gains ", near the limit".
Row with_limit_marks(Row row, LimitMarks marks);

}  // namespace cradle
