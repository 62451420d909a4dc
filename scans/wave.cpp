#include "scans/wave.h"

#include <algorithm>
#include <array>

namespace cradle {

Length Wave::range() const {
  std::array<double, 360> values{};
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = at({cos(i * kDegree), sin(i * kDegree)});
  return mm(std::ranges::max(values) - std::ranges::min(values));
}

bool goes_all_round(const std::vector<Vec2>& directions) {
  std::array<std::size_t, 12> counts{};
  for (const Vec2& way : directions)
    ++counts[static_cast<std::size_t>((std::atan2(way.y(), way.x()) / kPi + 1) * 6) % counts.size()];
  return std::ranges::min(counts) >= std::max<std::size_t>(3, directions.size() / 60);
}

}  // namespace cradle
