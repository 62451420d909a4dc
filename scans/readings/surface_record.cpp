#include "scans/readings/surface_record.h"

#include <bit>
#include <cmath>

#include "scans/robust.h"

namespace cradle {

SurfaceRecord::SurfaceRecord(int teeth, double length, double width, double cell_side) : teeth_(teeth) {
  constexpr double kMostCells = 150'000;
  const double side = std::max(cell_side, std::sqrt(teeth * length * width / kMostCells));
  columns_ = static_cast<int>(std::ceil(length / side));
  rows_ = static_cast<int>(std::ceil(width / side));
  half_dots_x_ = static_cast<float>(columns_ * kDots) / 2;
  half_dots_y_ = static_cast<float>(rows_ * kDots) / 2;
  dot_size_ = Vec2(length / columns_, width / rows_) / kDots;
  cells_.resize(index_of(teeth, 0, 0));
}

SurfaceRecord& SurfaceRecord::operator+=(const SurfaceRecord& other) {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    cells_[i].seen |= other.cells_[i].seen;
    cells_[i].count += other.cells_[i].count;
    cells_[i].residuals += other.cells_[i].residuals;
  }
  outliers.insert(outliers.end(), other.outliers.begin(), other.outliers.end());
  return *this;
}

double SurfaceRecord::usual_density() const {
  // Strips from root to tip, a few cells wide, have enough points even in a thin scan.
  const int strip = std::min(columns_, 3);
  std::vector<double> densities;
  for (int tooth = 0; tooth < teeth_; ++tooth) {
    for (int first = 0; first + strip <= columns_; first += strip) {
      int dots = 0;
      for (std::size_t i = index_of(tooth, first, 0); i < index_of(tooth, first + strip, 0); ++i)
        dots += std::popcount(cells_[i].seen);
      if (dots > 3) densities.push_back(dots / (strip * rows_ * kDots * kDots * dot_size_.prod()));
    }
  }
  return quantile_of(std::move(densities), 0.6);
}

}  // namespace cradle
