#include "flanks/contact/pattern.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr MarkGrid kPassingGrid{.columns = 33, .rows = 19};

/// How far a touch lies within the nearest edge. The gear's toe, heel and tip are the grid's own border, so
/// they are left out.
double inner_margin(const FlankPair& pair, const Touch& touch) {
  const auto margins = pair.margins(touch);
  return *std::min_element(margins.begin() + static_cast<int>(Edge::gear_fillet), margins.end());
}

}  // namespace

PassingGrid::PassingGrid(const FlankPair& pair)
    : pair_(pair), nodes_(kPassingGrid.columns * kPassingGrid.rows) {
  for (int row = 0; row < kPassingGrid.rows; ++row) {
    const Touch* near = nullptr;
    for (int column = 0; column < kPassingGrid.columns; ++column) {
      std::optional<Touch>& node = nodes_[row * kPassingGrid.columns + column];
      node = pair.passing(kPassingGrid.place(column, row), near);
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
  Pattern pattern{.outlines = mark_outlines(kPassingGrid, depths), .centre = curve.peak().place};
  measure_mark(pattern, pair_.gear_face(), gear_side);
  return pattern;
}

std::pair<double, double> PassingGrid::range_of(double Touch::*value, double margin) const {
  std::vector<double> within(nodes_.size(), NAN);
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (nodes_[i]) within[i] = std::ranges::min(pair_.margins(*nodes_[i])) - margin;
  }
  const auto columns = static_cast<std::size_t>(kPassingGrid.columns);
  std::pair range(HUGE_VAL, -HUGE_VAL);
  const auto include = [&](double found) {
    range = {std::min(range.first, found), std::max(range.second, found)};
  };
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (within[i] >= 0) include(*nodes_[i].*value);
    // The border runs between nodes, and an end of the range often lies on it.
    for (const std::size_t next : {(i + 1) % columns == 0 ? i : i + 1, i + columns}) {
      if (next < nodes_.size() && within[i] * within[next] < 0)
        include(std::lerp(*nodes_[i].*value, *nodes_[next].*value, within[i] / (within[i] - within[next])));
    }
  }
  return range;
}

double PassingGrid::least_lag(double margin) const { return range_of(&Touch::lag, margin).first; }

double PassingGrid::pitches_in_contact() const {
  const auto [first, last] = range_of(&Touch::pinion_angle, 0);
  return (last - first) / pair_.pinion_pitch();
}

bool PassingGrid::is_on_tooth() const {
  // The band along each edge is a tenth of the face, or of the depth.
  constexpr double kEdgeBand = 0.2;
  // A nearly conjugate pair has its lowest point anywhere. So an edge counts only if the gap opens from it so
  // fast that the mark would not reach the middle of the tooth.
  constexpr double kLeastProud = kEdgeBand * in_mm(kCompoundThickness);
  return (least_lag(kEdgeBand) - least_lag()) * pair_.gear_lever() < kLeastProud;
}

}  // namespace cradle
