#pragma once

// The page that ranks the crib's cutters for each cut of a job.

#include "summaries/render/report.h"
#include "workflows/crib/crib_choice.h"

namespace cradle {

/// Puts the ranking before the summary's own pages, and under the JSON key `crib`.
void add_crib_ranking(Report& summary_sheet, const CribChoice& choice);

/// Says which cutter to buy for each cut that no cutter of the crib will do.
Diagnostics cutters_to_buy(const CribChoice& choice);

}  // namespace cradle
