#pragma once

#include <string>

#include "summaries/render/report.h"
#include "workflows/crib/crib_choice.h"

namespace cradle {

/// Puts the ranking before the summary's own pages, and under the JSON key `crib`.
void add_crib_ranking(Report& summary_sheet, const CribChoice& choice);

/// For each cut that has no cutter, a sentence with the one to buy.
std::vector<std::string> cutters_to_buy(const CribChoice& choice);

}  // namespace cradle
