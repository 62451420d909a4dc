#pragma once

#include <optional>
#include <vector>

#include "scans/measurement/limits.h"
#include "scans/readings/flank_readings.h"

namespace cradle {

/// A deviation is along the normal and positive for excess metal, with the flank turned about its axis
/// until the grid's centre reads zero.
struct GridNode {
  FacePlace place;
  Section section;
  /// Empty where the scan has no data.
  std::optional<Length> deviation;
  /// One standard deviation, from the scatter of the points alone.
  Length uncertainty;
  std::size_t points = 0;
  /// It lies on a chamfer or a rounding that is allowed, and has no deviation.
  bool is_on_edge_break = false;
  /// It lies on a defect that every tooth has. Its deviation is judged, but moves no dial.
  bool is_on_defect = false;
};

/// The standard grid, row by row.
using DeviationGrid = std::vector<GridNode>;
/// The share of the nodes that have data, among those that are not on an edge break.
double coverage_of(const DeviationGrid& grid);
Length rms_of(const DeviationGrid& grid);
/// The deviation of greatest size, with its sign.
Length worst_of(const DeviationGrid& grid);

struct ToothFlank {
  DeviationGrid grid;
  /// The excess at the grid's centre, along the normal, before the flank is turned. Empty if too little of
  /// the flank was seen.
  std::optional<Length> excess;
  Length excess_uncertainty;
  /// The same where a ball touches it.
  Length excess_under_ball;
  /// How far the flank lies ahead of its place, the way of growing angle, as an arc at the centre's radius.
  /// The mean over the teeth is zero.
  std::optional<Length> place_error;
  /// Its place error less that of the tooth before.
  std::optional<Length> pitch_error;
};

/// One flank, averaged over the teeth and tooth by tooth.
struct FlankErrors {
  DeviationGrid grid;
  /// kPatchRows rows of kPatchColumns deviations, over u and v from -1 to 1.
  std::vector<std::optional<Length>> map;
  std::vector<ToothFlank> teeth;
  /// The mean of the teeth's.
  Length excess;

  /// Positive where the part's angle is the greater.
  Angle spiral_angle;
  Angle pressure_angle;
  /// Positive where the middle stands higher above the grid's edges than it should.
  Length length_crowning;
  Length profile_crowning;
  /// The heel tip and the toe root, less the other two corners of the grid.
  Length twist;

  /// The largest pitch error, and the range of the place errors.
  std::optional<Length> single_pitch;
  std::optional<Length> cumulative_pitch;

  Length scatter;
  std::size_t points = 0;
  /// With the strays, and the points near the edges that the form leaves out.
  std::size_t points_judged = 0;
  std::size_t points_within_tolerance = 0;
  std::size_t strays = 0;
  /// The smooth part of the readings. Empty for a table of deviations.
  FlankForm form;
};

/// Fills in the angles, crowning and twist from the mean grid.
void measure_shape(const FlankMap& map, Side side, FlankErrors& errors);

/// For a flank that was probed at its nodes: leaves out those that may lie on a chamfer, and are too low
/// beside the rest for anything else.
void leave_out_broken_edges(const FlankMap& map, Side side, const PartLimits& limits, FlankErrors& errors);

FlankErrors flank_errors(const FlankMap& map, Side side, const FlankReadings& readings, FacePlace ball);

}  // namespace cradle
