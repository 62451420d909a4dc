#pragma once

// The table of a member's flanks, which every scanned point is measured against.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "flanks/surface/cut_member.h"
#include "scans/point_blocks.h"

namespace cradle {

/// A point in the part frame, given by its place on the tooth face and its angle about the axis.
struct ToothPlace {
  float u = 0;
  float v = 0;
  float angle = 0;
};

/// The flank nearest a point.
struct FlankHit {
  Side side = Side::concave;
  /// Teeth are counted from 0, in the order of growing angle.
  int tooth = 0;
  /// The turn from the flank to the point, positive for excess metal.
  float residual = 0;
  /// The travel along the normal for each radian of that turn.
  float lever = 0;
  /// The turn from the nearest flank of the other side. It is NaN beside that flank's fillet.
  float other_residual = 0;

  [[nodiscard]] float distance() const { return residual * lever; }
};

/// A block of points.
struct PointBlock {
  PerPoint<float> x, y, z;
};

/// The places of a block of points.
struct PlaceBlock {
  PerPoint<float> u, v, angle;

  [[nodiscard]] ToothPlace operator[](std::size_t i) const { return {u[i], v[i], angle[i]}; }
};

/// The flanks nearest a block of points. The values mean something only for the points that are `found`.
struct HitBlock {
  PerPoint<int> side, tooth;
  PerPoint<float> residual, lever, other_residual;
  Marks found;

  [[nodiscard]] FlankHit operator[](std::size_t i) const {
    return {static_cast<Side>(side[i]), tooth[i], residual[i], lever[i], other_residual[i]};
  }
};

/// A box of u and v on the tooth face, which is symmetric in u.
struct FaceBounds {
  float highest_u = 0;
  float lowest_v = 0;
  float highest_v = 0;

  [[nodiscard]] bool hold(float u, float v) const {
    return all_hold(std::abs(u) < highest_u, v > lowest_v, v < highest_v);
  }
};

/// A member's flanks, tabled so that a point's deviation takes a few nanoseconds and no search.
///
/// A flank is a smooth angle over the tooth face, and every tooth repeats it. So a point's distance from the
/// nearest flank is the difference of their angles, less whole pitches, times the lever. The table is read by
/// bilinear interpolation, and stays within 0.5 µm of the exact flank.
class FlankMap {
 public:
  /// The form is read only within these bounds, since edges are often chamfered and a scanner rounds them.
  static constexpr float kUsedU = 0.95F;
  static constexpr float kUsedV = 0.93F;
  static constexpr FaceBounds kUsed{kUsedU, -kUsedV, kUsedV};
  /// Adding and subtracting this rounds a float to a whole number.
  static constexpr float kRounder = 12582912;

  explicit FlankMap(const CutMember& member);

  [[nodiscard]] const CutMember& member() const { return member_; }
  [[nodiscard]] int teeth() const { return member_.blank.teeth; }
  /// The mean normal module, which is the scale of everything about a tooth.
  [[nodiscard]] double module() const { return module_; }
  [[nodiscard]] double outside_radius() const { return in_mm(member_.blank.outside_diameter) / 2; }
  [[nodiscard]] double facing(Side side) const { return facing_[side]; }
  /// The size of the flank's lever at the grid's centre.
  [[nodiscard]] double centre_lever(Side side) const {
    return std::abs(member_.flanks[side].middle().lever());
  }

  [[nodiscard, gnu::always_inline]] ToothPlace place_of(float x, float y, float z) const {
    const ToothPlace place = place_in_section(z, radius_of(x, y));
    return {place.u, place.v, quick_angle(tangent_from_diagonal(x, y), x, y)};
  }
  [[nodiscard]] ToothPlace place_of(const Vec3& point) const {
    return place_of(static_cast<float>(point.x()), static_cast<float>(point.y()),
                    static_cast<float>(point.z()));
  }

  /// Finds the places of a block of points, and marks those within the bounds. The others are given zero
  /// for u and v, so that no index is wild. If no point is within the bounds, the angles are not found.
  Marks places_of(const PointBlock& points, FaceBounds bounds, PlaceBlock& places) const;

  static bool within_edges(const ToothPlace& place) { return kUsed.hold(place.u, place.v); }

  /// The flank nearest a point, where its form is read. Empty off the face, at its edges, in fillets and
  /// undercut, and beside the ridge where Toprem begins.
  [[nodiscard, gnu::always_inline]] std::optional<FlankHit> nearest(const ToothPlace& place) const {
    if (!within_edges(place)) return std::nullopt;
    const std::optional<FlankHit> hit = nearest_anywhere(place);
    return hit && is_clear_for_form(place, hit->side) ? hit : std::nullopt;
  }

  /// Whether a place within the edges is clear of the flank's foot and of Toprem's ridge.
  [[nodiscard, gnu::always_inline]] bool is_clear_for_form(const ToothPlace& place, Side side) const {
    return !is_at_foot(place, side) && !is_past_ridge(place, side);
  }

  /// Whether a place is so low that a fillet or an undercut that is cut a little high could reach it. Such a
  /// place must not be read as a flank error.
  [[nodiscard, gnu::always_inline]] bool is_at_foot(const ToothPlace& place, Side side) const {
    return place.v < highest_foot_ && place.v < feet_[side][column_of(place.u)];
  }

  /// Whether a place lies across Toprem's ridge from its node. A change of depth moves Toprem's relief and
  /// not the flank, so a node of the grid must be read only from points on its own side of the ridge between
  /// them.
  [[nodiscard, gnu::always_inline]] bool is_past_ridge(const ToothPlace& place, Side side) const {
    if (ridges_[side].empty()) return false;
    const Ridge& ridge = ridges_[side][column_of(place.u)];
    return place.v > ridge.left_out_from && place.v < ridge.left_out_to;
  }

  /// The v below which Toprem relieves the flank, or -1.
  [[nodiscard]] float top_of_relief(float u, Side side) const {
    return ridges_[side].empty() ? -1 : ridges_[side][column_of(u)].v;
  }

  /// The highest v at which a fillet ends, or -1.
  [[nodiscard]] float highest_foot() const { return highest_foot_; }
  /// Half the depth of the tooth face at u, which is the millimetres in one unit of v.
  [[nodiscard]] float half_depth(float u) const { return middle_half_depth_ + u * half_depth_rise_; }
  /// The angle of this flank of the slot at angle zero. It is NaN in the fillet.
  [[nodiscard]] float angle_at(const ToothPlace& place, Side side) const {
    return entry_at(place)[static_cast<int>(side)];
  }

  /// The nearest flank, right out to its edges. For a place just past them the flank is extrapolated. Empty
  /// in fillets and undercut.
  [[nodiscard]] std::optional<FlankHit> nearest_anywhere(const ToothPlace& place) const;
  /// Does the same for the marked places of a block. A place above `highest_v` is taken to be at that height.
  [[nodiscard]] HitBlock nearest_anywhere(const PlaceBlock& places, Marks marks, float highest_v) const;

  /// The tooth or slot, from 0 to below `teeth`, that a whole number of pitches comes to. It has no branch.
  [[nodiscard]] static int within_turn(float pitches, float teeth) {
    const float turns = ((pitches + 0.5F) * (1 / teeth) - 0.5F + kRounder) - kRounder;
    return static_cast<int>(pitches - turns * teeth);
  }

  /// The size of the flank's lever at a place. It is zero where the flank has folded away in undercut.
  [[nodiscard]] double lever_at(FacePlace place, Side side) const {
    const float lever =
        entry_at({static_cast<float>(place.u), static_cast<float>(place.v)})[2 + static_cast<int>(side)];
    return std::isnan(lever) ? 0 : lever;
  }

  /// The lever at a place as a share of the lever at the grid's centre. A reading times this is a deviation.
  [[nodiscard]] double lever_share(FacePlace place, Side side) const {
    return lever_at(place, side) / centre_lever(side);
  }

  /// The flank's normal, which points out of the metal and is right to a degree or two. `place` must be the
  /// place of `point`, and must have a hit on this side.
  [[nodiscard]] Vec3 normal(const Vec3& point, const ToothPlace& place, Side side) const;

  /// The tooth that a place is in or after, and where it lies across it: from 0 at one flank to 1 at the
  /// other, and past 1 over the slot. That share is NaN in the fillets.
  [[nodiscard]] std::pair<int, double> across_tooth(ToothPlace place) const;

 private:
  static constexpr int kExactColumns = 21;
  static constexpr int kColumnsBetween = 8;
  static constexpr int kColumns = (kExactColumns - 1) * kColumnsBetween + 1;
  static constexpr int kRows = 97;
  static constexpr double kRowHeight = 2.0 / (kRows - 1);

  /// The concave and convex flanks' angles, then their levers. An angle is NaN in the fillet.
  using Entry = Eigen::Array4f;

  /// Where Toprem's relief begins in one column, and the band of v beside it that is not read for the form.
  struct Ridge {
    float v = -1;
    float left_out_from = 0;
    float left_out_to = 0;
  };

  [[gnu::always_inline]] static int column_of(float u) {
    return std::clamp(static_cast<int>((u + 1) * ((kColumns - 1) / 2.0F)), 0, kColumns - 1);
  }

  struct Linear {
    float constant = 0, per_z = 0, per_r = 0;
    [[nodiscard]] float at(float z, float r) const { return constant + per_z * z + per_r * r; }
  };

  [[gnu::always_inline]] static float radius_of(float x, float y) { return std::sqrt(x * x + y * y); }
  [[nodiscard, gnu::always_inline]] ToothPlace place_in_section(float z, float r) const {
    return {u_.at(z, r), above_middle_.at(z, r) / half_depth_.at(z, r)};
  }

  /// The tangent of the angle from the diagonal of a point's quadrant.
  [[gnu::always_inline]] static float tangent_from_diagonal(float x, float y) {
    return (std::abs(y) - std::abs(x)) / (std::abs(y) + std::abs(x) + 1e-20F);
  }

  /// Gives atan2 from that tangent to within 3e-7, by the series of Abramowitz and Stegun 4.4.49.
  [[gnu::always_inline]] static float quick_angle(float tangent, float x, float y) {
    const float t2 = tangent * tangent;
    const float high =
        0.1065626393F +
        t2 * (-0.0752896400F + t2 * (0.0429096138F + t2 * (-0.0161657367F + t2 * 0.0028662257F)));
    const float series = 1 + t2 * (-0.3333314528F + t2 * (0.1999355085F + t2 * (-0.1420889944F + t2 * high)));
    constexpr auto kEighthTurn = static_cast<float>(kPi / 4);
    const float from_y_axis = kEighthTurn - tangent * series;
    return std::copysign(2 * kEighthTurn - std::copysign(from_y_axis, x), y);
  }

  /// A place in the table: the entry below it and toward the toe, and the shares of a step from there.
  struct TablePlace {
    int corner = 0;
    float across = 0;
    float up = 0;
  };

  [[gnu::always_inline]] static TablePlace table_place(float u, float v) {
    const float across = (u + 1) * ((kColumns - 1) / 2.0F);
    const float up = (v + 1) * ((kRows - 1) / 2.0F);
    const int column = std::clamp(static_cast<int>(across), 0, kColumns - 2);
    const int row = std::clamp(static_cast<int>(up), 0, kRows - 2);
    return {row * kColumns + column, across - column, up - row};
  }

  [[gnu::always_inline]] static Entry interpolated(const Entry* table, TablePlace at) {
    const Entry* corner = table + at.corner;
    const Entry below = corner[0] + at.across * (corner[1] - corner[0]);
    const Entry above = corner[kColumns] + at.across * (corner[kColumns + 1] - corner[kColumns]);
    return below + at.up * (above - below);
  }

  [[nodiscard, gnu::always_inline]] Entry entry_at(const ToothPlace& place) const {
    return interpolated(table_.data(), table_place(place.u, place.v));
  }

  /// The flank nearest an angle, given the table's entry for its place. It has no branch. The hit's tooth is
  /// left for `tooth_at` to find from `pitches`, which is NaN if there is no hit.
  [[nodiscard]] FlankHit nearest_by(float angle, const Entry& entry, float& pitches) const;
  /// The tooth that is a whole number of pitches round, or -1 for NaN.
  [[nodiscard]] int tooth_at(float pitches) const;

  /// Enters the surface that one edge of the blade cuts into the table. An edge that `relieves` is entered
  /// only where it takes more metal. Returns the highest v at which a fillet ends.
  float table_edge(Side side, const Flank& flank, bool relieves);
  void table_ridge(Side side);

  CutMember member_;
  double module_;
  float pitch_, per_pitch_;
  BySide<float> facing_;
  Linear u_, above_middle_, half_depth_;
  std::vector<Entry> table_;
  float middle_half_depth_ = 0, half_depth_rise_ = 0;
  float highest_foot_ = -1;
  /// The v at which the fillet ends in each column, with a margin added.
  BySide<std::array<float, kColumns>> feet_{};
  /// The ridge in each column. Empty for a flank with no Toprem.
  BySide<std::vector<Ridge>> ridges_;
  /// The normals at the exact columns, as radial, tangential and axial components.
  BySide<std::vector<Eigen::Vector3f>> normals_;
};

}  // namespace cradle
