#include "flanks/solids/polygon_fill.h"

#include <algorithm>
#include <numeric>

namespace cradle {
namespace {

double twice_area(const Vec2& a, const Vec2& b, const Vec2& c) {
  return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
}

/// A half-edge mesh. Half-edge 3t + k leaves corner k of triangle t.
class Triangulation {
 public:
  Triangulation(std::vector<Vec2> outline, double spacing)
      : points_(std::move(outline)), flat_(1e-7 * spacing * spacing) {}

  /// Triangulates the outline by ear clipping. False if no ear is left to clip, as when the outline crosses
  /// itself.
  bool clip_ears() {
    std::vector<int> ring(points_.size());
    std::iota(ring.begin(), ring.end(), 0);
    // The half-edge, if any, across the side of the ring that leaves each point.
    std::vector<int> across(points_.size(), -1);
    for (std::size_t at = 0, tried_in_vain = 0; ring.size() >= 3; ++at) {
      at %= ring.size();
      const int a = ring[(at + ring.size() - 1) % ring.size()];
      const int b = ring[at];
      const int c = ring[(at + 1) % ring.size()];
      const auto blocks = [&](int other) {
        return other != a && other != b && other != c && area(c, a, other) > -flat_ &&
               area(a, b, other) > -flat_ && area(b, c, other) > -flat_;
      };
      if (area(a, b, c) < flat_ || std::ranges::any_of(ring, blocks)) {
        if (++tried_in_vain > 2 * ring.size()) return false;
        continue;
      }
      const int edge = add_triangle();
      set(edge, {a, b, c}, {across[a], across[b], ring.size() == 3 ? across[c] : -1});
      across[a] = edge + 2;
      ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(at));
      tried_in_vain = 0;
    }
    suspects_.resize(corner_.size());
    std::iota(suspects_.begin(), suspects_.end(), 0);
    flip_suspects();
    return true;
  }

  /// Splits inner edges, the longest first so that the points spread evenly.
  void refine(double longest) {
    double limit = longest;
    for (std::size_t edge = 0; edge < corner_.size(); ++edge) {
      while (limit < length(static_cast<int>(edge))) limit *= 1.3;
    }
    for (bool finished = false; !finished; limit = std::max(longest, limit / 1.3)) {
      finished = limit <= longest;
      for (int edge = 0; edge < static_cast<int>(corner_.size()); ++edge) {
        if (twin_[edge] >= 0 && length(edge) > limit) split(edge);
      }
    }
  }

  PolygonFill result() && {
    PolygonFill fill{std::move(midpoints_), {}};
    for (std::size_t edge = 0; edge < corner_.size(); edge += 3)
      fill.triangles.push_back({corner_[edge], corner_[edge + 1], corner_[edge + 2]});
    return fill;
  }

 private:
  /// The two triangles on an edge from a to b: abc and bad, and the half-edges outside their four sides.
  struct Quad {
    int first, second, a, b, c, d, bc, ca, ad, db;
  };

  static int next(int edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  [[nodiscard]] double area(int a, int b, int c) const {
    return twice_area(points_[a], points_[b], points_[c]);
  }
  [[nodiscard]] double length(int edge) const {
    return (points_[corner_[edge]] - points_[corner_[next(edge)]]).norm();
  }

  [[nodiscard]] Quad quad_on(int edge) const {
    const int twin = twin_[edge];
    return {edge - edge % 3,           twin - twin % 3,           corner_[edge],     corner_[twin],
            corner_[next(next(edge))], corner_[next(next(twin))], twin_[next(edge)], twin_[next(next(edge))],
            twin_[next(twin)],         twin_[next(next(twin))]};
  }

  int add_triangle() {
    corner_.insert(corner_.end(), 3, -1);
    twin_.insert(twin_.end(), 3, -1);
    return static_cast<int>(corner_.size()) - 3;
  }

  void set(int first, const std::array<int, 3>& corners, const std::array<int, 3>& twins) {
    for (int k = 0; k < 3; ++k) {
      corner_[first + k] = corners[k];
      twin_[first + k] = twins[k];
      if (twins[k] >= 0) twin_[twins[k]] = first + k;
    }
  }

  /// Lawson's algorithm: flips each suspect edge that is not locally Delaunay, and then suspects its
  /// neighbours.
  void flip_suspects() {
    while (!suspects_.empty()) {
      const int edge = suspects_.back();
      suspects_.pop_back();
      if (twin_[edge] < 0) continue;
      const Quad q = quad_on(edge);
      const auto spread = [&](int apex) {
        return (points_[q.a] - points_[apex]).dot(points_[q.b] - points_[apex]);
      };
      // The edge must flip if the two angles that face it add up to more than 180°. The sine of their sum is
      // then negative.
      const double left = area(q.a, q.b, q.c) * spread(q.d);
      const double right = area(q.b, q.a, q.d) * spread(q.c);
      if (left + right >= -1e-6 * (std::abs(left) + std::abs(right)) - flat_ * flat_) continue;
      if (area(q.c, q.a, q.d) < flat_ || area(q.d, q.b, q.c) < flat_) continue;
      set(q.first, {q.c, q.a, q.d}, {q.ca, q.ad, q.second + 2});
      set(q.second, {q.d, q.b, q.c}, {q.db, q.bc, q.first + 2});
      suspects_.insert(suspects_.end(), {q.first, q.first + 1, q.second, q.second + 1});
    }
  }

  void split(int edge) {
    const Quad q = quad_on(edge);
    const int middle = static_cast<int>(points_.size());
    const Vec2 halfway = (points_[q.a] + points_[q.b]) / 2;
    points_.push_back(halfway);
    midpoints_.push_back({q.a, q.b});
    const int third = add_triangle();
    const int fourth = add_triangle();
    set(q.first, {q.b, q.c, middle}, {q.bc, q.second + 2, fourth + 1});
    set(q.second, {q.c, q.a, middle}, {q.ca, third + 2, q.first + 1});
    set(third, {q.a, q.d, middle}, {q.ad, fourth + 2, q.second + 1});
    set(fourth, {q.d, q.b, middle}, {q.db, q.first + 2, third + 1});
    suspects_ = {q.first, q.second, third, fourth};
    flip_suspects();
  }

  std::vector<Vec2> points_;
  /// Twice the area below which three points count as in line.
  double flat_;
  std::vector<int> corner_, twin_, suspects_;
  std::vector<std::array<int, 2>> midpoints_;
};

}  // namespace

PolygonFill fill_polygon(std::vector<Vec2> outline, double spacing) {
  double longest_side = 0;
  double shortest_side = spacing;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const double side = (outline[i] - outline[(i + 1) % outline.size()]).norm();
    longest_side = std::max(longest_side, side);
    shortest_side = std::min(shortest_side, side);
  }
  Triangulation triangulation(std::move(outline), shortest_side);
  if (!triangulation.clip_ears()) return {};
  triangulation.refine(std::max(1.6 * spacing, 1.1 * longest_side));
  return std::move(triangulation).result();
}

}  // namespace cradle
