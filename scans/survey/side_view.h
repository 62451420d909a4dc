#pragma once

// The coordinates in which an unknown part's flanks are described, and a flank as a polynomial over them.

#include "blanks/tooth_face.h"
#include "core/vector.h"

namespace cradle {

/// A frame for teeth whose cones are not yet known: x runs from about -1 at the toe to 1 at the heel, and y
/// from about -1 at the root to 1 at the tip. Its sizes are in millimetres.
struct SideView {
  Section centre;
  /// A unit vector toward the heel.
  Section along{1, 0};
  double half_length = 1;
  double half_depth = 1;

  [[nodiscard]] Vec2 place_of(Section section) const {
    const double z = section.z - centre.z;
    const double r = section.r - centre.r;
    return {(z * along.z + r * along.r) / half_length, (r * along.z - z * along.r) / half_depth};
  }
  [[nodiscard]] Section at(double x, double y) const {
    return {centre.z + x * half_length * along.z - y * half_depth * along.r,
            centre.r + x * half_length * along.r + y * half_depth * along.z};
  }
};

/// A flank's angle about the axis, as a polynomial of the fifth degree over a side view.
struct AngleSurface {
  static constexpr int kTerms = 21;
  /// The terms up to the third degree come first.
  static constexpr int kCubicTerms = 10;
  using Terms = Eigen::Matrix<double, kTerms, 1>;

  /// The terms at a place, and their slopes.
  struct Powers {
    explicit Powers(const Vec2& place);
    Terms value, by_x, by_y;
  };

  Terms coefficients = Terms::Zero();

  [[nodiscard]] double at(const Vec2& place) const { return Powers(place).value.dot(coefficients); }
};

inline AngleSurface::Powers::Powers(const Vec2& place) {
  // The powers of x and y have a zero in front, which gives the slope of a constant term.
  std::array<double, 7> x{0, 1};
  std::array<double, 7> y{0, 1};
  for (int power = 2; power < 7; ++power) {
    x[power] = x[power - 1] * place.x();
    y[power] = y[power - 1] * place.y();
  }
  int term = 0;
  for (int degree = 0; degree <= 5; ++degree) {
    for (int of_y = 0; of_y <= degree; ++of_y, ++term) {
      const int of_x = degree - of_y;
      value[term] = x[of_x + 1] * y[of_y + 1];
      by_x[term] = of_x * x[of_x] * y[of_y + 1];
      by_y[term] = of_y * x[of_x + 1] * y[of_y];
    }
  }
}

}  // namespace cradle
