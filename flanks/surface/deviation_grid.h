#pragma once

// The deviations of a flank on the standard grid of 9 × 5 nodes, as an inspection gives them.

#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "blanks/tooth_face.h"

namespace cradle {

inline constexpr int kNodeColumns = GridSize{}.columns;
inline constexpr int kNodeRows = GridSize{}.rows;
inline constexpr int kNodes = kNodeColumns * kNodeRows;
inline constexpr int kCentreNode = kNodes / 2;

/// One flank's deviations in millimetres, row by row from the root's toe. A node with no data is NaN, so it
/// has none in a sum or a difference either. A default grid is zero everywhere.
class DeviationGrid {
 public:
  /// The grid with this value at every node.
  static DeviationGrid filled(double value);
  /// The grid that has `value_at(node)` at each node.
  template <typename ValueAt>
  static DeviationGrid of(const ValueAt& value_at) {
    DeviationGrid grid;
    for (int node = 0; node < kNodes; ++node) grid[node] = value_at(node);
    return grid;
  }

  double& operator[](std::size_t node) { return nodes_[node]; }
  double operator[](std::size_t node) const { return nodes_[node]; }
  [[nodiscard]] auto begin() const { return nodes_.begin(); }
  [[nodiscard]] auto end() const { return nodes_.end(); }
  [[nodiscard]] bool has(std::size_t node) const { return !std::isnan(nodes_[node]); }
  /// The deviation at any place, by bilinear interpolation between the nodes and extrapolation past the outer
  /// ones.
  [[nodiscard]] double at(FacePlace place) const;

  /// The number of nodes that have no data.
  [[nodiscard]] std::size_t lacking() const;
  /// The RMS over the nodes that have data, or zero if none has.
  [[nodiscard]] Length rms() const;
  /// The deviation of greatest size, with its sign, or zero if no node has data.
  [[nodiscard]] Length worst() const;

  DeviationGrid& add_times(double times, const DeviationGrid& other);
  bool operator==(const DeviationGrid&) const = default;

 private:
  std::array<double, kNodes> nodes_{};
};

/// The form of a set-up: one grid for each flank that it cuts, with each grid's centre at zero.
using CutForm = std::vector<DeviationGrid>;

/// The RMS over the nodes that have data, in all the grids together.
Length form_rms(std::span<const DeviationGrid> form);
/// The greatest RMS of any one flank.
Length worst_flank_rms(const CutForm& form);
inline std::size_t node_count(const CutForm& form) { return form.size() * kNodes; }
std::size_t nodes_lacking(const CutForm& form);
/// The nodes of every flank as one list, in the order in which a job file has them.
std::vector<double> all_nodes(const CutForm& form);

}  // namespace cradle
