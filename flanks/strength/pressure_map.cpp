#include "flanks/strength/pressure_map.h"

#include <algorithm>
#include <map>

namespace cradle {
namespace {

constexpr MarkGrid kPressureGrid{.columns = 97, .rows = 55};

/// Where a pair's line crosses one u.
struct LineCrossing {
  double v = 0;
  double half_width = 0;
  double square = 0;
};

/// Interpolates between the pair's strips. Empty for a u beyond them.
std::optional<LineCrossing> crossing_at(const LoadedPair& pair, double u) {
  const std::vector<LoadedStrip>& strips = pair.strips;
  const auto last = static_cast<double>(strips.size()) - 1;
  const double first_u = strips.front().point.place.u;
  const double place = last * (u - first_u) / (strips.back().point.place.u - first_u);
  if (std::abs(place - last / 2) > last / 2 + 0.501) return std::nullopt;
  const auto index = static_cast<std::size_t>(std::clamp(place, 0.0, last - 1));
  const LoadedStrip& from = strips[index];
  const LoadedStrip& to = strips[index + 1];
  const double share = std::clamp(place - static_cast<double>(index), 0.0, 1.0);
  return LineCrossing{std::lerp(from.point.place.v, to.point.place.v, share),
                      std::lerp(from.strip.half_width, to.strip.half_width, share) / from.point.across,
                      std::lerp(square(from.pressure), square(to.pressure), share)};
}

}  // namespace

PressureMap::PressureMap(const LoadedCycle& cycle)
    : squares_(kPressureGrid.columns * kPressureGrid.rows), peak_(cycle.peak) {
  std::map<int, const LoadedPair*> by_step;
  for (const LoadedPosition& position : cycle.positions) {
    for (const LoadedPair& pair : position.load.pairs) by_step[pair.step] = &pair;
  }
  for (int column = 0; column < kPressureGrid.columns; ++column) {
    std::optional<LineCrossing> before;
    for (const auto& [step, pair] : by_step) {
      const std::optional<LineCrossing> here = crossing_at(*pair, kPressureGrid.place(column, 0).u);
      for (int row = 0; here && row < kPressureGrid.rows; ++row) {
        const double v = kPressureGrid.place(column, row).v;
        double& greatest = squares_[row * kPressureGrid.columns + column];
        if (std::abs(v - here->v) < here->half_width)
          greatest = std::max(greatest, here->square * (1 - square((v - here->v) / here->half_width)));
        // The line sweeps over the places between two steps.
        if (before && (v - before->v) * (v - here->v) < 0)
          greatest = std::max(
              greatest, std::lerp(before->square, here->square, (v - before->v) / (here->v - before->v)));
      }
      before = here;
    }
  }
}

std::vector<std::vector<FacePlace>> PressureMap::outlines(double pressure) const {
  // Nothing is known past the last node that bears, so no outline is drawn quite at zero.
  const double level = pressure > 0 ? pressure : 0.1 * peak_.pressure;
  std::vector<MarkDepth> depths;
  depths.reserve(squares_.size());
  for (const double found : squares_) depths.push_back({found - square(level), 1});
  return mark_outlines(kPressureGrid, depths);
}

Pattern PressureMap::pattern(const ToothFace& gear_face, Side gear_side) const {
  Pattern pattern{.outlines = outlines(0), .centre = peak_.point.place};
  measure_mark(pattern, gear_face, gear_side);
  return pattern;
}

}  // namespace cradle
