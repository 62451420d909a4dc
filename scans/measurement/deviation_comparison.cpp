
#include "core/fitting/least_squares.h"
#include "flanks/contact/quadratic.h"
#include "scans/measurement/against_target.h"
#include "scans/measurement/deviation_table.h"
#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

const Message<FineLength> kGridCentreNotZero{"grid-centre-not-zero",
                                             "A grid's centre reads up to {}. Each flank was turned until "
                                             "its centre reads zero, so that reading is not judged.",
                                             "Give the probed points to have thickness and pitch measured."};
const Message<double> kDeviationsTooSmall{"deviations-too-small",
                                          "No deviation is above {:.2f} µm, and no cut part is that close.",
                                          "Check that they were measured, and are in micrometres."};

InspectedGrid empty_grid(const FlankMap& map) {
  InspectedGrid grid;
  for (const FacePlace& place : GridSize{}.places()) grid.push_back({place, map.member().face.at(place)});
  return grid;
}

/// Turns the flank until the centre reads zero. Raises `largest_centre` to the size of the centre's reading
/// before the turn.
InspectedGrid turned_to_zero(const FlankMap& map, Side side, const InspectedGrid& given,
                             Length& largest_centre) {
  InspectedGrid grid = empty_grid(map);
  std::vector<FacePlace> places;
  std::vector<double> values;
  for (int node = 0; node < kNodes; ++node) {
    if (const std::optional<Length>& deviation = given[node].deviation) {
      places.push_back(grid[node].place);
      values.push_back(in_mm(*deviation));
    }
  }
  const Length centre = given[kCentreNode].deviation.value_or(mm(fit_quadratic(places, values).constant));
  largest_centre = std::max(largest_centre, mm(std::abs(in_mm(centre))));
  for (int node = 0; node < kNodes; ++node) {
    const std::optional<Length>& deviation = given[node].deviation;
    const double lever = map.lever_share(grid[node].place, side);
    if (!deviation || lever == 0) continue;
    grid[node].deviation = node == kCentreNode ? mm(0) : *deviation - lever * centre;
    grid[node].uncertainty = given[node].uncertainty;
    grid[node].points = 1;
  }
  return grid;
}

InspectedGrid mean_of_teeth(const FlankMap& map, const std::vector<ToothFlank>& teeth) {
  InspectedGrid grid = empty_grid(map);
  for (int node = 0; node < kNodes; ++node) {
    std::vector<double> values;
    for (const ToothFlank& tooth : teeth) {
      if (const auto& deviation = tooth.grid[node].deviation) values.push_back(in_mm(*deviation));
    }
    grid[node].points = values.size();
    if (!values.empty()) grid[node].deviation = mm(mean_of(values));
  }
  return grid;
}

}  // namespace

Comparison compare_deviations(const DeviationTable& table, const GearSet& set, const FlankMap& map,
                              const CompareOptions& options) {
  const Member member = map.member().member;
  Comparison comparison{
      .member = member,
      .source = Comparison::Source::deviations,
      .options = options,
      .limits = limits_under(options, set.blank, member),
      .alignment = {.mode = AlignMode::none, .axis = Alignment::Axis::scan, .place = Alignment::Place::scan},
      .has_thickness = false,
      .tooth_thickness_errors = std::vector<std::optional<Length>>(map.teeth()),
      .scan_points = table.values};
  Length largest_centre;
  Length largest;
  for (const Side side : kSides) {
    FlankErrors& flank = comparison.flanks[side];
    flank.teeth.assign(map.teeth(), {empty_grid(map)});
    for (const auto& [tooth, given] : table.teeth[side])
      (tooth == 0 ? flank.grid : flank.teeth[tooth - 1].grid) =
          turned_to_zero(map, side, given, largest_centre);
    if (flank.grid.empty()) flank.grid = mean_of_teeth(map, flank.teeth);
    leave_out_broken_edges(map, side, comparison.limits, flank);
    largest = std::max(largest, mm(std::abs(in_mm(deviations_of(flank.grid).worst()))));
  }
  count_from_target(map, comparison);
  for (const Side side : kSides) {
    FlankErrors& flank = comparison.flanks[side];
    for (const GridNode& node : flank.grid) {
      flank.points_judged = flank.points += node.deviation ? 1 : 0;
      flank.points_within_tolerance +=
          node.deviation && comparison.limits.form.holds(*node.deviation) ? 1 : 0;
    }
  }
  if (in_um(largest_centre) > 5) comparison.warnings.push_back(kGridCentreNotZero(largest_centre));
  if (in_um(largest) < 0.5) comparison.warnings.push_back(kDeviationsTooSmall(in_um(largest)));
  judge_part(set.blank, comparison);
  return comparison;
}

}  // namespace cradle
