#pragma once

// The lobes of a ring gear that is out of round or out of flat.

#include <vector>

#include "core/units.h"
#include "core/vector.h"

namespace cradle {

/// The second and third harmonics of a turn, which quenching and chuck jaws leave in a ring.
struct Wave {
  Eigen::Vector4d sizes = Eigen::Vector4d::Zero();

  /// `outward` is the unit direction of a radius.
  static Eigen::Vector4d terms(const Vec2& outward) {
    const double x = outward.x();
    const double y = outward.y();
    return {x * x - y * y, 2 * x * y, x * (x * x - 3 * y * y), y * (3 * x * x - y * y)};
  }
  [[nodiscard]] double at(const Vec2& outward) const { return sizes.dot(terms(outward)); }

  /// The wave's height from its lowest point to its highest.
  [[nodiscard]] Length range() const;
  /// The greatest diameter less the least, for a cylinder that has this wave.
  [[nodiscard]] Length ovality() const { return mm(4 * sizes.head<2>().norm()); }
};

/// Whether points in these directions leave no gap that could hide a wave.
bool goes_all_round(const std::vector<Vec2>& directions);

}  // namespace cradle
