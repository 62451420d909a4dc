#pragma once

// Locates a point on the whole surface of the teeth, including the fillets and lands that FlankMap leaves
// out.

#include <array>
#include <optional>
#include <vector>

#include "flanks/surface/tooth_profile.h"

namespace cradle {

/// Where a point lies over the teeth.
struct SurfacePlace {
  /// Teeth are counted from 0, as FlankMap counts them. A root land counts to the tooth before it.
  int tooth = 0;
  /// The index of one of ToothSurface's stretches.
  int stretch = 0;
  double u = 0;
  /// This runs from 0 to 1 over the stretch, in the direction of growing angle.
  double across = 0;
  /// The distance along the normal, positive for excess metal.
  double distance = 0;
  /// The travel along the normal for each radian of turn about the axis.
  double lever = 0;
};

/// A whole pitch of the teeth as cut, fillets and lands included, as a table of profiles. Where FlankMap
/// reaches it is the more exact: here a chord stands for about 4° of a fillet, or a thirty-second of a flank.
class ToothSurface {
 public:
  /// A pitch has six stretches: a fillet, a flank, the top land, the other flank and fillet, and the root
  /// land.
  static constexpr int kStretches = 6;

  /// Throws InputError if the blades leave no tooth or no slot.
  explicit ToothSurface(const CutMember& member);

  [[nodiscard]] Surface surface_of(int stretch) const { return surfaces_[static_cast<std::size_t>(stretch)]; }

  /// Empty past the ends of the teeth, and further than `reach` from their surface.
  [[nodiscard]] std::optional<SurfacePlace> locate(const Vec3& point, double reach) const;

 private:
  struct Node {
    double angle = 0;
    double height = 0;
    /// The cosine between the surface's normal and the profile's, for the chord that starts here.
    double squareness = 1;
  };

  /// `index` may run past either end of the profile, into the next pitch.
  [[nodiscard]] Node node_at(int column, double past_column, int index) const;

  ToothFace face_;
  int teeth_;
  double pitch_;
  std::array<Surface, kStretches> surfaces_{};
  /// The nodes stand profile after profile, from the toe.
  std::vector<Node> nodes_;
};

}  // namespace cradle
