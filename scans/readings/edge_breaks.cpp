#include "scans/readings/edge_breaks.h"

#include <algorithm>
#include <array>

namespace cradle {

EdgeBreaks measure_edge_breaks(const FlankMap& map, const std::vector<FormSample>& samples,
                               const FlankForm& form, double scatter, const EdgeBreaks& allowed) {
  constexpr int kStrips = 8;
  constexpr int kFewestInStrip = 8;
  struct Strip {
    int points = 0;
    int fallen = 0;
  };
  constexpr std::array kEdges{&EdgeBreaks::tip, &EdgeBreaks::toe, &EdgeBreaks::heel};
  std::array<std::array<Strip, kStrips>, kEdges.size()> strips{};

  const double fall = std::max(2.5 * scatter, 8 * kMicron);
  const auto half_width = static_cast<float>(map.member().face.half_width());
  for (const FormSample& at : samples) {
    if (!allowed.covers(map, at.u, at.v)) continue;
    const Eigen::Array3f shares((1 - at.v) * map.half_depth(at.u) / allowed.tip,
                                (1 + at.u) * half_width / allowed.toe,
                                (1 - at.u) * half_width / allowed.heel);
    int edge = 0;
    const float share = shares.minCoeff(&edge);
    Strip& strip = strips[edge][std::clamp(static_cast<int>(share * kStrips), 0, kStrips - 1)];
    ++strip.points;
    strip.fallen += at.value - form.at(at.tooth, at.u, at.v) < -fall ? 1 : 0;
  }

  EdgeBreaks found;
  for (std::size_t edge = 0; edge < kEdges.size(); ++edge) {
    for (int index = 0; index < kStrips; ++index) {
      const Strip& strip = strips[edge][index];
      if (strip.points >= kFewestInStrip && 2 * strip.fallen > strip.points)
        found.*kEdges[edge] = allowed.*kEdges[edge] * (index + 1) / kStrips;
    }
  }
  return found;
}

}  // namespace cradle
