#pragma once

// Finds where one pinion flank and one gear flank touch at a given turn of the pinion.

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "flanks/contact/assembly.h"
#include "flanks/surface/flank_deviation.h"

namespace cradle {

/// How a set is put together, and how its parts differ from the regenerated ones.
struct Mounting {
  AssemblyErrors errors;
  BySide<FlankDeviation> pinion;
  BySide<FlankDeviation> gear;
};

/// The borders of the two flanks. A flank ends toward the root where its fillet, undercut or Toprem begins.
enum class Edge {
  gear_toe,
  gear_heel,
  gear_tip,
  gear_fillet,
  pinion_toe,
  pinion_heel,
  pinion_tip,
  pinion_fillet
};
inline constexpr std::size_t kEdgeCount = 8;

/// The edge's name as it is written above, such as "pinion_tip".
std::string_view name_of(Edge edge);
/// What a sentence calls the edge, such as "pinion's tip".
std::string title_of(Edge edge);

/// `extended` carries both flanks on past their edges.
enum class Reach { real, extended };

/// One point of the gear's flank against the pinion's flank.
struct Touch {
  /// The pinion's angle in radians, which grows in the direction that it drives on this flank. Its zero is
  /// arbitrary.
  double pinion_angle = 0;
  /// How far the gear stands behind its steady turning when this point touches, in radians, up to a constant.
  /// The point with the least lag is the one in contact.
  double lag = 0;
  /// The point's place on the gear's face, and on the pinion's.
  FacePlace place;
  FacePlace pinion_place;
  /// Each member's point is in its own part frame.
  FlankPoint gear;
  FlankPoint pinion;
  /// The change of lag with u and v.
  Vec2 slope = Vec2::Zero();
  /// The edge that the contact rests on, if the flanks are not tangent.
  std::optional<Edge> edge;
};

/// A pinion flank and the gear flank that it meets, assembled. The set and the mounting must outlive it.
class FlankPair {
 public:
  FlankPair(const GearSet& set, Side pinion_side, const Mounting& mounting);

  /// A copy of this pair, assembled with these errors in place of the mounting's.
  [[nodiscard]] FlankPair with_errors(const AssemblyErrors& errors) const;

  [[nodiscard]] const Assembly& assembly() const { return assembly_; }
  [[nodiscard]] const ToothFace& gear_face() const { return set_.gear.face; }
  [[nodiscard]] double pinion_pitch() const { return set_.pinion.pitch(); }
  /// The gap that a radian of lag closes, at the middle of the flank.
  [[nodiscard]] double gear_lever() const { return std::abs(gear_flank_.middle().lever()); }
  /// 1 if the pinion drives on this flank by turning the positive way about its axis, else -1.
  [[nodiscard]] double facing() const { return facing_; }
  /// The turns of the two members about their own axes, with the pinion's tooth 0 in the gear's slot 0.
  [[nodiscard]] double pinion_turn(double pinion_angle) const { return phase_ + facing_ * pinion_angle; }
  [[nodiscard]] double gear_turn(const Touch& touch) const {
    return facing_ * (touch.lag - touch.pinion_angle / assembly_.ratio);
  }

  /// The moment at which this place of the gear comes closest. Its lag there is the ease-off.
  /// Empty where either flank does not exist. A touch `near` only saves time.
  [[nodiscard]] std::optional<Touch> passing(FacePlace place, const Touch* near = nullptr) const;

  /// Turns the gear until this place of it meets the pinion, which stands at this angle.
  [[nodiscard]] std::optional<Touch> meeting(FacePlace place, double pinion_angle, const Touch& near) const;

  /// The contact at this angle: the least lag that can be reached from `near`. The method is Newton's, with
  /// each step kept within the linearised edges (sequential quadratic programming). Clear of the edges, the
  /// flanks' points and normals coincide.
  ///
  /// Empty if the teeth no longer face each other, or if extended flanks have no tangent point. `nearest`, if
  /// given, is set to the touch of least lag within the edges that the search passed through.
  [[nodiscard]] std::optional<Touch> contact(double pinion_angle, const Touch& near, Reach reach,
                                             std::optional<Touch>* nearest = nullptr) const;

  /// For each Edge, how far within it the touch lies, in u or v. Negative past the edge.
  [[nodiscard]] std::array<double, kEdgeCount> margins(const Touch& touch) const;

  /// The touches a very small step away in u and in v, for second derivatives.
  static constexpr double kProbe = 2e-5;
  [[nodiscard]] std::optional<std::array<Touch, 2>> neighbours(const Touch& touch) const;

 private:
  /// The v at which a flank ends toward the root, at the toe, the middle and the heel.
  using Foot = std::array<double, 3>;

  [[nodiscard]] std::optional<FlankPoint> point_of(Member member, Section section, const Touch* near,
                                                   bool relieved = false) const;

  const GearSet& set_;
  const Mounting& mounting_;
  Side pinion_side_;
  Assembly assembly_;
  double facing_;
  /// The pinion's turn at angle zero, chosen so that lags are small.
  double phase_ = 0;
  /// The flanks without their Toprem. The line where the Toprem starts counts as an edge, as the fillet's
  /// does.
  Flank gear_flank_, pinion_flank_;
  Foot gear_foot_, pinion_foot_;
};

/// The Hessian of the lag: its second derivatives by u and v.
Eigen::Matrix2d lag_curvature(const Touch& touch, const std::array<Touch, 2>& neighbours);

}  // namespace cradle
