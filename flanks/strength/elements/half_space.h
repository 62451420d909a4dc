#pragma once

// Influence coefficients for an elastic half-space. By Boussinesq's solution, a force F sinks the surface at
// a distance r by F (1 - ν²) / (π E r). The functions here give the mean of 1 / (π r) over a spread force,
// which is that deflection for each unit of F (1 - ν²) / E.

#include <array>
#include <vector>

#include "core/vector.h"

namespace cradle {

/// A short piece of a line of contact. The pressure across it is a half ellipse.
struct ContactStrip {
  Vec3 centre;
  double length = 0;
  double half_width = 0;
};

/// The matrix of mean deflections along each strip's middle line, caused by a force on each strip of the same
/// row.
Eigen::MatrixXd strip_flattening(const std::vector<ContactStrip>& strips);

/// A small flat piece of a surface under an even pressure.
struct SurfaceCell {
  /// The point at which the cell's deflection is taken.
  Vec3 point;
  std::array<Vec3, 4> corners;
};

/// The matrix of deflections at each cell's point, caused by a force on each cell.
Eigen::MatrixXd cell_flattening(const std::vector<SurfaceCell>& cells);

}  // namespace cradle
