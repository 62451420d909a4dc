#pragma once

// Quadrature rules and polynomial interpolation for the finite elements.

#include <Eigen/Core>
#include <vector>

namespace cradle {

/// Points from -1 to 1, with the weights that integrate over them.
struct Quadrature {
  std::vector<double> points;
  std::vector<double> weights;
};
/// The Gauss-Legendre rule. Its points are found by Newton's method.
Quadrature gauss_points(int count);
/// The Gauss-Lobatto rule, whose points include both ends.
Quadrature lobatto_points(int count);

inline constexpr int kMostLegendreValues = 16;

/// Legendre's polynomials of degree 0 and up, scaled so that each one's square integrates to 1.
void legendre_values(double x, Eigen::Ref<Eigen::VectorXd> values);

/// Lagrange interpolation as two matrices. They take the values at `nodes` to the value and the slope of the
/// polynomial through them, and have a row for each place.
struct Interpolation {
  Eigen::MatrixXd value;
  Eigen::MatrixXd slope;
};
Interpolation interpolation(const std::vector<double>& nodes, const std::vector<double>& places);

/// Interpolates along a row of second-order elements, at these places from -1 to 1 within each element.
Interpolation along_elements(int elements, const std::vector<double>& places);

}  // namespace cradle
