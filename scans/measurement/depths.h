#pragma once

#include <optional>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

/// A deviation that runs straight from toe to heel, over all the teeth.
struct AlongFace {
  Length toe;
  Length heel;

  [[nodiscard]] Length middle() const { return (toe + heel) / 2.0; }
  /// The end of greater size, with its sign.
  [[nodiscard]] Length worst() const { return std::abs(in_mm(toe)) > std::abs(in_mm(heel)) ? toe : heel; }
};

/// What lies below and above the flanks, against the design as its cutters leave it. Along the normal, plus
/// for excess metal. Each is empty where the scan shows too little of it.
struct Depths {
  std::optional<AlongFace> root;
  BySide<std::optional<AlongFace>> fillets;
  std::optional<AlongFace> face_cone;
  /// Plus for a deeper slot. It does not depend on where the part is placed along its axis.
  std::optional<AlongFace> whole_depth_error;
  /// At the heel.
  Length design_whole_depth;
};

/// `sample` is a shuffled sample in the part frame.
Depths measure_depths(const FlankMap& map, const std::vector<Vec3>& sample, Length spray);

/// The teeth, from 0, that show a surface where their core should be.
std::vector<int> broken_teeth(const FlankMap& map, const std::vector<Vec3>& sample);

}  // namespace cradle
