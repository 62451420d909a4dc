#include "scans/measurement/against_target.h"

namespace cradle {

void count_from_target(const FlankMap& map, Comparison& comparison) {
  const FlankOffset& target = comparison.options.target;
  if (!target.is_given()) return;
  for (const Side side : kSides) {
    FlankErrors& flank = comparison.flanks[side];
    const auto recount = [&](InspectedGrid& grid) {
      for (std::size_t node = 0; node < grid.size(); ++node) {
        if (auto& deviation = grid[node].deviation) *deviation -= mm(target.at(side, node));
      }
    };
    recount(flank.grid);
    for (ToothFlank& tooth : flank.teeth) recount(tooth.grid);
    measure_shape(map, side, flank);

    for (int patch = 0; patch < std::ssize(flank.map); ++patch) {
      if (auto& deviation = flank.map[patch]) *deviation -= mm(target.at(side, middle_of_patch(patch)));
    }
  }
  if (comparison.has_thickness) comparison.thickness_error -= target.thickness;
  for (std::optional<Length>& error : comparison.tooth_thickness_errors) {
    if (error) *error -= target.thickness;
  }
}

}  // namespace cradle
