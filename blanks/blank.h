#pragma once

// A blank is the turned shape of both members and the proportions of their teeth: what a dimension sheet
// lists.

#include "blanks/design.h"
#include "blanks/pitch_cones.h"

namespace cradle {

/// One member's dimensions. Apex distances are positive beyond the crossing point.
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
  /// The addendum and dedendum at the heel. They are carried along the face by the cone angles, as on a
  /// dimension sheet. On a hypoid pinion this differs by a few micrometres from the true cones.
  Length addendum;
  Length dedendum;
  Length outside_diameter;
  Length crown_to_crossing_point;
  /// The mean normal tooth thickness, measured along the arc.
  Length thickness;
};

struct Blank {
  Design design;
  MemberBlank pinion;
  MemberBlank gear;
  Angle offset_angle;
  Angle limit_pressure_angle;
  Length mean_normal_module;
  /// The working depth and the clearance are measured at the pitch point.
  Length working_depth;
  Length clearance;
  /// The outer normal backlash, and the play that it leaves between the two mean normal thicknesses.
  Length backlash;
  Length mean_backlash;
  Length gear_point_width;
  /// The pressure angles that the gear's cutter leaves at the pitch point, listed by the pinion's flank. They
  /// are empty until the gear's settings are found, and until then the point width and the thicknesses are
  /// only estimates.
  std::optional<BySide<Angle>> pressure_angles_as_cut;

  const MemberBlank& operator[](Member member) const { return member == Member::pinion ? pinion : gear; }
};

/// Finds the pitch, face and root cones and the tooth thicknesses. Each of the pinion's face and root cones
/// touches the gear's opposite cone, moved by the clearance. Throws InputError for a design that cannot
/// exist.
Blank solve_blank(const Design& design);

/// Rebuilds the blank of a design that was solved before. `sheet` needs only what a dimension sheet gives:
/// the cones, the depths at the heel, the module, the clearance and both backlashes. All of those are kept,
/// so no customary value shapes the cones or the backlash. The thicknesses follow from the design's cutter.
Blank kept_blank(Blank sheet, const Design& design);

/// Returns the design with Cradle's own choices filled in from `blank`, as if the job had given them.
Design with_defaults_given(Design design, const Blank& blank);

/// The mean backlash for each unit of outer normal backlash.
double mean_backlash_share(const Blank& blank);

/// Half the drive side's pressure angle less the coast side's: the limit pressure angle, unless the design
/// gives its own.
Angle flank_lean(const Blank& blank);

/// The pressure angle of the mesh on this flank of the pinion.
Angle pressure_angle(const Blank& blank, Side pinion_side);
/// The pressure angle of that mesh as the gear is really cut, or the designed one until the cut is known.
inline Angle pressure_angle_as_cut(const Blank& blank, Side pinion_side) {
  return blank.pressure_angles_as_cut ? (*blank.pressure_angles_as_cut)[pinion_side]
                                      : pressure_angle(blank, pinion_side);
}

/// The gear's spiral angle at a cone distance, along the arc of the cutter.
Angle gear_spiral_angle(const Blank& blank, Length cone_distance);

}  // namespace cradle
