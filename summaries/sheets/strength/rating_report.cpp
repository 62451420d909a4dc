#include "summaries/sheets/strength/rating_report.h"

#include <fmt/core.h>

#include <functional>

#include "jobs/values/typed_quantity.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

/// One figure of a rating, for the sheet and for JSON alike. Angles are in degrees.
template <typename Of>
struct RatingLine {
  enum Kind { factor, safety, plain, micrometres, length, angle, stress, force };

  const char* key;
  const char* label;
  Kind kind;
  double (*value)(const Of&);

  [[nodiscard]] std::string heading(Units units) const {
    if (kind == micrometres) return with_fine_unit(fmt::format("{}, ", label));
    if (kind == stress) return fmt::format("{}, {}", label, stress_unit(units));
    return kind == force ? fmt::format("{}, {}", label, units == Units::inch ? "lbf" : "N") : label;
  }

  [[nodiscard]] std::string text(const Of& of, Units units) const {
    const double found = value(of);
    switch (kind) {
      case safety:
        return print_safety(found);
      case plain:
        return print_decimals(found, 0, 3);
      case micrometres:
        return fine_tick(found, false);
      case length:
        return print_length(mm(found), units);
      case angle:
        return print_angle(degrees(found));
      case stress:
        return stress_number(found, units);
      case force:
        return print_number(found / (units == Units::inch ? kPoundForce : 1), 0);
      case factor:
        break;
    }
    return print_number(found, 3);
  }
};

/// One member's part of a side's rating.
struct RatedPart {
  const Rating& side;
  const MemberRating& own;
  const RatedMember& geometry;
  const Material& material;
};

using SideLine = RatingLine<Rating>;
using PartLine = RatingLine<RatedPart>;

// clang-format off
#define FIGURE(expression) [](const auto& of) -> double { return expression; }
const std::vector<SideLine> kDutyLines{
    {"rpm", "Pinion speed, rpm", SideLine::plain, FIGURE(of.duty.rpm)},
    {"application_factor", "Application factor KA", SideLine::factor, FIGURE(of.duty.application_factor)},
    {"face_load_factor", "Face load factor KHβ", SideLine::factor, FIGURE(of.duty.face_load_factor)},
    {"effective_face", "Effective share of the face", SideLine::plain, FIGURE(of.duty.effective_face)},
    {"sharing_exponent", "Sharing exponent", SideLine::plain, FIGURE(of.duty.sharing_exponent)},
    {"pitch_error_um", "Gear's pitch error fpt", SideLine::micrometres, FIGURE(std::round(10 * in_um(of.duty.pitch_error)) / 10)},
    {"oil_viscosity", "Oil viscosity at 40 °C, cSt", SideLine::plain, FIGURE(of.duty.oil_viscosity)}};
const std::vector<SideLine> kMeshLines{
    {"pressure_angle", "Pressure angle αn", SideLine::angle, FIGURE(in_degrees(of.mesh.pressure_angle))},
    {"helix_angle", "Virtual helix angle βv", SideLine::angle, FIGURE(of.gears.helix_angle / kDegree)},
    {"virtual_face_width", "Virtual face width bv", SideLine::length, FIGURE(of.gears.face_width)},
    {"transverse_contact_ratio", "Transverse contact ratio εvα", SideLine::factor, FIGURE(of.gears.transverse_ratio)},
    {"face_contact_ratio", "Face contact ratio εvβ", SideLine::factor, FIGURE(of.gears.face_ratio)},
    {"curvature_radius", "Radius of relative curvature ρrel", SideLine::length, FIGURE(of.gears.curvature_radius)},
    {"contact_line_length", "Middle line of contact lbm", SideLine::length, FIGURE(of.gears.line_length)},
    {"tangential_force", "Virtual tangential force Fvmt", SideLine::force, FIGURE(of.tangential_force)},
    {"normal_force", "Normal force Fn", SideLine::force, FIGURE(of.normal_force)},
    {"speed_ratio", "Speed over resonance N", SideLine::factor, FIGURE(of.speed_ratio)},
    {"dynamic_factor", "Dynamic factor Kv", SideLine::factor, FIGURE(of.dynamic_factor)},
    {"transverse_load_factor", "Transverse load factor KHα, KFα", SideLine::factor, FIGURE(of.transverse_load_factor)}};
const std::vector<SideLine> kPittingLines{
    {"mid_zone_factor", "Mid-zone factor ZM-B", SideLine::factor, FIGURE(of.mid_zone_factor)},
    {"load_sharing_factor", "Load sharing factor ZLS", SideLine::factor, FIGURE(of.load_sharing_factor)},
    {"elasticity_factor", "Elasticity factor ZE, √MPa", SideLine::factor, FIGURE(of.elasticity_factor)},
    {"nominal_contact_stress", "Nominal contact stress σH0", SideLine::stress, FIGURE(of.nominal_contact_stress)},
    {"contact_stress", "Contact stress σH", SideLine::stress, FIGURE(of.contact_stress)},
    {"lubricant_factor", "Lubricant factor ZL", SideLine::factor, FIGURE(of.lubricant_factor)},
    {"speed_factor", "Speed factor Zv", SideLine::factor, FIGURE(of.speed_factor)},
    {"roughness_factor", "Roughness factor ZR", SideLine::factor, FIGURE(of.roughness_factor)},
    {"hypoid_factor", "Hypoid factor ZHyp", SideLine::factor, FIGURE(of.hypoid_factor)}};
const std::vector<PartLine> kSafetyLines{
    {"pitting_safety", "Pitting safety SH", PartLine::safety, FIGURE(of.own.pitting_safety)},
    {"contact_stress", "Contact stress σH", PartLine::stress, FIGURE(of.side.contact_stress)},
    {"permissible_contact_stress", "Permissible σHP", PartLine::stress, FIGURE(of.own.permissible_contact_stress)},
    {"bending_safety", "Bending safety SF", PartLine::safety, FIGURE(of.own.bending_safety)},
    {"root_stress", "Root stress σF", PartLine::stress, FIGURE(of.own.root_stress)},
    {"permissible_root_stress", "Permissible σFP", PartLine::stress, FIGURE(of.own.permissible_root_stress)}};
const std::vector<PartLine> kMaterialLines{
    {"contact_limit", "Contact limit σH,lim", PartLine::stress, FIGURE(of.material.contact_limit)},
    {"bending_limit", "Bending limit σF,lim", PartLine::stress, FIGURE(of.material.bending_limit)},
    {"flank_roughness_um", "Flank's Rz", PartLine::micrometres, FIGURE(in_um(of.material.flank_roughness))},
    {"root_roughness_um", "Root's Rz", PartLine::micrometres, FIGURE(in_um(of.material.root_roughness))},
    {"edge_radius", "Blade's edge radius", PartLine::length, FIGURE(in_mm(of.geometry.edge_radius))}};
const std::vector<PartLine> kBendingLines{
    {"profile_shift", "Profile shift xhm", PartLine::factor, FIGURE(of.geometry.profile_shift)},
    {"thickness_shift", "Thickness shift xsm", PartLine::factor, FIGURE(of.geometry.thickness_shift)},
    {"root_chord", "Root chord sFn", PartLine::length, FIGURE(in_mm(of.own.root.chord))},
    {"fillet_radius", "Fillet radius ρF", PartLine::length, FIGURE(in_mm(of.own.root.fillet_radius))},
    {"bending_arm", "Bending arm hFa", PartLine::length, FIGURE(in_mm(of.own.root.bending_arm))},
    {"form_factor", "Form factor YFa", PartLine::factor, FIGURE(of.own.form_factor)},
    {"notch_factor", "Notch factor YSa", PartLine::factor, FIGURE(of.own.notch_factor)},
    {"contact_ratio_factor", "Contact ratio factor Yε", PartLine::factor, FIGURE(of.side.contact_ratio_factor)},
    {"spiral_factor", "Spiral angle factor YBS", PartLine::factor, FIGURE(of.side.spiral_factor)},
    {"load_sharing_factor", "Load sharing factor YLS", PartLine::factor, FIGURE(of.side.gears.line_share)},
    {"nominal_root_stress", "Nominal root stress σF0", PartLine::stress, FIGURE(of.own.nominal_root_stress)},
    {"curvature_factor", "Lengthwise curvature factor KF0", PartLine::factor, FIGURE(of.side.curvature_factor)},
    {"sensitivity_factor", "Notch sensitivity Yδ,relT", PartLine::factor, FIGURE(of.own.sensitivity_factor)},
    {"surface_factor", "Surface factor YR,relT", PartLine::factor, FIGURE(of.own.surface_factor)},
    {"size_factor", "Size factor YX", PartLine::factor, FIGURE(of.own.size_factor)}};
#undef FIGURE
// clang-format on

RatedPart rated_part(const Rating& rating, Member member) {
  return {rating, rating.members[member], rating.mesh.members[member], rating.duty.material[member]};
}

Table rating_table(std::string title, const std::vector<SideLine>& lines, const JobRating& rated,
                   Units units) {
  Table table{.title = std::move(title), .heading = {"", "Drive", "Coast"}};
  for (const SideLine& line : lines)
    table.rows.push_back(
        {line.heading(units), line.text(rated.sides.concave, units), line.text(rated.sides.convex, units)});
  return table;
}

Table rating_table(std::string title, const std::vector<PartLine>& lines, const JobRating& rated,
                   Units units) {
  Table table{.title = std::move(title),
              .heading = {"", "Drive pinion", "Drive gear", "Coast pinion", "Coast gear"}};
  for (const PartLine& line : lines) {
    Row& row = table.rows.emplace_back(Row{line.heading(units)});
    for (const Side side : kSides) {
      for (const Member member : kMembers)
        row.push_back(line.text(rated_part(rated.sides[side], member), units));
    }
  }
  return table;
}

Json side_rating_json(const Rating& rating, Units units) {
  Json json = Json::object().set("torque", rating.duty.torque);
  for (const auto* lines : {&kDutyLines, &kMeshLines, &kPittingLines}) {
    for (const SideLine& line : *lines) json.set(line.key, line.value(rating));
  }
  for (const Member member : kMembers) {
    Json part = Json::object();
    for (const auto* lines : {&kSafetyLines, &kMaterialLines, &kBendingLines}) {
      for (const PartLine& line : *lines) part.set(line.key, line.value(rated_part(rating, member)));
    }
    json.set(name_of(member), part);
  }
  return json.set("out_of_scope", worded(rating.out_of_scope, {.units = units}));
}

Page safety_page(const Job& job, const JobRating& rated) {
  const Units units = job.request.units;
  Page page{"Rating"};
  add_notes(page.blocks, rated.failures, units, true);
  add_notes(page.blocks, rated.warnings, units, true);
  if (rated.passed() == true)
    page.blocks.emplace_back(Note{"Every safety reaches the least that the job asks for.", true});
  page.blocks.emplace_back(
      rating_table(fmt::format("Safety after {}, method B1: permissible stress over stress", kRatingStandard),
                   kSafetyLines, rated, units));
  Table duty = rating_table("Load", kDutyLines, rated, units);
  duty.rows.insert(duty.rows.begin(), {"Pinion torque", print_torque(rated.sides.concave.duty.torque, units),
                                       print_torque(rated.sides.convex.duty.torque, units)});
  page.blocks.emplace_back(std::move(duty));
  page.blocks.emplace_back(rating_table("Material and finish", kMaterialLines, rated, units));
  if (rated.has_usual_steel) {
    page.blocks.emplace_back(
        Note{"Where the job gives no fatigue limit, that of the case-hardened steel in the standard's first "
             "sample is used."});
  }
  page.blocks.emplace_back(
      Note{"This rates a long life at a steady load (life factors of 1), and not a rare peak. Each side is "
           "rated alone, so a load that often reverses leaves less bending safety than shown. Scuffing, "
           "wear, flank fracture and the pattern's position are not rated."});
  page.blocks.emplace_back(
      Note{"The formulas reproduce the three published samples on the drive side. The standard's own text "
           "was not read, the coast side is unconfirmed, and nothing was checked on a test rig."});
  return page;
}

}  // namespace

Report rating_report(const Job& job, const Summary& summary, const JobRating& rated) {
  const Units units = job.request.units;
  Report report = report_on(job);
  stamp_if_unverified(report, summary);
  if (!rated.in_scope()) report.stamps.emplace_back("OUTSIDE THE METHOD");
  report.pages = {safety_page(job, rated),
                  {"Factors",
                   {rating_table("Virtual gears and load factors", kMeshLines, rated, units),
                    rating_table("Pitting", kPittingLines, rated, units),
                    rating_table("Bending", kBendingLines, rated, units),
                    Note{fmt::format(
                        "The root chord, fillet radius and bending arm are measured on the tooth as cut. The "
                        "bevel gear factor ZKP is {:g} and the test gear's factor YST is {:g}. ZNT, ZX, ZW "
                        "and YNT are 1.",
                        kBevelGearFactor, kTestGearFactor)}}}};
  report.data.set("name", job.name)
      .set("standard", kRatingStandard)
      .set("passed", rated.passed())
      .set("in_scope", rated.in_scope());
  for (const Side side : kSides) report.data.set(mesh_name(side), side_rating_json(rated.sides[side], units));
  set_failures_and_warnings(report.data, rated.failures, rated.warnings, units);
  return report;
}

}  // namespace cradle
