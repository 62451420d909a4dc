#pragma once

// The figures that show a measured part's deviations.

#include <string>

#include "scans/defects/defect.h"
#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// Prints a deviation with its sign and no unit, or "none".
std::string deviation_text(const std::optional<Length>& deviation);

/// Draws the colour map of a mean flank, with its grid's numbers and its teeth's defects on it.
Figure deviation_map(std::string caption, const FlankErrors& flank, Length scale,
                     const std::vector<Defect>& defects = {});
/// Draws a colour map with one tile for each node of the grid.
Figure deviation_map(std::string caption, const InspectedGrid& grid, Length scale);
Figure colour_legend(Length scale, Length tolerance);

/// Draws the grid in oblique view over the design's flank, as a gear-measuring machine plots it.
Figure grid_diagram(std::string caption, const InspectedGrid& grid, Length scale);

/// Lists the grid's numbers, for the formats that have no figures.
Table deviation_table(std::string title, const InspectedGrid& grid);

/// Draws a bar for each tooth. A tooth with no value gets a cross.
Figure tooth_chart(std::string caption, const std::vector<std::optional<Length>>& values);

/// Draws a small colour map for each tooth, in as many figures as the pages need.
std::vector<Figure> tooth_maps(const std::string& caption, const FlankErrors& flank, Length scale,
                               const std::vector<Defect>& defects);

}  // namespace cradle
