#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

/// Records where the scanner saw one surface of every tooth in its proper place, and which points stand apart
/// from it. The surface is a flank, or the bottom of a slot. It is laid out flat, with x from toe to heel, in
/// square cells of 8 by 8 dots.
class SurfaceRecord {
 public:
  static constexpr int kDots = 8;

  /// A cell's sums are whole numbers, so that the order of the points cannot change them.
  struct Cell {
    static constexpr float kOneMillimetre = 1e4F;

    /// One bit for each dot says whether it was seen.
    std::uint64_t seen = 0;
    std::uint32_t count = 0;
    std::uint32_t residuals = 0;

    [[nodiscard]] double mean() const {
      return static_cast<std::int32_t>(residuals) / kOneMillimetre / count;
    }
  };

  struct Dot {
    int x = 0;
    int y = 0;
  };

  /// Where a dot of a tooth is recorded: the index of its cell, and the number of its bit there.
  struct Address {
    int cell = 0;
    int bit = 0;
  };

  /// A point that is a stray, or else lies on a defect.
  struct Outlier {
    int tooth = 0;
    Dot dot;
    ToothPlace place;
    /// The point's distance in millimetres from the flank's smooth form or into the path of the mate's tip.
    float residual = 0;
  };

  SurfaceRecord() = default;
  /// The sizes are in millimetres. The cells are widened if there would be too many.
  SurfaceRecord(int teeth, double length, double width, double cell_side);

  /// `along` and `across` run from -1 to 1.
  [[nodiscard]] Dot dot_at(float along, float across) const {
    return {std::clamp(static_cast<int>((along + 1) * half_dots_x_), 0, columns_ * kDots - 1),
            std::clamp(static_cast<int>((across + 1) * half_dots_y_), 0, rows_ * kDots - 1)};
  }

  [[nodiscard]] Address address_of(int tooth, Dot dot) const {
    const auto x = static_cast<unsigned>(dot.x);
    const auto y = static_cast<unsigned>(dot.y);
    return {(tooth * columns_ + static_cast<int>(x / kDots)) * rows_ + static_cast<int>(y / kDots),
            static_cast<int>(x % kDots * kDots + y % kDots)};
  }

  void mark_seen(Address at) { cells_[at.cell].seen |= std::uint64_t{1} << at.bit; }
  void mark_seen(int tooth, Dot dot) { mark_seen(address_of(tooth, dot)); }

  /// Adds a point that is in its proper place. Its residual is in the units of `Cell::kOneMillimetre`.
  void add(Address at, std::int32_t residual) {
    Cell& cell = cells_[at.cell];
    cell.seen |= std::uint64_t{1} << at.bit;
    ++cell.count;
    cell.residuals += static_cast<std::uint32_t>(residual);
  }

  SurfaceRecord& operator+=(const SurfaceRecord& other);

  [[nodiscard]] int teeth() const { return teeth_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }
  /// A dot's sides in millimetres.
  [[nodiscard]] Vec2 dot_size() const { return dot_size_; }
  /// Where an outlier lies on the flattened surface, in millimetres.
  [[nodiscard]] Vec2 spot_of(const Outlier& point) const {
    return Vec2(point.dot.x, point.dot.y).cwiseProduct(dot_size_);
  }
  [[nodiscard]] const Cell& cell(int tooth, int column, int row) const {
    return cells_[index_of(tooth, column, row)];
  }
  [[nodiscard]] FacePlace middle_of(int column, int row) const {
    return {(2.0 * column + 1) / columns_ - 1, (2.0 * row + 1) / rows_ - 1};
  }
  [[nodiscard]] bool holds(Dot dot) const {
    return dot.x >= 0 && dot.y >= 0 && dot.x < columns_ * kDots && dot.y < rows_ * kDots;
  }
  [[nodiscard]] bool is_seen(int tooth, Dot dot) const {
    const Address at = address_of(tooth, dot);
    return (cells_[at.cell].seen >> at.bit & 1U) != 0;
  }

  /// The number of dots seen in a square millimetre where the scan has no hole. It is zero if nothing was
  /// seen.
  [[nodiscard]] double usual_density() const;

  std::vector<Outlier> outliers;

 private:
  [[nodiscard]] std::size_t index_of(int tooth, int column, int row) const {
    return (static_cast<std::size_t>(tooth) * columns_ + column) * rows_ + row;
  }

  int teeth_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  float half_dots_x_ = 0;
  float half_dots_y_ = 0;
  Vec2 dot_size_ = Vec2::Zero();
  std::vector<Cell> cells_;
};

}  // namespace cradle
