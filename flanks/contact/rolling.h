#pragma once

// Rolls the two whole teeth, as cut, through a pitch. The contact analysis says where the members stand while
// their working flanks touch. This file follows each member's tips from there through the mate's slots, past
// the fillets, the undercut and the root.

#include <optional>

#include "flanks/contact/contact.h"

namespace cradle {

/// Where the mate's tip comes nearest to the bottom of a member's slot.
struct TipGap {
  /// The gap is negative where the tip cuts in, and infinite if the tip never enters the slot.
  Length gap = mm(HUGE_VAL);
  /// The flank whose fillet is nearest there. Empty for the root between the fillets.
  std::optional<Side> fillet;
  /// The place along the member's face.
  double u = 0;
  /// Whether the tip touches there, which a very small gap alone does not say.
  bool touches = false;
};

/// One member's tips and the bottoms of its slots, from toe to heel.
class ToothEnds {
 public:
  /// Throws InputError where the blades leave no tooth or no slot.
  explicit ToothEnds(const CutMember& member);

  /// The greatest height above the root cone at which this flank's fillet ends.
  [[nodiscard]] Length highest_root(Side side) const;

  /// The least gap of the mate's tips in this member's slots, while the pair rolls on this flank of the
  /// member. `contact` must be the contact of that mesh.
  [[nodiscard]] TipGap least_gap(const ToothEnds& mate, Side side, const Assembly& assembly,
                                 const SideContact& contact) const;

 private:
  static constexpr int kFilletSteps = 10;
  /// A slot's points run from the foot of one flank, down its fillet, and up the other fillet to the other
  /// foot.
  static constexpr std::size_t kSlotPoints = 2 * (kFilletSteps + 1);
  /// A section of the teeth at one u. Each point is an angle about the axis and a height above the pitch
  /// cone. After the slot's points come the tip's edge on the concave flank, the top land's middle and the
  /// other edge.
  using Profile = Eigen::Matrix<double, 2, kSlotPoints + 3>;

  /// The four sections nearest to `u`, and their weights in cubic Lagrange interpolation.
  struct Blend {
    std::size_t first;
    Eigen::Vector4d weights;
  };
  [[nodiscard]] Blend blend_at(double u) const;
  [[nodiscard]] Vec2 point_at(const Blend& blend, std::size_t index) const;
  /// `across` runs from 0 on the concave flank to 2 on the convex.
  [[nodiscard]] Vec3 tip_at(double u, std::size_t across) const;
  /// The gap of a point, in the part frame, in whichever slot it is nearest.
  [[nodiscard]] TipGap gap_of(const Vec3& point) const;

  Member member_;
  ToothFace face_;
  double pitch_;
  /// The flank at the end of the slot's points.
  Side rising_side_;
  std::vector<Profile> profiles_;
};

}  // namespace cradle
