#pragma once

// The space at the bottom of a slot that must be free of metal, because the mate's tip passes through it.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

/// Where a point lies at the bottom of a slot.
struct SlotPlace {
  /// Slots are counted from 0. A slot has the number of the tooth at its greater angle.
  int slot = 0;
  /// The place round the bottom of the slot, from -1 to 1 in the direction of growing angle.
  float round = 0;
  /// The Manhattan distance from the pole in the middle of the slot: the millimetres across plus those down.
  float distance = 0;
};

/// Where the points of a block lie at the bottoms of their slots.
struct SlotBlock {
  PerPoint<int> slot;
  PerPoint<float> round, distance;

  [[nodiscard]] SlotPlace operator[](std::size_t i) const { return {slot[i], round[i], distance[i]}; }
};

/// Where a point at the bottom of a slot lies against the space that the mate's tip sweeps there.
struct SlotHit {
  /// The flank whose fillet is nearer, and the tooth that has it.
  Side side = Side::concave;
  int tooth = 0;
  /// How far the point stands into that space, in millimetres. A sound fillet lies outside it.
  float reach = 0;
  /// This is 1 where the edge of the space is as steep as a flank, and 0 over the root.
  float steepness = 0;
};

/// The space that the mate's tip sweeps below a member's flanks, as it rolls on either side of the slot.
///
/// In each section of the slot, the space's edge is tabled by its distance from a pole in the middle of the
/// slot, so that a point of a fillet or the root is judged with no search.
class TipSweep {
 public:
  /// A sweep that is not known. Probed points need no other, since they do not show the slots.
  TipSweep() = default;
  /// The sweep is not known if the members do not mesh.
  TipSweep(const GearSet& set, const FlankMap& map);

  [[nodiscard]] bool is_known() const { return !edges_.empty(); }
  /// Points from this v down to `lowest_v` are at the bottom of a slot, unless they are on a flank.
  [[nodiscard]] float highest_v() const { return pole_v_; }
  [[nodiscard]] float lowest_v() const { return lowest_v_; }
  /// The rough distance round the bottom of a slot, in millimetres.
  [[nodiscard]] double girth() const { return girth_; }

  /// The mate's tip comes nowhere below this v.
  [[nodiscard]] float deepest_v() const { return deepest_v_; }

  [[nodiscard]] SlotPlace slot_place(const ToothPlace& place) const;
  void slot_places(const PlaceBlock& places, SlotBlock& slots) const;

  [[nodiscard]] SlotHit hit(float u, const SlotPlace& place) const;

 private:
  static constexpr int kColumns = 161;
  static constexpr int kSections = 21;
  static constexpr int kRays = 33;

  /// The column of `poles_` that is toward the toe from u, and the share of a step from there.
  static std::pair<int, float> pole_column(float u);
  [[nodiscard]] Eigen::Array4f pole_at(std::pair<int, float> column) const;
  /// The millimetres from the pole, square to the tooth and downward. `slot` counts whole pitches.
  [[nodiscard]] std::pair<float, float> from_pole(const ToothPlace& place, const Eigen::Array4f& pole,
                                                  float& slot) const;
  [[nodiscard]] SlotPlace slot_place(const ToothPlace& place, const Eigen::Array4f& pole) const;
  /// The path of one edge of the mate's tip, in each section.
  [[nodiscard]] std::vector<std::vector<Vec2>> paths_of_tip(const GearSet& set, const FlankMap& map,
                                                            Side side) const;

  int teeth_ = 1;
  float pitch_ = 1;
  float per_pitch_ = 1 / pitch_;
  /// The flank at the greater angle of a slot.
  Side rising_side_ = Side::concave;
  float pole_v_ = 0;
  float lowest_v_ = 0;
  float deepest_v_ = 0;
  double girth_ = 0;
  /// Each column has the pole's angle, and the millimetres for a radian and for a unit of v.
  std::vector<Eigen::Array4f> poles_;
  /// Each section and ray has three numbers: the Manhattan distance to the edge of the space, the travel
  /// square to that edge for each unit of that distance, and the edge's steepness.
  std::vector<Eigen::Array4f> edges_;
};

}  // namespace cradle
