#pragma once

#include <vector>

#include "core/vector.h"

namespace cradle {

/// Smooths noisy readings over the unit square by local linear regression: the value at a place is that of
/// the plane through the readings about it.
class SmoothField {
 public:
  struct Reading {
    Vec2 place;
    double value = 0;
  };

  /// The neighbourhood is at least three cells by three, and grows until it has `enough` readings.
  SmoothField(const std::vector<Reading>& readings, int columns, int rows, int enough);

  /// The smoothed value at a place. It is zero if there are no readings at all.
  [[nodiscard]] double at(const Vec2& place) const;
  /// Whether there is a reading in the place's cell or in one beside it.
  [[nodiscard]] bool covers(const Vec2& place) const { return about(place, 1)(0, 0) > 0.5; }

 private:
  /// The sums of (1, x, y) times (1, x, y, value).
  using Sums = Eigen::Matrix<double, 3, 4>;

  [[nodiscard]] Eigen::Vector2i cell_of(const Vec2& place) const;
  [[nodiscard]] Sums about(const Vec2& place, int cells) const;

  int columns_, rows_, enough_;
  /// A summed-area table: each corner of the cells has the sums over all the cells before it in both x and y.
  std::vector<Sums> before_;
};

}  // namespace cradle
