#include "flanks/contact/mark.h"

#include <algorithm>
#include <array>
#include <map>

namespace cradle {

std::vector<std::vector<FacePlace>> mark_outlines(const MarkGrid& grid,
                                                  const std::vector<MarkDepth>& depths) {
  // A crossing of the outline with the grid is named by its marked node and its unmarked one.
  using Node = std::pair<int, int>;
  using Crossing = std::pair<Node, Node>;
  const auto depth_at = [&](Node node) -> const MarkDepth* {
    const auto [column, row] = node;
    if (column < 0 || column >= grid.columns || row < 0 || row >= grid.rows) return nullptr;
    return &depths[row * grid.columns + column];
  };
  const auto marked = [&](Node node) { return depth_at(node) != nullptr && depth_at(node)->marked(); };
  std::map<Crossing, Crossing> following;
  for (int row = -1; row < grid.rows; ++row) {
    for (int column = -1; column < grid.columns; ++column) {
      const std::array<Node, 4> cell{
          {{column, row}, {column + 1, row}, {column + 1, row + 1}, {column, row + 1}}};
      for (std::size_t leaving = 0; leaving < 4; ++leaving) {
        if (!marked(cell[leaving]) || marked(cell[(leaving + 1) % 4])) continue;
        std::size_t entering = leaving + 2;
        while (!marked(cell[entering % 4])) ++entering;
        following[{cell[leaving], cell[(leaving + 1) % 4]}] = {cell[entering % 4], cell[(entering - 1) % 4]};
      }
    }
  }
  const auto place_of = [&](const Crossing& crossing) {
    const MarkDepth& in = *depth_at(crossing.first);
    const MarkDepth* out = depth_at(crossing.second);
    const auto reach = [](double inside, double outside) {
      return outside > 0 ? 1 : inside / (inside - outside);
    };
    const double share = out ? std::min(reach(in.by_gap, out->by_gap), reach(in.by_edge, out->by_edge)) : 0;
    const FacePlace from = grid.place(crossing.first.first, crossing.first.second);
    const FacePlace to = grid.place(crossing.second.first, crossing.second.second);
    return FacePlace{std::lerp(from.u, to.u, share), std::lerp(from.v, to.v, share)};
  };
  std::vector<std::vector<FacePlace>> outlines;
  while (!following.empty()) {
    std::vector<FacePlace>& outline = outlines.emplace_back();
    for (auto step = following.begin(); step != following.end();) {
      outline.push_back(place_of(step->first));
      const Crossing next = step->second;
      following.erase(step);
      step = following.find(next);
    }
  }
  return outlines;
}

void measure_mark(Pattern& pattern, const ToothFace& face, Side gear_side) {
  // The moments of area follow from the outlines by Green's theorem (the shoelace formula).
  double area = 0, u = 0, v = 0, uv = 0, vv = 0;
  FacePlace least{HUGE_VAL, HUGE_VAL};
  FacePlace most{-HUGE_VAL, -HUGE_VAL};
  for (const auto& outline : pattern.outlines) {
    FacePlace a = outline.back();
    for (const FacePlace& b : outline) {
      const double cross = a.u * b.v - b.u * a.v;
      area += cross / 2;
      u += cross * (a.u + b.u) / 6;
      v += cross * (a.v + b.v) / 6;
      uv += cross * (a.u * b.v + 2 * a.u * a.v + 2 * b.u * b.v + b.u * a.v) / 24;
      vv += cross * (a.v * a.v + a.v * b.v + b.v * b.v) / 12;
      least = {std::min(least.u, b.u), std::min(least.v, b.v)};
      most = {std::max(most.u, b.u), std::max(most.v, b.v)};
      a = b;
    }
  }
  if (area < 1e-6) {
    pattern.outlines.clear();
    return;
  }
  pattern.centre = {u / area, v / area};
  pattern.length = (most.u - least.u) / 2;
  pattern.width = (most.v - least.v) / 2;
  const double half_depth = face.tip_height(0) - face.height_of(FacePlace{0, 0});
  const double lean = std::atan2((uv - u * v / area) * face.half_width(), (vv - v * v / area) * half_depth);
  pattern.bias = radians(gear_side == Side::convex ? lean : -lean);
}

}  // namespace cradle
