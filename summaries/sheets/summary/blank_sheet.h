#pragma once

#include "jobs/job.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The dimension sheet, with the blank drawing.
Report blank_sheet(const Job& job, const Blank& blank);

/// The dimensions as one list, each with a label that stands alone: "Face angle, pinion".
PrintedColumn blank_dimensions(const Job& job, const Blank& blank);

/// Top lands and slot widths, from toe to heel.
Table widths_table(std::string title, const ToothWidths& pinion, const ToothWidths& gear, Units units);

/// What is wrong with the estimated top lands and slots, if anything.
std::vector<std::string> blank_warnings(const Blank& blank, Units units);

/// The taper's name, or "as given" where the job has both angles.
std::string taper_in_words(const Design& design);

}  // namespace cradle
