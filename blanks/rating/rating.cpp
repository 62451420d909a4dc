#include "blanks/rating/rating.h"

#include <algorithm>

#include "blanks/tooth_widths.h"
#include "core/error.h"

namespace cradle {
namespace {

const Message<Text, double> kRatingFormulasHaveNoValue{
    "rating-formulas-have-no-value",
    "ISO 10300's formulas have no value for the {} side of these teeth, whose transverse contact ratio is "
    "{:.2f}.",
    "Check the depths and the pressure angles."};
const Message<double, double> kSpeedNearResonance{
    "speed-near-resonance",
    "The speed is {:.2f} of the teeth's resonance speed. Above {:g} the dynamic load is not rated, and may "
    "be far higher than shown."};
const Message<double, double> kContactRatioOutsideRating{
    "contact-ratio-outside-rating",
    "The transverse contact ratio is {:.2f} and the total contact ratio is {:.2f}. The method needs a "
    "transverse ratio under 2 and a total ratio over 1."};
const Message<> kTeethTooSlenderToRate{
    "teeth-too-slender-to-rate",
    "The teeth are so long for their depth that the spiral angle factor YBS does not hold."};
const Message<Text, Text, double> kFilletOutsideNotchFactor{
    "fillet-outside-notch-factor",
    "The {}'s fillet is too {} for the notch factor YSa: the notch parameter qs is {:.1f}, and should be "
    "from 1 to 8."};
const Message<Text> kSteelNotCaseHardened{"steel-not-case-hardened",
                                          "The {}'s contact limit is too low for a case-hardened steel, and "
                                          "the factors for the root hold only for such a steel."};

constexpr double kMostSpeedRatio = 0.75;
/// Below this contact limit, a steel is not case-hardened.
constexpr double kLeastHardLimit = 1200;

/// The member's speed at its mean diameter, in metres a second.
double rim_speed(const Rating& rating, Member member) {
  const RatedMember& part = rating.mesh.members[member];
  return kPi * in_mm(part.mean_diameter) * rating.duty.rpm * rating.mesh.members.pinion.teeth / part.teeth /
         6e4;
}

void set_load_factors(Rating& rating) {
  const RatedMesh& mesh = rating.mesh;
  const Duty& duty = rating.duty;
  const VirtualGears& gears = rating.gears;
  const double force = rating.tangential_force * duty.application_factor;
  // Under 100 N/mm the teeth do not bear fully, and are softer. Stiffnesses are in N/(mm µm).
  const double bearing = std::min(1.0, force / gears.effective_face_width / 100);
  const double mesh_stiffness = 20 * bearing;
  const double pair_stiffness = 14 * bearing;
  const double pitch_error = in_um(duty.pitch_error) - std::min(3.0, 0.075 * in_um(duty.pitch_error));
  double lightness = 0;
  for (const RatedMember& member : {mesh.members.pinion, mesh.members.gear})
    lightness +=
        8 * square(cos(mesh.effective_pressure_angle()) / in_mm(member.mean_diameter)) / (7.86e-6 * kPi);
  rating.speed_ratio =
      duty.rpm * kPi * mesh.members.pinion.teeth / 30000 / std::sqrt(lightness * mesh_stiffness);

  const auto eased_by_offset = [&](double factor) {
    const double share = 20 * in_mm(mesh.offset) / in_mm(mesh.members.gear.mean_diameter);
    return std::max(1.0, std::lerp(std::max(factor, 1.0), 1.0, share));
  };
  const double ratio = gears.total_ratio();
  const double error_share = gears.face_width * pitch_error / force;
  const double excitation =
      ratio > 2 ? pair_stiffness * error_share * (0.32 + 0.57 / (ratio - 0.3)) + 0.096 / (ratio - 1.56)
                : pair_stiffness * error_share * 0.66 + 0.23;
  rating.bevel_dynamic_factor = 1 + std::min(rating.speed_ratio, kMostSpeedRatio) * excitation;
  rating.dynamic_factor = eased_by_offset(rating.bevel_dynamic_factor);
  const double unevenness =
      0.4 * mesh_stiffness * error_share / (rating.dynamic_factor * duty.face_load_factor);
  rating.transverse_load_factor = eased_by_offset(
      ratio > 2 ? 0.9 + std::sqrt(2 * (ratio - 1) / ratio) * unevenness : ratio / 2 * (0.9 + unevenness));

  const RatedMember& gear = mesh.members.gear;
  const double power = 0.279 / std::log10(std::max(std::abs(sin(gear.spiral_angle)), 1e-300));
  rating.curvature_factor = std::clamp(
      0.211 * std::pow(in_mm(mesh.cutter_radius) / gear.cone_distance(), power) + 0.789, 1.0, 1.15);
}

double load_factors(const Rating& rating) {
  return rating.duty.application_factor * rating.dynamic_factor * rating.duty.face_load_factor *
         rating.transverse_load_factor;
}

double mid_zone_factor(const VirtualGears& gears) {
  const double ratio = gears.transverse_ratio;
  const ByMember<double> half_pitches{std::lerp(2.0, ratio, gears.overlap()),
                                      std::lerp(2 * ratio - 2, ratio, gears.overlap())};
  double factor = tan(gears.transverse_pressure_angle);
  for (const Member member : kMembers) {
    const VirtualGears::Gear& gear = gears.gears[member];
    factor /= std::sqrt(std::sqrt(square(gear.tip_diameter / gear.base_diameter) - 1) -
                        half_pitches[member] * kPi / gear.teeth);
  }
  return factor;
}

/// ZHyp, which falls as the sliding along the line of contact grows against the rolling across it. Speeds are
/// shares of the pinion's.
double hypoid_factor(const RatedMesh& mesh, double line_angle) {
  const Angle pinion = mesh.members.pinion.spiral_angle;
  const Angle gear = mesh.members.gear.spiral_angle;
  const double up_profile = 2 * cos(pinion) * sin(mesh.pressure_angle);
  const double along_tooth = std::abs(sin(pinion) + tan(gear) * cos(pinion));
  const double rolling = up_profile * cos(line_angle) + along_tooth * sin(line_angle);
  const double sliding = cos(pinion) * (tan(pinion) - tan(gear)) * cos(line_angle);
  return std::clamp(1 - 0.3 * (sliding / rolling - 0.15), 0.6, 1.0);
}

void set_pitting(Rating& rating) {
  const VirtualGears& gears = rating.gears;
  const ByMember<Material>& material = rating.duty.material;
  rating.mid_zone_factor = mid_zone_factor(gears);
  rating.load_sharing_factor = std::sqrt(gears.line_share);
  rating.elasticity_factor = 1 / std::sqrt(kPi * (material.pinion.softness() + material.gear.softness()));
  rating.hypoid_factor = hypoid_factor(rating.mesh, gears.line_angle);
  rating.nominal_contact_stress =
      rating.mid_zone_factor * rating.load_sharing_factor * rating.elasticity_factor *
      std::sqrt(rating.normal_force / (gears.line_length * gears.curvature_radius));
  rating.contact_stress = rating.nominal_contact_stress * std::sqrt(load_factors(rating));

  // The two members share one oil film, and its factors follow the softer member.
  const double softer = std::min(material.pinion.contact_limit, material.gear.contact_limit);
  const double hardness = std::clamp((softer - 850) / (kLeastHardLimit - 850), 0.0, 1.0);
  const double oil = std::lerp(0.83, 0.91, hardness);
  const double speed = oil + 0.02;
  const double roughness = in_um(material.pinion.flank_roughness + material.gear.flank_roughness) / 2 *
                           std::cbrt(10 / gears.curvature_radius);
  rating.lubricant_factor = oil + 4 * (1 - oil) / square(1.2 + 134 / rating.duty.oil_viscosity);
  rating.speed_factor = speed + 2 * (1 - speed) / std::sqrt(0.8 + 32 / rim_speed(rating, Member::gear));
  rating.roughness_factor = std::pow(3 / roughness, std::lerp(0.15, 0.08, hardness));
  for (const Member member : kMembers) {
    MemberRating& part = rating.members[member];
    part.permissible_contact_stress = kBevelGearFactor * material[member].contact_limit *
                                      rating.lubricant_factor * rating.speed_factor *
                                      rating.roughness_factor * rating.hypoid_factor;
    part.pitting_safety = part.permissible_contact_stress / rating.contact_stress;
  }
}

/// A tooth's length over its depth.
double slenderness(const Rating& rating) {
  double depths = 0;
  for (const RatedMember& member : {rating.mesh.members.pinion, rating.mesh.members.gear})
    depths += in_mm(member.mean_addendum + member.mean_dedendum);
  return 2 * rating.gears.face_width / cos(rating.gears.helix_angle) / depths;
}
/// Beyond this slenderness, the curve fit that gives YBS turns back and no longer holds.
constexpr double kMostSlenderness = 13;

void set_bending(Rating& rating, const ByMember<std::optional<RootForm>>& roots) {
  const VirtualGears& gears = rating.gears;
  const double module = in_mm(rating.mesh.module);
  rating.contact_ratio_factor = std::lerp(0.25 + 0.75 / gears.transverse_ratio, 0.625, gears.overlap());
  const double x = std::min(slenderness(rating), kMostSlenderness);
  const double covered = gears.line_length * cos(gears.base_helix_angle) / gears.face_width;
  rating.spiral_factor = 1 + (-0.0182 * x * x + 0.4736 * x - 0.32) / (-0.005 * x * x + 0.085 * x + 0.54) *
                                 square(covered - 1.05 * (-0.0032 * x * x + 0.0526 * x + 0.712));
  for (const Member member : kMembers) {
    MemberRating& part = rating.members[member];
    part.root = roots[member] ? *roots[member]
                              : generated_root_form(rating.mesh, member, gears.gears[member].normal_teeth);
    const double chord = in_mm(part.root.chord);
    const double arm = in_mm(part.root.bending_arm);
    part.form_factor =
        6 * module * arm * cos(part.root.load_angle) / (square(chord) * cos(rating.mesh.pressure_angle));
    part.notch_factor =
        (1.2 + 0.13 * chord / arm) * std::pow(part.root.notch(), 1 / (1.21 + 2.3 * arm / chord));
    part.nominal_root_stress = rating.tangential_force / (gears.face_width * module) * part.form_factor *
                               part.notch_factor * rating.contact_ratio_factor * rating.spiral_factor *
                               gears.line_share;
    part.root_stress = part.nominal_root_stress * load_factors(rating) / rating.curvature_factor;

    const Material& material = rating.duty.material[member];
    part.sensitivity_factor = (1 + std::sqrt(0.0006 * (1 + 2 * part.root.notch()))) / 1.06;
    part.surface_factor = 1.674 - 0.529 * std::pow(in_um(material.root_roughness) + 1, 0.1);
    part.size_factor = std::clamp(1.05 - 0.01 * module, 0.8, 1.0);
    part.permissible_root_stress = kTestGearFactor * material.bending_limit * part.sensitivity_factor *
                                   part.surface_factor * part.size_factor;
    part.bending_safety = part.permissible_root_stress / part.root_stress;
  }
}

void note_scope(Rating& rating) {
  Diagnostics& notes = rating.out_of_scope;
  const VirtualGears& gears = rating.gears;
  if (rating.speed_ratio > kMostSpeedRatio)
    notes.push_back(kSpeedNearResonance(rating.speed_ratio, kMostSpeedRatio));
  if (gears.transverse_ratio >= 2 || gears.total_ratio() < 1)
    notes.push_back(kContactRatioOutsideRating(gears.transverse_ratio, gears.total_ratio()));
  if (slenderness(rating) > kMostSlenderness) notes.push_back(kTeethTooSlenderToRate());
  for (const Member member : kMembers) {
    if (const double notch = rating.members[member].root.notch(); notch < 1 || notch >= 8)
      notes.push_back(kFilletOutsideNotchFactor(name_of(member), notch < 1 ? "round" : "sharp", notch));
    if (rating.duty.material[member].contact_limit < kLeastHardLimit)
      notes.push_back(kSteelNotCaseHardened(name_of(member)));
  }
}

}  // namespace

Rating rate_mesh(const RatedMesh& mesh, const Duty& duty, const ByMember<std::optional<RootForm>>& roots) {
  Rating rating{
      .mesh = mesh, .duty = duty, .gears = virtual_gears(mesh, duty.effective_face, duty.sharing_exponent)};
  const RatedMember& pinion = mesh.members.pinion;
  const double across_tooth = 2000 * duty.torque / (in_mm(pinion.mean_diameter) * cos(pinion.spiral_angle));
  rating.tangential_force = across_tooth * cos(rating.gears.helix_angle);
  rating.normal_force = across_tooth / cos(mesh.pressure_angle);
  set_load_factors(rating);
  set_pitting(rating);
  set_bending(rating, roots);
  for (const MemberRating& member : {rating.members.pinion, rating.members.gear}) {
    for (const double safety : {member.pitting_safety, member.bending_safety}) {
      if (std::isfinite(safety) && safety > 0) continue;
      throw InputError(kRatingFormulasHaveNoValue(mesh_name(mesh.pinion_side), rating.gears.transverse_ratio),
                       "design");
    }
  }
  note_scope(rating);
  return rating;
}

ByMember<Length> likely_edge_radii(const Blank& blank) {
  const Angle pressure = blank.design.pressure_angle;
  ByMember<Length> radii;
  for (const Member member : kMembers) {
    const Length slot = std::ranges::min(estimate_widths(blank, member).slot_width);
    radii[member] = std::min(0.5 * blank.clearance, 0.4 * slot * cos(pressure)) / (1 - sin(pressure));
  }
  return radii;
}

Rating rate_blank(const Blank& blank, Side pinion_side, const Duty& duty) {
  const RatedMesh mesh = rated_mesh(blank, pinion_side, likely_edge_radii(blank));
  const bool formate = blank.design.gear_cut == GearCut::formate;
  return rate_mesh(mesh, duty,
                   {.gear = formate ? std::optional(rack_root_form(mesh, Member::gear)) : std::nullopt});
}

}  // namespace cradle
