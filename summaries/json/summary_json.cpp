#include "summaries/json/summary_json.h"

#include <fmt/core.h>

#include "core/diagnostic_json.h"
#include "core/version.h"
#include "machines/change_gears.h"
#include "machines/convention.h"
#include "settings/setup_sheet.h"
#include "summaries/json/blank_json.h"

namespace cradle {
namespace {

Json setting_json(const Setup& setup, Setting setting) {
  if (!setup.has(setting)) return {};
  const double value = setup.value(setting);
  if (info_of(setting).kind == SettingInfo::Kind::turn) return radians(wrap_positive(value));
  return info_of(setting).is_angle() ? Json(radians(value)) : Json(value);
}

Json gears_json(const ChangeGears& gears) { return std::vector<int>(gears.begin(), gears.end()); }

Json keys_json(const Setup& setup) {
  Json keys = Json::array();
  for (const Setting setting : setup.settings()) keys.add(info_of(setting).key);
  return keys;
}

Json sheet_json(const Summary& summary, const SetupSheet& sheet, Side side) {
  Json json = cut_json(summary.context(sheet.member()), sheet.printed, side, cutter_name(sheet));
  const std::optional<Roll>& roll = sheet.roll;
  if (roll && roll->by_gears) {
    json.set("ratio_gears_error", std::abs(roll->gear_error) < 1e-12 ? 0 : roll->gear_error)
        .set("cradle_test_roll", roll->cradle_test_roll)
        .set("work_test_roll", roll->work_test_roll);
    if (roll->work_test_roll_back) json.set("work_test_roll_back", *roll->work_test_roll_back);
    if (roll->index_gears) json.set("index_gears", gears_json(*roll->index_gears));
  }
  if (roll) json.set("cradle_at_toe", roll->cradle_at_toe).set("cradle_at_heel", roll->cradle_at_heel);
  Json lines = Json::array();
  for (const ShopLine& line : sheet.given.lines)
    lines.add(Json::object().set("label", line.label).set("value", line.value));
  if (!sheet.given.lines.empty()) json.set("lines", lines);
  return json;
}

Json roughing_json(const Summary& summary, Member member) {
  const std::optional<Roughing>& roughing = summary.roughing[member];
  if (!roughing) return {};
  Json json = Json::object().set("stock_allowance", roughing->allowance);
  for (const Side side : kSides) {
    json.set(name_of(side), sheet_json(summary, roughing->sheet, side)
                                .set("least_stock", roughing->stock.least[side])
                                .set("most_stock", roughing->stock.most[side]));
  }
  return json;
}

Json machine_json(const Summary& summary, Member member) {
  const Machine& machine = summary.machines[member];
  std::vector<Setup> printed;
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->member() == member) printed.push_back(sheet->printed);
  }
  const ConventionsUsed used = conventions_used(machine, summary.set.blank[member].hand, printed);
  const auto keys = [](const std::vector<Convention>& conventions) {
    Json list = Json::array();
    for (const Convention& convention : conventions) list.add(convention.key());
    return list;
  };
  return Json::object()
      .set("name", machine.name)
      .set("confirmed", keys(used.confirmed))
      .set("unconfirmed", keys(used.unconfirmed));
}

Json moved_json(const std::vector<MovedCut>& cuts) {
  Json json = Json::object();
  for (const MovedCut& cut : cuts) {
    json.set(cut.info().table, Json::object()
                                   .set("from", cut.from)
                                   .set("rms_um", in_um(cut.rms))
                                   .set("worst_um", in_um(cut.worst))
                                   .set("root_um", in_um(cut.root))
                                   .set("thickness_um", in_um(cut.thickness))
                                   .set("same_cutter", cut.same_cutter));
  }
  return json;
}

Json verification_json(const Verification& verification, const Wording& wording) {
  Json checks = Json::array();
  for (const Check& check : verification.checks)
    checks.add(Json::object()
                   .set("name", check.name())
                   .set("code", info_of(check.kind).key)
                   .set("passed", check.passed)
                   .set("known", check.is_known)
                   .set("detail", check.detail.worded(wording))
                   .set("keys", check.passed ? std::vector<std::string>() : check.keys));
  Json json = Json::object()
                  .set("passed", verification.passed())
                  .set("edition", kChecksEdition)
                  .set("checks", checks);
  for (const Side side : kSides) {
    const MeshProof& proof = verification.mesh[side];
    Json mesh = Json::object()
                    .set("ease_off_shape", shape_json(proof.ease_off.shape))
                    .set("pinion_root", proof.pinion_root)
                    .set("pressure_angle", proof.pressure_angle);
    mesh.set("ease_off_asked", proof.judged ? shape_json(proof.target) : Json());
    json.set(mesh_name(side),
             mesh.set("ease_off_rms_um",
                      proof.judged ? Json(in_um(proof.ease_off.residual(proof.target))) : Json()));
  }
  for (const Member member : kMembers) {
    const MemberProof& proof = member == Member::gear ? verification.gear : verification.pinion;
    json.set(name_of(member), Json::object()
                                  .set("chordal_thickness", proof.chordal.thickness)
                                  .set("chordal_addendum", proof.chordal.addendum)
                                  .set("whole_depth", proof.whole_depth)
                                  .set("least_tip_gap", std::min(verification.tip_gaps[member].concave.gap,
                                                                 verification.tip_gaps[member].convex.gap)));
  }
  return json.set("gear_root", verification.gear_root).set("backlash", verification.backlash);
}

}  // namespace

Json shape_json(const ContactTarget& shape) {
  Json json = Json::object().set("center", shape.center);
  if (shape.own_depth_center()) json.set("depth_center", shape.depth_center);
  return json.set("length_crowning_um", in_um(shape.length_crowning))
      .set("profile_crowning_um", in_um(shape.profile_crowning))
      .set("twist_um", in_um(shape.twist));
}

Json cut_json(const MachineContext& context, const Setup& printed, Side side, const std::string& cutter) {
  const Blade blade = blade_of(printed, side);
  Setup forms = context.dials.every_form(printed);
  if (context.machine.mechanism.tilt == Mechanism::Tilt::none)
    forms.set(Setting::tilt_angle, 0.0).set(Setting::swivel_angle, 0.0);
  Json json = Json::object()
                  .set("point_diameter", 2.0 * blade.point_radius)
                  .set("blade_angle", blade.blade_angle)
                  .set("edge_radius", blade.edge_radius)
                  .set("cutter", cutter.empty() ? Json() : Json(cutter));
  for (const Setting setting : {Setting::cutter_diameter, Setting::point_width}) {
    if (printed.has(setting)) json.set(info_of(setting).key, printed.value(setting));
  }
  for (const SettingInfo& info : all_settings()) {
    if (!info.is_cutter() || info.is_optional()) json.set(info.key, setting_json(forms, info.setting));
  }
  if (context.machine.mechanism.cnc) return json.set("decimal_ratio", Json()).set("ratio_gears", Json());
  const double ratio = forms.value(Setting::ratio_of_roll);
  json.set("decimal_ratio", decimal_ratio(context.machine, ratio, context.work().teeth));
  if (printed.is_generated())
    json.set("ratio_gears", gears_json(ratio_gears(context.machine, printed, context.work().teeth)));
  return json;
}

Json values_json(const Setup& setup) {
  Json json = Json::object();
  for (const Setting setting : setup.settings())
    json.set(info_of(setting).key, setup.value(setting) / (info_of(setting).is_angle() ? kDegree : 1));
  return json;
}

Setup values_from(const Json& json) {
  Setup setup;
  for (const std::string& key : json.keys()) {
    if (const auto setting = setting_named(key))
      setup.set(*setting, json[key].number() * (info_of(*setting).is_angle() ? kDegree : 1));
  }
  return setup;
}

Json summary_json(const Job& job, const Summary& summary) {
  const Wording wording{.units = summary.units};
  Json cuts = Json::object();
  for (const auto& [member, side] : {std::pair{Member::gear, Side::convex},
                                     {Member::gear, Side::concave},
                                     {Member::pinion, Side::concave},
                                     {Member::pinion, Side::convex}}) {
    cuts.set(fmt::format("{}_{}", name_of(member), name_of(side)),
             sheet_json(summary, summary.sheet(member, side), side));
  }
  Json given = Json::object();
  Json corrected = Json::object();
  Json cut_warnings = Json::object();
  for (const SetupSheet* sheet : summary.sheets()) {
    Setup typed = sheet->given.held;
    for (const Setting setting : typed.settings()) {
      if (sheet->given.was_calculated(setting)) typed.erase(setting);
    }
    given.set(sheet->info().table, keys_json(typed));
    cut_warnings.set(sheet->info().table, worded(summary.warnings_for(sheet->cut), wording));
    corrected.set(sheet->info().table, keys_json(sheet->given.compensation.corrected));
  }
  Diagnostics diagnostics = summary.verification.failures();
  append(diagnostics, summary.all_warnings());
  return Json::object()
      .set("name", job.name)
      .set("part_number", job.part_number)
      .set("customer", job.customer)
      .set("machine", summary.machines.pinion.name)
      .set("machines", Json::object()
                           .set("gear", machine_json(summary, Member::gear))
                           .set("pinion", machine_json(summary, Member::pinion)))
      .set("blank", blank_json(summary.set.blank))
      .set("cuts", cuts)
      .set("roughing", roughing_json(summary, Member::pinion))
      .set("gear_roughing", roughing_json(summary, Member::gear))
      .set("moved", moved_json(summary.moved))
      .set("given", given)
      .set("corrected", corrected)
      .set("verification", verification_json(summary.verification, wording))
      .set("warnings", worded(summary.all_warnings(), wording))
      .set("cut_warnings", cut_warnings)
      .set("set_aside", worded(summary.set_aside, wording))
      .set("diagnostics", diagnostics_json(diagnostics, summary.units));
}

}  // namespace cradle
