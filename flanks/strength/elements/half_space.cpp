#include "flanks/strength/elements/half_space.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/units.h"
#include "flanks/strength/elements/polynomials.h"

namespace cradle {
namespace {

/// 1/r integrated twice along a strip's middle line, from zero to `reach` half-widths, as a mean across the
/// strip. Its second differences are taken, so it is tabulated with its slope and read by cubic Hermite
/// interpolation.
double twice_along_strip(double reach) {
  // The table has 16 even steps to each doubling, so a reach's step is the leading bits of its number.
  constexpr int kBitsWithinStep = 48;
  constexpr auto kFirstStep = std::bit_cast<std::uint64_t>(0x1p-13) >> kBitsWithinStep;
  constexpr auto kSteps = (std::bit_cast<std::uint64_t>(0x1p16) >> kBitsWithinStep) - kFirstStep;
  static constexpr auto reach_at = [](std::uint64_t step) {
    return std::bit_cast<double>((kFirstStep + step) << kBitsWithinStep);
  };
  static const std::vector<Vec2> table = [] {
    const Quadrature rule = gauss_points(48);
    std::vector<Vec2> values(kSteps + 1, Vec2::Zero());
    for (std::uint64_t step = 0; step <= kSteps; ++step) {
      const double length = reach_at(step);
      for (std::size_t i = 0; i < rule.points.size(); ++i) {
        // The points crowd toward the middle, where the integral has its peak.
        const double share = (rule.points[i] + 1) / 2;
        const double across = sin(kPi / 2 * share * share * share);
        const double once = length * std::asinh(length / across);
        values[step] += 3 * square(share) * rule.weights[i] * (1 - square(across)) *
                        Vec2(once - square(length) / (std::hypot(length, across) + across), once / length);
      }
    }
    return values;
  }();
  if (!(std::abs(reach) >= reach_at(0))) return 0;
  const double within = std::min(std::abs(reach), reach_at(kSteps));
  const std::uint64_t step =
      std::min((std::bit_cast<std::uint64_t>(within) >> kBitsWithinStep) - kFirstStep, kSteps - 1);
  const double width = reach_at(step + 1) - reach_at(step);
  const double x = (within - reach_at(step)) / width;
  const Vec2& from = table[step];
  const Vec2& to = table[step + 1];
  const double rise = to[0] - from[0];
  return from[0] + x * rise + x * (1 - x) * ((1 - x) * (width * from[1] - rise) - x * (width * to[1] - rise));
}

/// The integral of 1/r over a flat cell, from a point in its plane.
double over_cell(const SurfaceCell& cell, const Vec3& normal, const Vec3& point) {
  double sum = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    const Vec3 from = cell.corners[i] - point;
    const Vec3 to = cell.corners[(i + 1) % 4] - point;
    const double side = (to - from).norm();
    const double ends = from.norm() + to.norm();
    sum += from.cross(to).dot(normal) / side * std::log((ends + side) / (ends - side));
  }
  return sum;
}

}  // namespace

Eigen::MatrixXd strip_flattening(const std::vector<ContactStrip>& strips) {
  const auto count = std::ssize(strips);
  Eigen::MatrixXd flattening(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const double own = strips[i].length;
    // Near strips are taken to lie in a straight row. Where the line turns a corner, their true distances
    // would not suit their lengths, and the pressures would swing.
    double between = -own;
    for (Eigen::Index j = i; j >= 0; between += strips[j--].length) {
      const double other = strips[j].length;
      const double width = (strips[i].half_width + strips[j].half_width) / 2;
      const auto twice = [&](double reach) { return twice_along_strip(reach / width); };
      const double mean = between > 3 * std::max({own, other, width})
                              ? 1 / std::sqrt((strips[i].centre - strips[j].centre).squaredNorm() +
                                              square(width) / 4 - own * other / 3)
                              : (twice(between + own + other) - twice(between + own) -
                                 twice(between + other) + twice(between)) *
                                    width / (own * other);
      flattening(i, j) = flattening(j, i) = mean / kPi;
    }
  }
  return flattening;
}

Eigen::MatrixXd cell_flattening(const std::vector<SurfaceCell>& cells) {
  const auto count = std::ssize(cells);
  Eigen::MatrixXd flattening(count, count);
  for (Eigen::Index j = 0; j < count; ++j) {
    const auto& corners = cells[j].corners;
    const Vec3 area = (corners[2] - corners[0]).cross(corners[3] - corners[1]) / 2;
    const Vec3 normal = area.normalized();
    const double near = 2 * std::max((corners[2] - corners[0]).norm(), (corners[3] - corners[1]).norm());
    for (Eigen::Index i = 0; i < count; ++i) {
      const double apart = (cells[i].point - cells[j].point).norm();
      flattening(i, j) =
          (apart > near ? 1 / apart : over_cell(cells[j], normal, cells[i].point) / area.norm()) / kPi;
    }
  }
  return flattening;
}

}  // namespace cradle
