#include "flanks/strength/elements/polynomials.h"

#include <array>
#include <cmath>
#include <utility>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

Quadrature gauss_points(int count) {
  Quadrature rule;
  const auto degree = static_cast<unsigned>(count);
  for (int i = 0; i < count; ++i) {
    double x = -cos(kPi * (i + 0.75) / (count + 0.5));
    double slope = 0;
    for (int step = 0; step < 6; ++step) {
      slope = count * (std::legendre(degree - 1, x) - x * std::legendre(degree, x)) / (1 - x * x);
      x -= std::legendre(degree, x) / slope;
    }
    rule.points.push_back(x);
    rule.weights.push_back(2 / ((1 - x * x) * square(slope)));
  }
  return rule;
}

Quadrature lobatto_points(int count) {
  Quadrature rule;
  const auto degree = static_cast<unsigned>(count - 1);
  for (int i = 0; i < count; ++i) {
    double x = -cos(kPi * i / degree);
    for (int step = 0; step < 8; ++step)
      x -= (x - std::legendre(degree - 1, x) / std::legendre(degree, x)) / count;
    rule.points.push_back(x);
    rule.weights.push_back(2 / (degree * count * square(std::legendre(degree, x))));
  }
  return rule;
}

void legendre_values(double x, Eigen::Ref<Eigen::VectorXd> values) {
  // The three-term recurrence of the scaled polynomials, with its factors worked out once.
  static const std::array<Vec2, kMostLegendreValues> factors = [] {
    std::array<Vec2, kMostLegendreValues> all;
    const auto step = [](double degree) { return degree / std::sqrt(std::abs(4 * degree * degree - 1)); };
    for (int degree = 0; degree < kMostLegendreValues; ++degree)
      all.at(degree) = Vec2(1, step(degree)) / step(degree + 1);
    return all;
  }();
  double before = 0;
  double here = std::sqrt(0.5);
  for (int degree = 0; degree < values.size(); ++degree) {
    values[degree] = here;
    before = std::exchange(here, factors.at(degree)[0] * x * here - factors.at(degree)[1] * before);
  }
}

Interpolation interpolation(const std::vector<double>& nodes, const std::vector<double>& places) {
  const auto columns = static_cast<Eigen::Index>(nodes.size());
  const auto rows = static_cast<Eigen::Index>(places.size());
  Interpolation found{Eigen::MatrixXd::Ones(rows, columns), Eigen::MatrixXd::Zero(rows, columns)};
  for (Eigen::Index row = 0; row < rows; ++row) {
    for (Eigen::Index node = 0; node < columns; ++node) {
      for (Eigen::Index other = 0; other < columns; ++other) {
        if (other == node) continue;
        const double span = nodes[node] - nodes[other];
        const double factor = (places[row] - nodes[other]) / span;
        found.slope(row, node) = found.slope(row, node) * factor + found.value(row, node) / span;
        found.value(row, node) *= factor;
      }
    }
  }
  return found;
}

Interpolation along_elements(int elements, const std::vector<double>& places) {
  const Interpolation one = interpolation({-1, 0, 1}, places);
  const Eigen::Index rows = one.value.rows();
  const Eigen::MatrixXd none = Eigen::MatrixXd::Zero(elements * rows, 2 * elements + 1);
  Interpolation all{none, none};
  for (int element = 0; element < elements; ++element) {
    all.value.block(element * rows, 2 * element, rows, 3) = one.value;
    all.slope.block(element * rows, 2 * element, rows, 3) = one.slope;
  }
  return all;
}

}  // namespace cradle
