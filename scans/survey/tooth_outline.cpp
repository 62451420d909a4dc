#include "scans/survey/tooth_outline.h"

#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kOutlinePoints = 50'000;

using OutlineLine = ToothOutline::Line;

/// How an edge is sought. Its points run along it by x, and outward by y in millimetres.
struct EdgeSearch {
  int stretches = 0;
  bool curved = false;
  /// The depth of the tooth, which is the scale of every window.
  double depth = 0;
  /// A void this wide ends the tooth.
  double gap = 0;
  /// The least and the most that the edge may slope, where that must be kept to.
  std::optional<std::pair<double, double>> slopes;
};

/// Slides a window up from the lowest of the levels, and returns the middle level of the last window that is
/// crowded.
std::optional<double> last_level(std::vector<double> levels, double window, const EdgeSearch& search) {
  if (levels.size() < 12) return std::nullopt;
  std::ranges::sort(levels);
  const auto crowd = static_cast<std::size_t>(std::max(4.0, 0.2 * levels.size() * window / search.depth));
  std::vector<std::span<const double>> windows;
  for (std::size_t from = 0, to = 0; to < levels.size(); ++to) {
    while (levels[from] < levels[to] - window) ++from;
    if (!windows.empty() && levels[to] > windows.back().back() + search.gap) break;
    if (to - from + 1 >= crowd) windows.emplace_back(&levels[from], to - from + 1);
  }
  if (windows.empty()) return std::nullopt;
  // Where strays are many, they make a thin haze beyond the crowd on a land.
  std::size_t most = 0;
  for (auto each = windows.rbegin();
       each != windows.rend() && each->back() > windows.back().back() - 0.15 * search.depth; ++each)
    most = std::max(most, each->size());
  while (4 * windows.back().size() < most) windows.pop_back();
  return windows.back()[windows.back().size() / 2];
}

/// Fits a line to the stretches' levels by IRLS, which leaves out those that a clamp or a hole has spoilt.
OutlineLine line_through(const std::vector<Vec2>& levels, const EdgeSearch& search) {
  std::vector<double> residuals;
  residuals.reserve(levels.size());
  for (const Vec2& level : levels) residuals.push_back(level.y());
  OutlineLine line{{median_of(residuals), 0, 0}};
  for (const double share : {0.3, 0.1, 0.03, 0.015}) {
    NormalEquations<3> sums;
    for (const Vec2& level : levels) {
      sums.add({1, level.x(), search.curved ? square(level.x()) : 0}, level.y(),
               soft_weight(level.y() - line.at(level.x()), share * search.depth));
    }
    line.terms = sums.solve();
  }
  for (std::size_t i = 0; i < levels.size(); ++i) residuals[i] = levels[i].y() - line.at(levels[i].x());
  line.scatter = spread_of(residuals);
  return line;
}

/// The largest set of the levels that lie on one straight line whose slope is from `least` to `most`.
std::vector<Vec2> levels_in_line(const std::vector<Vec2>& levels, double least, double most, double within) {
  std::vector<Vec2> best = {levels.front()};
  for (const Vec2& from : levels) {
    for (const Vec2& to : levels) {
      const double slope = (to.y() - from.y()) / (to.x() - from.x());
      if (!(slope >= least && slope <= most)) continue;
      std::vector<Vec2> on_it;
      std::ranges::copy_if(levels, std::back_inserter(on_it), [&](const Vec2& level) {
        return std::abs(level.y() - from.y() - slope * (level.x() - from.x())) < within;
      });
      if (on_it.size() > best.size()) best = std::move(on_it);
    }
  }
  return best;
}

/// Follows the edge at which the points stop, going outward. The points have x from -1 to 1.
std::optional<OutlineLine> outer_edge(const std::vector<Vec2>& points, const EdgeSearch& search) {
  OutlineLine edge;
  for (const double share : {0.06, 0.025, 0.01}) {
    std::vector<std::vector<double>> stretches(search.stretches);
    for (const Vec2& point : points) {
      const int stretch =
          std::min(static_cast<int>((point.x() + 1) / 2 * search.stretches), search.stretches - 1);
      stretches[stretch].push_back(point.y() - edge.at(point.x()));
    }
    std::vector<Vec2> levels;
    for (int i = 0; i < search.stretches; ++i) {
      if (const auto level = last_level(std::move(stretches[i]), share * search.depth, search))
        levels.emplace_back((2.0 * i + 1) / search.stretches - 1, *level);
    }
    if (2 * std::ssize(levels) <= search.stretches) return std::nullopt;
    if (search.slopes) {
      levels = levels_in_line(levels, search.slopes->first - edge.terms[1],
                              search.slopes->second - edge.terms[1], share * search.depth / 3);
    }
    const OutlineLine more = line_through(levels, search);
    edge = {edge.terms + more.terms, more.scatter};
  }
  return edge;
}

}  // namespace

std::optional<ToothOutline> outline_teeth(std::span<const Vec3> sample, const Pose& part_from_scan,
                                          const SideView& view, double reach) {
  std::vector<Vec2> places;
  for (const Vec3& point : sample) {
    const Vec2 place = view.place_of(section_of(part_from_scan * point));
    if (std::abs(place.x()) < 1.5 && std::abs(place.y()) < 3.5) places.push_back(place);
    if (places.size() == kOutlinePoints) break;
  }
  const double depth = 2 * view.half_depth;
  const double gap = std::max(0.12 * depth, std::min(1.2 * reach, 0.3 * depth));
  ToothOutline outline{view};

  constexpr double kSpan = 0.85;
  for (const double way : {1, -1}) {
    std::vector<Vec2> points;
    for (const Vec2& place : places) {
      if (std::abs(place.x()) < kSpan && way * place.y() > 0)
        points.emplace_back(place.x() / kSpan, way * place.y() * view.half_depth);
    }

    EdgeSearch search{.stretches = 12, .curved = way < 0, .depth = depth, .gap = gap};
    std::optional<OutlineLine> edge = outer_edge(points, search);
    // No root leans so far from the face cone. On a thin rim, the search has followed the body's own face.
    const double parallel = -outline.tip.terms[1] * view.half_depth * kSpan;
    const double most_lean = tan(15 * kDegree) * view.half_length * kSpan;
    if (edge && way < 0 && std::abs(edge->terms[1] - parallel) > most_lean) {
      search.curved = false;
      search.slopes = {parallel - most_lean, parallel + most_lean};
      edge = outer_edge(points, search);
    }
    if (!edge) return std::nullopt;
    OutlineLine& line = way > 0 ? outline.tip : outline.root;
    line = *edge;
    line.terms.array() *= way / view.half_depth / Eigen::Array3d(1, kSpan, square(kSpan));
  }

  constexpr double kEndsSpan = 0.22;
  for (const double way : {1, -1}) {
    std::vector<Vec2> points;
    for (const Vec2& place : places) {
      const double up = (place.y() - outline.root.at(way)) / (outline.tip.at(way) - outline.root.at(way));
      const double outward = way * place.x() * view.half_length;
      if (std::abs(up - ToothOutline::kEndsUp) < kEndsSpan && outward > 0.9 * view.half_length - 0.5 * depth)
        points.emplace_back((up - ToothOutline::kEndsUp) / kEndsSpan, outward);
    }
    const auto edge = outer_edge(points, {.stretches = 3, .depth = depth, .gap = gap});
    if (!edge) return std::nullopt;
    OutlineLine& line = way > 0 ? outline.heel : outline.toe;
    line.terms[0] = way * edge->at(0) / view.half_length;
    line.scatter = edge->scatter;
  }
  return outline;
}

}  // namespace cradle
