#include "blanks/rating/virtual_gears.h"

#include <algorithm>

namespace cradle {
namespace {

/// The plane in which the lines of contact lie. A hypoid's is a parallelogram.
struct ZoneOfAction {
  double path_length;
  double base_pitch;
  /// The tangent of the angle by which the zone's long sides lean.
  double lean;
};

void set_contact_lines(VirtualGears& gears, const ZoneOfAction& zone, double exponent) {
  const double helix = gears.base_helix_angle;
  const double width = gears.effective_face_width;
  // A Zerol set's lines run along the zone, and so reach from end to end.
  const double slope = std::max(std::abs(zone.lean + tan(helix)), 1e-9);
  const double reach = (zone.path_length + width * slope) * cos(helix) / 2;
  const auto length_at = [&](double distance) {
    if (std::abs(distance) >= reach) return 0.0;
    const auto end = [&](double way) {
      return std::clamp(width / 2 + (distance / cos(helix) + way * zone.path_length / 2) / slope, 0.0, width);
    };
    const double rounding =
        std::sqrt(1 - square(distance / reach)) * (1 - std::sqrt(width / gears.face_width));
    return (end(1) - end(-1)) / cos(helix) * (1 - rounding);
  };
  const auto load_at = [&](double distance) {
    return length_at(distance) * (1 - std::pow(std::abs(distance) / reach, exponent));
  };
  const double middle = -(zone.base_pitch - zone.path_length / 2) * cos(helix) * (1 - gears.overlap());
  const double step = zone.base_pitch * cos(helix);
  gears.line_length = length_at(middle);
  gears.line_share = load_at(middle) / (load_at(middle - step) + load_at(middle) + load_at(middle + step));
}

double relative_curvature_radius(const RatedMesh& mesh, double line_angle) {
  const Angle lead = mesh.pitch_plane_offset_angle;
  double cones = 0;
  double spirals = 1;
  for (const RatedMember& member : {mesh.members.pinion, mesh.members.gear}) {
    cones += 1 / (member.cone_distance() * tan(member.pitch_angle));
    spirals *= cos(member.spiral_angle);
  }
  const double rise = sin(mesh.pressure_angle) + tan(lead) * tan(line_angle) -
                      mesh.lean() * cos(mesh.pressure_angle) * tan(mesh.limit_pressure_angle);
  return square(cos(line_angle)) * rise * cos(lead) / (spirals * cones);
}

}  // namespace

RatedMesh rated_mesh(const Blank& blank, Side pinion_side, const ByMember<Length>& edge_radius) {
  const Length module = blank.mean_normal_module;
  RatedMesh mesh{.pinion_side = pinion_side,
                 .offset = blank.design.offset,
                 .face_width = blank.gear.face_width,
                 .module = module,
                 .cutter_radius = blank.design.cutter_diameter / 2.0,
                 .pressure_angle = pressure_angle(blank, pinion_side),
                 .limit_pressure_angle = blank.limit_pressure_angle,
                 .pitch_plane_offset_angle = blank.pinion.spiral_angle - blank.gear.spiral_angle,
                 .offset_angle = blank.offset_angle};
  const double pinion_shift =
      in_mm(blank.pinion.mean_addendum - blank.gear.mean_addendum) / in_mm(2.0 * module);
  for (const Member member : kMembers) {
    const MemberBlank& part = blank[member];
    const double shift = member == Member::pinion ? pinion_shift : -pinion_shift;
    mesh.members[member] = {.teeth = part.teeth,
                            .mean_diameter = 2.0 * part.mean_radius,
                            .pitch_angle = part.pitch_angle,
                            .spiral_angle = part.spiral_angle,
                            .mean_addendum = part.mean_addendum,
                            .mean_dedendum = part.mean_dedendum,
                            .profile_shift = shift,
                            .thickness_shift = (in_mm(part.thickness) / in_mm(module) - kPi / 2) / 2 -
                                               shift * tan(mesh.effective_pressure_angle()),
                            .tool_addendum = part.mean_dedendum + shift * module,
                            .edge_radius = edge_radius[member]};
  }
  return mesh;
}

VirtualGears virtual_gears(const RatedMesh& mesh, double effective_face, double sharing_exponent) {
  const double module = in_mm(mesh.module);
  const Angle pressure = mesh.effective_pressure_angle();
  const double helix =
      std::abs(in_radians(mesh.members.pinion.spiral_angle + mesh.members.gear.spiral_angle)) / 2;
  const double transverse = std::atan(tan(pressure) / cos(helix));
  VirtualGears gears{.helix_angle = helix,
                     .base_helix_angle = std::asin(sin(helix) * cos(pressure)),
                     .transverse_pressure_angle = transverse,
                     .line_angle = std::atan(tan(helix) * sin(pressure))};
  double path_length = 0;
  for (const Member member : kMembers) {
    const RatedMember& part = mesh.members[member];
    const double diameter = in_mm(part.mean_diameter) / cos(part.pitch_angle);
    const VirtualGears::Gear& gear =
        gears.gears[member] = {.teeth = diameter * cos(helix) / module,
                               .tip_diameter = diameter + 2 * in_mm(part.mean_addendum),
                               .base_diameter = diameter * cos(transverse),
                               .normal_teeth = diameter / (module * square(cos(gears.base_helix_angle)))};
    path_length +=
        (std::sqrt(square(gear.tip_diameter) - square(gear.base_diameter)) - diameter * sin(transverse)) / 2;
  }

  const double half_lead = in_radians(mesh.pitch_plane_offset_angle) / 2;
  const double lean = std::atan(sin(mesh.members.gear.pitch_angle) * tan(mesh.offset_angle)) - half_lead;
  const ZoneOfAction zone{.path_length = path_length,
                          .base_pitch = kPi * module * cos(transverse) / cos(helix),
                          .lean = tan(lean) / cos(transverse)};
  gears.effective_face_width = (effective_face * in_mm(mesh.face_width) / cos(half_lead) -
                                path_length * cos(transverse) * tan(half_lead)) /
                               (1 - tan(lean) * tan(half_lead));
  gears.face_width = gears.effective_face_width / effective_face;
  gears.transverse_ratio = path_length / zone.base_pitch;
  gears.face_ratio = gears.effective_face_width * sin(helix) / (kPi * module);
  gears.curvature_radius = relative_curvature_radius(mesh, gears.line_angle);
  if (gears.effective_face_width > 0) set_contact_lines(gears, zone, sharing_exponent);
  return gears;
}

}  // namespace cradle
