#pragma once

#include "blanks/design.h"
#include "blanks/pitch_cones.h"

namespace cradle {

struct MemberBlank : PitchCone {
  int teeth = 0;
  Hand hand = Hand::left;
  Angle face_angle;
  Angle root_angle;
  Length face_apex;
  Length root_apex;
  Length outer_cone_distance;
  Length face_width;
  Length mean_addendum;
  Length mean_dedendum;
  /// At the heel, carried along the face by the cone angles as dimension sheets do. On a hypoid pinion
  /// this differs by a few micrometres from the true cones.
  Length addendum;
  Length dedendum;
  Length outside_diameter;
  Length crown_to_crossing_point;
  /// Mean normal, along the arc.
  Length thickness;
};

struct Blank {
  Design design;
  MemberBlank pinion;
  MemberBlank gear;
  Angle offset_angle;
  Angle limit_pressure_angle;
  Length mean_normal_module;
  /// At the pitch point.
  Length working_depth;
  Length clearance;
  /// Outer normal, and what that leaves between the mean normal thicknesses.
  Length backlash;
  Length mean_backlash;
  Length gear_point_width;
  /// By the pinion's flank: the pressure angles that the gear's cutter leaves at the pitch point. They are
  /// empty until its settings are found, and the point width and the thicknesses are then only estimates.
  std::optional<BySide<Angle>> pressure_angles_as_cut;

  const MemberBlank& operator[](Member member) const { return member == Member::pinion ? pinion : gear; }
};

/// Pitch, face and root cones and tooth thicknesses. Each of the pinion's face and root cones touches the
/// gear's opposite cone, moved by the clearance. Throws InputError for a design that cannot exist.
Blank solve_blank(const Design& design);

/// The blank of a design that was solved before. `sheet` needs only what a dimension sheet gives: the cones,
/// the depths at the heel, the module, the clearance and both backlashes. All are kept, and
/// the thicknesses follow the design's cutter. No customary value shapes the cones or the backlash.
Blank kept_blank(Blank sheet, const Design& design);

/// The design with each value that Cradle chose given as `blank` has it.
Design with_defaults_given(Design design, const Blank& blank);

/// The mean backlash for each unit of outer normal backlash.
double mean_backlash_share(const Blank& blank);

/// Half the drive side's pressure angle less the coast side's: the limit pressure angle, unless the design
/// gives its own.
Angle flank_lean(const Blank& blank);

/// The pressure angle of the mesh on this flank of the pinion.
Angle pressure_angle(const Blank& blank, Side pinion_side);
/// The same as it is cut, where that is known.
inline Angle pressure_angle_as_cut(const Blank& blank, Side pinion_side) {
  return blank.pressure_angles_as_cut ? (*blank.pressure_angles_as_cut)[pinion_side]
                                      : pressure_angle(blank, pinion_side);
}

/// The gear's spiral angle at a cone distance, along the arc of the cutter.
Angle gear_spiral_angle(const Blank& blank, Length cone_distance);

}  // namespace cradle
