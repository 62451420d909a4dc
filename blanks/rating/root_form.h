#pragma once

#include "blanks/rating/virtual_gears.h"

namespace cradle {

/// A tooth's normal section where the fillets' tangents lean 30°, with the load at its tip.
struct RootForm {
  Length chord;
  Length fillet_radius;
  /// From the chord to where the load crosses the tooth's middle.
  Length bending_arm;
  /// Between the load and the chord.
  Angle load_angle;

  /// qs.
  [[nodiscard]] double notch() const { return in_mm(chord) / (2 * in_mm(fillet_radius)); }
};

/// Of the spur gear with this many teeth that the member's tool generates.
RootForm generated_root_form(const RatedMesh& mesh, Member member, double normal_teeth);

/// Of a Formate tooth, taken as a rack's. For where the flanks are not yet cut.
RootForm rack_root_form(const RatedMesh& mesh, Member member);

}  // namespace cradle
