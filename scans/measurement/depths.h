#pragma once

// Measures the root, the fillets and the face cone of a scanned part, and finds its broken teeth.

#include <optional>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

/// A deviation that runs straight from toe to heel, over all the teeth.
struct AlongFace {
  Length toe;
  Length heel;

  [[nodiscard]] Length middle() const { return (toe + heel) / 2.0; }
  /// The deviation at the end that is further out, with its sign.
  [[nodiscard]] Length worst() const { return std::abs(in_mm(toe)) > std::abs(in_mm(heel)) ? toe : heel; }
};

/// The deviations of the surfaces below and above the flanks, from the design as its cutters leave it. They
/// are along the normal, and positive for excess metal. Each is empty if the scan shows too little of its
/// surface.
struct Depths {
  std::optional<AlongFace> root;
  BySide<std::optional<AlongFace>> fillets;
  std::optional<AlongFace> face_cone;
  /// This is positive for a deeper slot. It does not depend on where the part is placed along its axis.
  std::optional<AlongFace> whole_depth_error;
  /// The design's whole depth at the heel.
  Length design_whole_depth;
};

/// `sample` is a shuffled sample in the part frame.
Depths measure_depths(const FlankMap& map, const std::vector<Vec3>& sample, Length spray);

/// Finds the teeth, counted from 0, that show a surface where their core should be.
std::vector<int> broken_teeth(const FlankMap& map, const std::vector<Vec3>& sample);

}  // namespace cradle
