#pragma once

// A cut is a blade and the basic settings that carry it through the work. Neither depends on any one
// machine's dials.

#include "blanks/design.h"
#include "core/units.h"

namespace cradle {

/// One side of a face-mill cutter. An outside blade cuts the concave flank, an inside blade the convex.
struct Blade {
  Side cuts = Side::concave;
  Length point_radius;
  Angle blade_angle;
  Length edge_radius;
  /// The edge is an arc that touches the straight edge at `reference_depth` behind the points, and takes
  /// more metal either side of there, or less if the radius is negative. Zero is a straight edge.
  Length radius;
  Length reference_depth;
  /// From the points to this depth the blade angle is less by `toprem_angle`, which relieves the root.
  /// `point_radius` is still that of the straight edge, extended to the plane of the points.
  Length toprem_depth;
  Angle toprem_angle;
};

/// The settings of any cradle machine. Standing at the work and facing the cradle, x is to the right, y is
/// up and z comes toward you from the machine centre. Cradle angles count clockwise.
struct BasicSettings {
  /// The centre of the blade points is at radial × (cos q, -sin q, 0), with q the cradle angle.
  Length radial;
  Angle cradle_angle;
  /// The cutter's axis is (sin i sin(q - j), sin i cos(q - j), cos i), for tilt i and swivel j.
  Angle tilt;
  Angle swivel;
  /// The work's axis p is (cos γ, 0, sin γ) for this angle γ, and points from the crossing point toward the
  /// back.
  Angle machine_root_angle;
  /// The crossing point is at (0, -blank_offset, sliding_base) + machine_center_to_back × p.
  Length blank_offset;
  Length sliding_base;
  Length machine_center_to_back;
  /// Turns of the work about +p for each turn of the cradle about +z. Zero for Formate.
  double ratio_of_roll = 0;
  /// As the cradle turns by ψ from its set angle, the work turns by ratio × (ψ - 2C/2 ψ² - 6D/6 ψ³) and the
  /// sliding base withdraws by helical_motion × ψ.
  double modified_roll_2c = 0;
  double modified_roll_6d = 0;
  Length helical_motion;
};

/// All that decides the shape of one flank.
struct Cut {
  Blade blade;
  BasicSettings settings;
};

/// 1 for an outside blade, whose radius grows with depth, and -1 for an inside blade.
constexpr double outward(Side side) { return side == Side::concave ? 1 : -1; }

/// 1 for a left-hand member, which has its cutter below centre, and -1 for a right-hand one.
constexpr double hand_sign(Hand hand) { return hand == Hand::left ? 1 : -1; }

}  // namespace cradle
