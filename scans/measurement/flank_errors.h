#pragma once

// The errors of one flank of a part: its deviations on the standard grid, its shape, and the pitch of its
// teeth.

#include <optional>
#include <vector>

#include "scans/measurement/limits.h"
#include "scans/readings/flank_readings.h"

namespace cradle {

/// One node of the standard grid. Its deviation is along the normal and positive for excess metal, with the
/// flank turned about its axis until the grid's centre reads zero.
struct GridNode {
  FacePlace place;
  Section section;
  /// Empty where the scan has no data.
  std::optional<Length> deviation;
  /// One standard deviation, from the scatter of the points alone.
  Length uncertainty;
  std::size_t points = 0;
  /// The node lies on a chamfer or a rounding that is allowed, and has no deviation.
  bool is_on_edge_break = false;
  /// The node lies on a defect that every tooth has. Its deviation is judged, but moves no dial.
  bool is_on_defect = false;
};

/// All that an inspection knows of each node of the standard grid, row by row.
using InspectedGrid = std::vector<GridNode>;
/// The share of the nodes that have data, among those that are not on an edge break.
double coverage_of(const InspectedGrid& grid);
DeviationGrid deviations_of(const InspectedGrid& grid);
/// Gives each node its value in `deviations`, or takes its deviation away where that has no data.
void set_deviations(InspectedGrid& grid, const DeviationGrid& deviations);

struct ToothFlank {
  InspectedGrid grid;
  /// The excess at the grid's centre, along the normal, before the flank is turned. Empty if too little of
  /// the flank was seen.
  std::optional<Length> excess;
  Length excess_uncertainty;
  /// The excess at the place where the ball that measures runout touches the flank.
  Length excess_under_ball;
  /// How far the flank lies ahead of its true place, in the direction of growing angle, as an arc at the
  /// centre's radius. The mean over the teeth is zero.
  std::optional<Length> place_error;
  /// This flank's place error less that of the tooth before.
  std::optional<Length> pitch_error;
};

/// One flank, averaged over the teeth and tooth by tooth.
struct FlankErrors {
  InspectedGrid grid;
  /// The colour map: kPatchRows rows of kPatchColumns deviations, over u and v from -1 to 1.
  std::vector<std::optional<Length>> map;
  std::vector<ToothFlank> teeth;
  /// The mean excess of the teeth.
  Length excess;

  /// The errors of the angles are positive where the part's angle is greater than the design's.
  Angle spiral_angle;
  Angle pressure_angle;
  /// The errors of crowning are positive where the middle stands higher above the grid's edges than it
  /// should.
  Length length_crowning;
  Length profile_crowning;
  /// The deviations at the heel tip and the toe root, less the other two corners of the grid.
  Length twist;

  /// The largest pitch error, and the range of the place errors.
  std::optional<Length> single_pitch;
  std::optional<Length> cumulative_pitch;

  Length scatter;
  std::size_t points = 0;
  /// This count includes the strays, and the points near the edges that the form leaves out.
  std::size_t points_judged = 0;
  std::size_t points_within_tolerance = 0;
  std::size_t strays = 0;
  /// The smooth part of the readings. Empty for a table of deviations.
  FlankForm form;
};

/// Fills in the angles, crowning and twist from the mean grid.
void measure_shape(const FlankMap& map, Side side, FlankErrors& errors);

/// Leaves out the probed nodes that lie on a chamfer. Those are the nodes near an edge that lie too far below
/// the rest of the flank to be anything else.
void leave_out_broken_edges(const FlankMap& map, Side side, const PartLimits& limits, FlankErrors& errors);

/// Works out a flank's errors from its readings. `ball` is where the ball that measures runout touches it.
FlankErrors flank_errors(const FlankMap& map, Side side, const FlankReadings& readings, FacePlace ball);

}  // namespace cradle
