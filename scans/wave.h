#pragma once

#include <vector>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

/// What rises and falls two and three times in a turn, as quenching and chuck jaws leave a ring.
struct Wave {
  Eigen::Vector4d sizes = Eigen::Vector4d::Zero();

  /// `outward` is the unit direction of a radius.
  static Eigen::Vector4d terms(const Vec2& outward) {
    const double x = outward.x();
    const double y = outward.y();
    return {x * x - y * y, 2 * x * y, x * (x * x - 3 * y * y), y * (3 * x * x - y * y)};
  }
  [[nodiscard]] double at(const Vec2& outward) const { return sizes.dot(terms(outward)); }

  /// From the lowest to the highest.
  [[nodiscard]] Length range() const;
  /// Of a cylinder: its greatest diameter less its least.
  [[nodiscard]] Length ovality() const { return mm(4 * sizes.head<2>().norm()); }
};

/// Whether points in these directions leave no gap that could hide a wave.
bool goes_all_round(const std::vector<Vec2>& directions);

}  // namespace cradle
