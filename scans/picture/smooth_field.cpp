#include "scans/picture/smooth_field.h"

#include <algorithm>

namespace cradle {

SmoothField::SmoothField(const std::vector<Reading>& readings, int columns, int rows, int enough)
    : columns_(columns), rows_(rows), enough_(enough), before_((columns + 1) * (rows + 1), Sums::Zero()) {
  const int stride = columns + 1;
  for (const auto& [place, value] : readings) {
    const Eigen::Vector2i cell = cell_of(place);
    before_[(cell.y() + 1) * stride + cell.x() + 1] +=
        Vec3(1, place.x(), place.y()) * Eigen::RowVector4d(1, place.x(), place.y(), value);
  }
  for (int row = 1; row <= rows; ++row) {
    for (int at = row * stride + 1; at < (row + 1) * stride; ++at)
      before_[at] += before_[at - 1] + before_[at - stride] - before_[at - stride - 1];
  }
}

Eigen::Vector2i SmoothField::cell_of(const Vec2& place) const {
  return {std::clamp(static_cast<int>(place.x() * columns_), 0, columns_ - 1),
          std::clamp(static_cast<int>(place.y() * rows_), 0, rows_ - 1)};
}

SmoothField::Sums SmoothField::about(const Vec2& place, int cells) const {
  const Eigen::Vector2i cell = cell_of(place);
  const int left = std::max(cell.x() - cells, 0);
  const int right = std::min(cell.x() + cells + 1, columns_);
  const int below = std::max(cell.y() - cells, 0) * (columns_ + 1);
  const int above = std::min(cell.y() + cells + 1, rows_) * (columns_ + 1);
  return before_[above + right] - before_[above + left] - before_[below + right] + before_[below + left];
}

double SmoothField::at(const Vec2& place) const {
  Sums sums = about(place, 1);
  for (int cells = 2; sums(0, 0) < enough_ && cells < columns_; ++cells) sums = about(place, cells);
  if (sums(0, 0) < 0.5) return 0;
  sums /= sums(0, 0);
  const Vec2 middle = sums.block<2, 1>(1, 0);
  Eigen::Matrix2d spread = sums.block<2, 2>(1, 1) - middle * middle.transpose();
  // Readings along one line give no slope across it.
  spread.diagonal() += 0.02 * Vec2(1.0 / columns_, 1.0 / rows_).cwiseAbs2();
  const Vec2 rise = sums.block<2, 1>(1, 3) - middle * sums(0, 3);
  const Vec2 slope = spread.inverse() * rise;
  return sums(0, 3) + slope.dot(place - middle);
}

}  // namespace cradle
