#pragma once

// ISO 10300 rates a bevel or hypoid mesh as a pair of helical gears, the virtual gears. This file finds them.

#include "blanks/blank.h"

namespace cradle {

struct RatedMember {
  int teeth = 0;
  Length mean_diameter;
  Angle pitch_angle;
  Angle spiral_angle;
  Length mean_addendum;
  Length mean_dedendum;
  /// The profile shift xh and the thickness shift xs, in modules.
  double profile_shift = 0;
  double thickness_shift = 0;
  Length tool_addendum;
  /// The edge radius of the blade that cuts the loaded flank.
  Length edge_radius;

  [[nodiscard]] double cone_distance() const { return in_mm(mean_diameter) / (2 * sin(pitch_angle)); }
};

/// One side of a set, in the terms of ISO 10300.
struct RatedMesh {
  ByMember<RatedMember> members;
  Side pinion_side = Side::concave;
  Length offset;
  /// The gear's face width.
  Length face_width;
  /// The mean normal module.
  Length module;
  Length cutter_radius;
  /// This side's pressure angle, and the set's limit pressure angle with the sign that it has on the drive
  /// side.
  Angle pressure_angle;
  Angle limit_pressure_angle;
  /// The offset angles: ζmp in the pitch plane, and ζm round the gear's axis.
  Angle pitch_plane_offset_angle;
  Angle offset_angle;

  /// 1 on the drive side and -1 on the coast side.
  [[nodiscard]] double lean() const { return pinion_side == Side::concave ? 1 : -1; }
  [[nodiscard]] Angle effective_pressure_angle() const {
    return pressure_angle - lean() * limit_pressure_angle;
  }
};

RatedMesh rated_mesh(const Blank& blank, Side pinion_side, const ByMember<Length>& edge_radius);

/// The helical gears that stand for a mesh in method B1. Values are in millimetres and radians.
struct VirtualGears {
  struct Gear {
    double teeth = 0;
    double tip_diameter = 0;
    double base_diameter = 0;
    /// The number of teeth of the spur gear that matches this gear's normal section.
    double normal_teeth = 0;
  };
  ByMember<Gear> gears;
  double helix_angle = 0;
  double base_helix_angle = 0;
  double transverse_pressure_angle = 0;
  /// The inclination of the line of contact on the flank.
  double line_angle = 0;
  double face_width = 0;
  double effective_face_width = 0;
  double transverse_ratio = 0;
  double face_ratio = 0;
  /// The radius of relative curvature, square to the line of contact.
  double curvature_radius = 0;
  /// The middle line of contact: its length, and its share of the load.
  double line_length = 0;
  double line_share = 0;

  [[nodiscard]] double total_ratio() const { return transverse_ratio + face_ratio; }
  /// The face contact ratio, capped at 1. It blends the formulas for a spur gear, at 0, into those for a
  /// helical gear, at 1.
  [[nodiscard]] double overlap() const { return std::min(face_ratio, 1.0); }
};

VirtualGears virtual_gears(const RatedMesh& mesh, double effective_face, double sharing_exponent);

}  // namespace cradle
