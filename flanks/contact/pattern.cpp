#include "flanks/contact/pattern.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr MarkGrid kPassingGrid{.columns = 33, .rows = 19};

/// The gear's toe, heel and tip are the grid's own border, so they are left out.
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

}  // namespace cradle
