#include "summaries/json/stored_summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/error.h"
#include "summaries/dimensions.h"

namespace cradle {
namespace {

double stored_number(const Json& object, std::string_view key) {
  const Json value = object[key];
  if (value.is_null() || !(std::abs(value.number()) < 1e6))
    throw InputError(fmt::format("A stored summary has no usable {}.", key));
  return value.number();
}

Length stored_length(const Json& object, std::string_view key) { return mm(stored_number(object, key)); }
Angle stored_angle(const Json& object, std::string_view key) { return degrees(stored_number(object, key)); }

/// Null stands for what the flanks of a failed fit did not give.
Length stored_measure(const Json& object, std::string_view key) {
  return object[key].is_null() ? mm(std::numeric_limits<double>::quiet_NaN()) : stored_length(object, key);
}

MemberBlank stored_member(const Json& json) {
  MemberBlank member;
  member.teeth = static_cast<int>(stored_number(json, "teeth"));
  member.hand = json["hand"].string() == name_of(Hand::left) ? Hand::left : Hand::right;
  for (const auto& angle : kBlankAngles) member.*angle.value = stored_angle(json, angle.key);
  for (const auto& length : kBlankLengths) member.*length.value = stored_length(json, length.key);
  return member;
}

ChangeGears stored_gears(const Json& json) {
  ChangeGears gears{};
  for (std::size_t i = 0; i < gears.size(); ++i) gears[i] = static_cast<int>(json.at(i).integer());
  return gears;
}

Roll stored_roll(const Json& cut) {
  Roll roll{.by_gears = !cut["ratio_gears"].is_null(),
            .cradle_at_toe = stored_angle(cut, "cradle_at_toe"),
            .cradle_at_heel = stored_angle(cut, "cradle_at_heel")};
  if (!roll.by_gears) return roll;
  roll.decimal_ratio = stored_number(cut, "decimal_ratio");
  roll.ratio_gears = stored_gears(cut["ratio_gears"]);
  roll.gear_error = stored_number(cut, "ratio_gears_error");
  if (!cut["index_gears"].is_null()) roll.index_gears = stored_gears(cut["index_gears"]);
  roll.cradle_test_roll = stored_angle(cut, "cradle_test_roll");
  roll.work_test_roll = stored_angle(cut, "work_test_roll");
  if (!cut["work_test_roll_back"].is_null())
    roll.work_test_roll_back = stored_angle(cut, "work_test_roll_back");
  return roll;
}

/// A cut is stored with its cutter's place in every form. This is the one that was set.
std::vector<Setting> stored_place(const Json& cut, const Machine& machine, const Setup& held) {
  using enum Setting;
  const bool by_dials = stored_number(cut, "ratio_of_roll") != 0 || stored_number(cut, "basic_tilt") != 0 ||
                        machine.formate_by_dials || held.has(eccentric_angle) || held.has(cradle_angle);
  if (!by_dials) return {horizontal, vertical};
  const Mechanism& mechanism = machine.mechanism;
  std::vector<Setting> place{mechanism.radial == Mechanism::Radial::eccentric ? eccentric_angle : radial,
                             mechanism.cnc ? basic_cradle_angle : cradle_angle};
  if (mechanism.tilt == Mechanism::Tilt::none) return place;
  place.insert(place.end(),
               {mechanism.cnc ? basic_swivel : swivel_angle, mechanism.cnc ? basic_tilt : tilt_angle});
  return place;
}

/// `cuts` has the cut of each of the sheet's flanks. `given` is the pinned job's.
SetupSheet stored_setup(const Json& summary, const FinishingCut& of, const BySide<Json>& cuts,
                        const Machine& machine, const SetupRequest& given) {
  using Group = SettingInfo::Group;
  SetupSheet sheet{
      .table = of.table,
      .member = of.member,
      .sides = of.sides,
      .given = {.lines = given.lines, .cutter = given.cutter, .compensation = given.compensation}};
  const Json& cut = cuts[of.sides.front()];
  const Group other_cutter = sheet.cuts_both() ? Group::single_side_cutter : Group::spread_cutter;
  const std::vector<Setting> place = stored_place(cut, machine, given.held);
  for (const SettingInfo& info : all_settings()) {
    if (info.group == other_cutter || (info.is_place() && std::ranges::count(place, info.setting) == 0) ||
        (info.is_optional() && cut[info.key].is_null()))
      continue;
    if (info.setting == Setting::outside_blade_angle || info.setting == Setting::inside_blade_angle) {
      const bool outside = info.setting == Setting::outside_blade_angle;
      sheet.printed.set(info.setting, stored_angle(outside ? cuts.concave : cuts.convex, "blade_angle"));
    } else if (info.is_angle()) {
      sheet.printed.set(info.setting, stored_angle(cut, info.key));
    } else {
      sheet.printed.set(info.setting, stored_number(cut, info.key));
    }
  }
  sheet.given.compensation.corrected = {};
  for (const Json& key : summary["corrected"][sheet.table].items()) {
    if (const auto setting = setting_named(key.string()))
      sheet.given.compensation.corrected.set(*setting, sheet.printed.value_or(*setting, 0));
  }
  if (sheet.printed.is_generated()) sheet.roll = stored_roll(cut);
  return sheet;
}

}  // namespace

Blank stored_blank(const Json& summary) {
  const Json json = summary["blank"];
  Blank blank{.pinion = stored_member(json["pinion"]),
              .gear = stored_member(json["gear"]),
              .limit_pressure_angle = stored_angle(json, "limit_pressure_angle"),
              .mean_normal_module = stored_length(json, "mean_normal_module"),
              .clearance = stored_length(json, "clearance"),
              .backlash = stored_length(json, "backlash"),
              .gear_point_width = stored_length(json, "gear_point_width")};
  if (const Json proof = summary["verification"];
      !proof["drive"].is_null() && !proof["drive"]["pressure_angle"].is_null())
    blank.pressure_angles_as_cut = {stored_angle(proof["drive"], "pressure_angle"),
                                    stored_angle(proof["coast"], "pressure_angle")};
  // Where it was not stored, it is what the two thicknesses leave.
  blank.mean_backlash =
      json["mean_normal_backlash"].is_null()
          ? Length(kPi * blank.mean_normal_module - blank.pinion.thickness - blank.gear.thickness)
          : stored_length(json, "mean_normal_backlash");
  return blank;
}

SettingValues stored_setting_values(const Json& summary, const Job& job, const Machine& machine,
                                    Member member) {
  const Json proof = summary["verification"][name_of(member)];
  SettingValues values{.member = member,
                       .units = job.request.units,
                       .machine = machine,
                       .blank = job.request.kept.value(),
                       .mounting_distance = job.body(member).mounting_distance,
                       .chordal = {.thickness = stored_measure(proof, "chordal_thickness"),
                                   .addendum = stored_measure(proof, "chordal_addendum")},
                       .whole_depth = stored_measure(proof, "whole_depth"),
                       .backlash = summary["verification"]["backlash"].is_null()
                                       ? job.request.kept->backlash
                                       : stored_length(summary["verification"], "backlash")};
  values.blank.design = job.request.design;
  for (const std::string& table : cut_tables(job.request.design, member)) {
    // A revision that does not say which cuts its warnings concern shows them all.
    values.warnings[table] =
        (summary["cut_warnings"].is_null() ? summary["warnings"] : summary["cut_warnings"][table]).strings();
  }
  const auto cut_of = [&](Side side) {
    return summary["cuts"][fmt::format("{}_{}", name_of(member), name_of(side))];
  };
  for (const FinishingCut& cut : finishing_cuts(job.request.design)) {
    if (cut.member != member) continue;
    values.sheets.push_back(stored_setup(summary, cut, {cut_of(Side::concave), cut_of(Side::convex)}, machine,
                                         job.request.finishing(member, cut.sides.front())));
  }

  const Json roughing = summary[member == Member::gear ? "gear_roughing" : "roughing"];
  if (roughing.is_null()) return values;
  SetupRequest given = job.request.roughing[member];
  if (member == Member::gear && !has_machine_settings(given.held)) given.held = job.request.gear.held;
  values.sheets.push_back(stored_setup(summary,
                                       {roughing_table(member), member, {Side::concave, Side::convex}},
                                       {roughing["concave"], roughing["convex"]}, machine, given));
  Stock& stock = values.stock.emplace();
  for (const Side side : kSides) {
    stock.least[side] = stored_length(roughing[name_of(side)], "least_stock");
    stock.most[side] = stored_length(roughing[name_of(side)], "most_stock");
  }
  return values;
}

}  // namespace cradle
