#pragma once

// An inspection's result as JSON and as CSV rows.

#include "summaries/render/report.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// The length in micrometres to three decimals, or null if there is none.
Json micrometres_json(const std::optional<Length>& length);
Json offset_json(const FlankOffset& offset);
Json limits_json(const PartLimits& limits);
Json deviation_grid_json(const InspectedGrid& grid);

Json inspection_data(const Job& job, const Inspection& inspection);

/// The CSV has a heading, and then a row for each node of the mean flanks and of every tooth.
std::vector<Row> inspection_records(const Comparison& comparison);

/// Each tooth's thickness error, or none where the thickness was not measured from a datum.
std::vector<std::optional<Length>> tooth_thicknesses_shown(const Comparison& comparison);

}  // namespace cradle
