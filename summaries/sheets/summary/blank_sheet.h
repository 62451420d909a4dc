#pragma once

// The dimension sheet of the two blanks, and the parts of it that other sheets show.

#include "jobs/job.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The dimension sheet, with the blank drawing.
Report blank_sheet(const Job& job, const Blank& blank);

/// The dimensions as one list, each with a label that stands alone: "Face angle, pinion".
PrintedColumn blank_dimensions(const Job& job, const Blank& blank);

/// Lists the top lands and slot widths at the toe, the middle and the heel.
Table widths_table(std::string title, const ToothWidths& pinion, const ToothWidths& gear, Units units);

/// Warns of an estimated top land that is too narrow, and of a slot that closes.
Diagnostics blank_warnings(const Blank& blank, Units units);

/// The taper's name, or "as given" where the job has both angles.
std::string taper_in_words(const Design& design);

}  // namespace cradle
