#include "flanks/surface/flank_offset.h"

#include <algorithm>

namespace cradle {

double FlankOffset::at(Side side, FacePlace place) const {
  if (form[side].empty()) return 0;
  constexpr GridSize kGrid;
  const double across = (place.u / kGrid.span + 1) / 2 * (kGrid.columns - 1);
  const double up = (place.v / kGrid.span + 1) / 2 * (kGrid.rows - 1);
  const int column = std::clamp(static_cast<int>(across), 0, kGrid.columns - 2);
  const int row = std::clamp(static_cast<int>(up), 0, kGrid.rows - 2);
  const auto along = [&](int in_row) {
    const int first = in_row * kGrid.columns + column;
    return std::lerp(form[side][first], form[side][first + 1], across - column);
  };
  return std::lerp(along(row), along(row + 1), up - row);
}

FlankOffset FlankOffset::plus(double times, const FlankOffset& other) const {
  FlankOffset sum{.form = form, .thickness = thickness + times * other.thickness};
  for (const Side side : kSides) {
    if (times == 0 || other.form[side].empty()) continue;
    sum.form[side].resize(other.form[side].size());
    for (std::size_t node = 0; node < sum.form[side].size(); ++node)
      sum.form[side][node] += times * other.form[side][node];
  }
  return sum;
}

}  // namespace cradle
