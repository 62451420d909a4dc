#pragma once

// The outline, centre, size and bias of a contact pattern.

#include <vector>

#include "blanks/tooth_face.h"

namespace cradle {

/// The mark left on the gear's tooth by rolling the pair.
struct Pattern {
  /// Each outline is closed, and runs with the mark on its left. There are none for a mark that is too thin
  /// to draw, as along an edge.
  std::vector<std::vector<FacePlace>> outlines;
  FacePlace centre;
  /// The length is a share of the face width, and the width a share of the working depth.
  double length = 0;
  double width = 0;
  /// The lean of the mark's middle line from the root-to-tip direction. Positive is bias in: toward the heel
  /// at the tip on the gear's convex flank, and toward the toe at the tip on its concave flank.
  Angle bias;
};

/// Nodes over the gear's face, row by row. The pinion's tip sweeps a little below v = -1, so the rows start
/// lower.
struct MarkGrid {
  int columns = 0;
  int rows = 0;

  [[nodiscard]] FacePlace place(int column, int row) const {
    return {2.0 * column / (columns - 1) - 1, 1 - 2.25 * (rows - 1 - row) / (rows - 1)};
  }
};

/// How far a node lies within the mark, by its gap and by the flanks' edges. It is marked if both are
/// positive.
struct MarkDepth {
  double by_gap = -1;
  double by_edge = -1;

  [[nodiscard]] bool marked() const { return by_gap > 0 && by_edge > 0; }
};

/// Traces the outlines of the marked nodes by marching squares.
std::vector<std::vector<FacePlace>> mark_outlines(const MarkGrid& grid, const std::vector<MarkDepth>& depths);

/// Sets the centre, size and bias from the outlines' moments of area.
void measure_mark(Pattern& pattern, const ToothFace& face, Side gear_side);

}  // namespace cradle
