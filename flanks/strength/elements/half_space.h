#pragma once

#include <array>
#include <vector>

#include "core/vector.h"

namespace cradle {

// A force F on an elastic half-space sinks its surface, at a distance r, by F (1 - ν²) / (π E r). These give
// the mean of 1 / (π r) over a spread force, so they are that deflection for each unit of F (1 - ν²) / E.

/// A short piece of a line of contact. The pressure across it is a half ellipse.
struct ContactStrip {
  Vec3 centre;
  double length = 0;
  double half_width = 0;
};

/// Along each strip's middle line, from each strip of the same row.
Eigen::MatrixXd strip_flattening(const std::vector<ContactStrip>& strips);

/// A small flat piece of a surface under an even pressure.
struct SurfaceCell {
  /// Where its deflection is taken.
  Vec3 point;
  std::array<Vec3, 4> corners;
};

/// At each cell's point, from each cell.
Eigen::MatrixXd cell_flattening(const std::vector<SurfaceCell>& cells);

}  // namespace cradle
