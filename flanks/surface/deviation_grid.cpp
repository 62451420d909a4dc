#include "flanks/surface/deviation_grid.h"

#include <algorithm>

namespace cradle {

DeviationGrid DeviationGrid::filled(double value) {
  DeviationGrid grid;
  grid.nodes_.fill(value);
  return grid;
}

double DeviationGrid::at(FacePlace place) const {
  constexpr double kSpan = GridSize{}.span;
  const double across = (place.u / kSpan + 1) / 2 * (kNodeColumns - 1);
  const double up = (place.v / kSpan + 1) / 2 * (kNodeRows - 1);
  const int column = std::clamp(static_cast<int>(across), 0, kNodeColumns - 2);
  const int row = std::clamp(static_cast<int>(up), 0, kNodeRows - 2);
  const auto along = [&](int in_row) {
    const int first = in_row * kNodeColumns + column;
    return std::lerp(nodes_[first], nodes_[first + 1], across - column);
  };
  return std::lerp(along(row), along(row + 1), up - row);
}

std::size_t DeviationGrid::lacking() const {
  return std::ranges::count_if(nodes_, [](double node) { return std::isnan(node); });
}

Length DeviationGrid::rms() const { return form_rms({this, 1}); }

Length DeviationGrid::worst() const {
  double worst = 0;
  for (const double node : nodes_) {
    if (std::abs(node) > std::abs(worst)) worst = node;
  }
  return mm(worst);
}

DeviationGrid& DeviationGrid::add_times(double times, const DeviationGrid& other) {
  for (int node = 0; node < kNodes; ++node) nodes_[node] += times * other[node];
  return *this;
}

Length form_rms(std::span<const DeviationGrid> form) {
  double sum = 0;
  int count = 0;
  for (const DeviationGrid& grid : form) {
    for (const double node : grid) {
      if (std::isnan(node)) continue;
      sum += node * node;
      ++count;
    }
  }
  return mm(count == 0 ? 0 : std::sqrt(sum / count));
}

Length worst_flank_rms(const CutForm& form) {
  Length worst;
  for (const DeviationGrid& grid : form) worst = std::max(worst, grid.rms());
  return worst;
}

std::size_t nodes_lacking(const CutForm& form) {
  std::size_t count = 0;
  for (const DeviationGrid& grid : form) count += grid.lacking();
  return count;
}

std::vector<double> all_nodes(const CutForm& form) {
  std::vector<double> nodes;
  nodes.reserve(node_count(form));
  for (const DeviationGrid& grid : form) nodes.insert(nodes.end(), grid.begin(), grid.end());
  return nodes;
}

}  // namespace cradle
