#pragma once

#include <optional>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

/// A point at the bottom of a slot, against the space that the mate's tip sweeps there.
struct SlotHit {
  /// The flank whose fillet is nearer, and the tooth that has it.
  Side side = Side::concave;
  int tooth = 0;
  /// From 0. A slot has the number of the tooth at its greater angle.
  int slot = 0;
  /// Round the bottom of the slot, from -1 to 1 the way of growing angle.
  float round = 0;
  /// How far the point stands into that space, in millimetres. A sound fillet lies outside it.
  float reach = 0;
  /// 1 where the edge of the space is as steep as a flank, and 0 over the root.
  float steepness = 0;
};

/// The space that the mate's tip sweeps below a member's flanks, as it rolls on either side of the slot.
///
/// In each section of the slot it is tabled by its distance from a pole in the middle of the slot, so that a
/// point of a fillet or the root is judged with no search.
class TipSweep {
 public:
  /// It is not `known` if the members do not mesh.
  TipSweep(const GearSet& set, const FlankMap& map);

  [[nodiscard]] bool is_known() const { return !edges_.empty(); }
  /// Points from this v down to `lowest_v` are at the bottom of a slot, unless they are on a flank.
  [[nodiscard]] float highest_v() const { return pole_v_; }
  [[nodiscard]] float lowest_v() const { return lowest_v_; }
  /// About the millimetres round the bottom of a slot.
  [[nodiscard]] double girth() const { return girth_; }

  [[nodiscard]] SlotHit hit(const ToothPlace& place) const;

 private:
  static constexpr int kColumns = 161;
  static constexpr int kSections = 21;
  static constexpr int kRays = 33;

  /// The millimetres from the pole, square to the tooth and downward. `slot` counts whole pitches.
  [[nodiscard]] Eigen::Vector2f from_pole(const ToothPlace& place, float& slot) const;
  /// The path of one edge of the mate's tip, in each section.
  [[nodiscard]] std::vector<std::vector<Vec2>> paths_of_tip(const GearSet& set, const FlankMap& map,
                                                            Side side) const;

  int teeth_;
  float pitch_;
  /// The flank at the greater angle of a slot.
  Side rising_side_;
  float pole_v_ = 0;
  float lowest_v_ = 0;
  double girth_ = 0;
  /// For each column: the pole's angle, and the millimetres for a radian and for a unit of v.
  std::vector<Eigen::Array3f> poles_;
  /// For each section and ray: the distance to the edge of the space, as the sum of its two parts; the travel
  /// square to that edge for each unit of it; and the edge's steepness.
  std::vector<Eigen::Array3f> edges_;
};

}  // namespace cradle
