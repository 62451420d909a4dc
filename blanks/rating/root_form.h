#pragma once

// The critical section of a tooth's root by the 30° tangent method, from which ISO 10300 finds the bending
// stress.

#include "blanks/rating/virtual_gears.h"

namespace cradle {

/// A tooth's normal section where the fillets' tangents lean 30°, with the load at its tip.
struct RootForm {
  Length chord;
  Length fillet_radius;
  /// The distance from the chord to where the load's line crosses the tooth's middle.
  Length bending_arm;
  /// The angle between the load and the chord.
  Angle load_angle;

  /// The notch parameter qs.
  [[nodiscard]] double notch() const { return in_mm(chord) / (2 * in_mm(fillet_radius)); }
};

/// The root form of the spur gear with this many teeth that the member's tool would generate.
RootForm generated_root_form(const RatedMesh& mesh, Member member, double normal_teeth);

/// The root form of a Formate tooth, which is taken to be a rack's. It serves until the flanks have been cut.
RootForm rack_root_form(const RatedMesh& mesh, Member member);

}  // namespace cradle
