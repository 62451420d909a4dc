#pragma once

#include "jobs/job.h"
#include "summaries/render/report.h"

namespace cradle {

Json blank_json(const Blank& blank);

/// The dimension sheet, with the blank drawing.
Report blank_sheet(const Job& job, const Blank& blank);

/// Top lands and slot widths, from toe to heel.
Table widths_table(std::string title, const ToothWidths& pinion, const ToothWidths& gear, Units units);

/// What is wrong with the estimated top lands and slots, if anything.
std::vector<std::string> blank_warnings(const Blank& blank, Units units);

}  // namespace cradle
