#include "flanks/contact/pattern.h"

#include <algorithm>
#include <map>

namespace cradle {
namespace {

constexpr int kPatternColumns = 33;
/// The pinion's tip sweeps a little below v = -1, so the rows start lower.
constexpr int kPatternRows = 19;

FacePlace pattern_place(int column, int row) {
  return {2.0 * column / (kPatternColumns - 1) - 1, 1 - 0.125 * (kPatternRows - 1 - row)};
}

/// How far a node lies within the mark, by its gap and by the flanks' edges. It is marked if both are
/// positive.
struct MarkDepth {
  double by_gap = -1;
  double by_edge = -1;

  [[nodiscard]] bool marked() const { return by_gap > 0 && by_edge > 0; }
};

/// The gear's toe, heel and tip are the grid's own border, so they are left out.
double inner_margin(const FlankPair& pair, const Touch& touch) {
  const auto margins = pair.margins(touch);
  return *std::min_element(margins.begin() + static_cast<int>(Edge::gear_fillet), margins.end());
}

/// Marching squares. A crossing is named by its marked node and its unmarked one.
std::vector<std::vector<FacePlace>> mark_outlines(const std::vector<MarkDepth>& depths) {
  using Node = std::pair<int, int>;
  using Crossing = std::pair<Node, Node>;
  const auto depth_at = [&](Node node) -> const MarkDepth* {
    const auto [column, row] = node;
    if (column < 0 || column >= kPatternColumns || row < 0 || row >= kPatternRows) return nullptr;
    return &depths[row * kPatternColumns + column];
  };
  const auto marked = [&](Node node) { return depth_at(node) != nullptr && depth_at(node)->marked(); };
  std::map<Crossing, Crossing> following;
  for (int row = -1; row < kPatternRows; ++row) {
    for (int column = -1; column < kPatternColumns; ++column) {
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
    const FacePlace from = pattern_place(crossing.first.first, crossing.first.second);
    const FacePlace to = pattern_place(crossing.second.first, crossing.second.second);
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

/// Sets the centre, size and bias from the outlines' moments of area.
void measure_mark(Pattern& pattern, const ToothFace& face, Side gear_side) {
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

}  // namespace

PassingGrid::PassingGrid(const FlankPair& pair) : pair_(pair), nodes_(kPatternColumns * kPatternRows) {
  for (int row = 0; row < kPatternRows; ++row) {
    const Touch* near = nullptr;
    for (int column = 0; column < kPatternColumns; ++column) {
      std::optional<Touch>& node = nodes_[row * kPatternColumns + column];
      node = pair.passing(pattern_place(column, row), near);
      near = node ? &*node : nullptr;
    }
  }
}

std::vector<Touch> PassingGrid::on_both_flanks() const {
  std::vector<Touch> touches;
  touches.reserve(nodes_.size());
  for (const auto& node : nodes_) {
    if (node && inner_margin(pair_, *node) >= 0) touches.push_back(*node);
  }
  return touches;
}

Pattern PassingGrid::pattern(const MotionCurve& curve, Side gear_side) const {
  std::vector<MarkDepth> depths(nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const std::optional<Touch>& node = nodes_[i];
    if (!node) continue;
    const double gap = (node->lag - curve.carried_lag(node->pinion_angle)) * std::abs(node->gear.lever());
    depths[i] = {1 - gap / in_mm(kCompoundThickness), inner_margin(pair_, *node)};
  }
  Pattern pattern{.outlines = mark_outlines(depths), .centre = curve.peak().place};
  measure_mark(pattern, pair_.gear_face(), gear_side);
  return pattern;
}

}  // namespace cradle
