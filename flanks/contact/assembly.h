#pragma once

// Places the two members in mesh, with any errors of assembly, and solves the meshing equation between them.

#include <optional>

#include "flanks/surface/flank.h"

namespace cradle {

/// Each error is positive for more offset, a wider shaft angle, or a member moved toward its own back.
struct AssemblyErrors {
  Length offset;
  Angle shaft_angle;
  Length pinion_axial;
  Length gear_axial;
};

/// A point of the gear as the pinion sees it at the moment when an exactly conjugate pinion touches it.
struct ConjugatePoint {
  /// The section, the angle and the normal are in the pinion's part frame, and the normal points out of the
  /// pinion.
  Section section;
  double angle = 0;
  Vec3 normal;
  /// The gear's turn at that moment.
  double gear_turn = 0;
};

/// The pair in mesh, in the gear's part frame before it turns. As the gear turns about +z, the pinion turns
/// back about its own axis by `ratio` times as much.
struct Assembly {
  explicit Assembly(const Blank& blank, const AssemblyErrors& errors = {});

  /// The pinion's part frame before it turns. pinion_x points at the gear.
  Vec3 pinion_origin;
  Vec3 pinion_x, pinion_y, pinion_axis;
  double ratio;
  /// The angle about the gear's axis at which the teeth meet.
  double mesh_angle;
  ToothFace pinion_face;

  /// The next two functions convert directions. To convert a point, allow for `pinion_origin` as well.
  [[nodiscard]] Vec3 mesh_from_pinion(const Vec3& direction) const {
    return direction.x() * pinion_x + direction.y() * pinion_y + direction.z() * pinion_axis;
  }
  [[nodiscard]] Vec3 pinion_from_mesh(const Vec3& direction) const {
    return {direction.dot(pinion_x), direction.dot(pinion_y), direction.dot(pinion_axis)};
  }

  /// Whether a place of the pinion lies so far above its tip that its flank, carried on to there, says
  /// nothing of the mesh. The gear's points come to such places as they near the limit of undercut.
  [[nodiscard]] bool is_far_past_tip(Section on_pinion) const {
    return pinion_face.place_of(on_pinion).v > 1.5;
  }

  /// Finds where an exactly conjugate pinion touches this point of the gear, in closed form. Empty for a
  /// point that no such pinion ever touches.
  [[nodiscard]] std::optional<ConjugatePoint> conjugate(const FlankPoint& gear_point) const;
};

}  // namespace cradle
