#include "summaries/json/stored_summary.h"

#include <fmt/core.h>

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
  return {.decimal_ratio = stored_number(cut, "decimal_ratio"),
          .ratio_gears = stored_gears(cut["ratio_gears"]),
          .gear_error = stored_number(cut, "ratio_gears_error"),
          .index_gears =
              cut["index_gears"].is_null() ? std::nullopt : std::optional(stored_gears(cut["index_gears"])),
          .cradle_test_roll = stored_angle(cut, "cradle_test_roll"),
          .work_test_roll = stored_angle(cut, "work_test_roll"),
          .cradle_at_toe = stored_angle(cut, "cradle_at_toe"),
          .cradle_at_heel = stored_angle(cut, "cradle_at_heel")};
}

/// A cut is stored with its cutter's place in every form, and `by_dials` chooses the one that is set.
/// `cuts` has the concave flank's and the convex flank's, or the one flank's.
SetupSheet stored_setup(const Json& summary, SetupSheet sheet, const std::vector<Json>& cuts, bool by_dials) {
  using Group = SettingInfo::Group;
  const Json& cut = cuts.front();
  const Group cutter = cuts.size() == 2 ? Group::spread_cutter : Group::single_side_cutter;
  const Group place = by_dials ? Group::dial : Group::formate_slide;
  for (const SettingInfo& info : all_settings()) {
    if (info.is_place() ? info.group != place
                        : info.is_cutter() && info.group != cutter && info.group != Group::any_cutter)
      continue;
    if (info.setting == Setting::outside_blade_angle || info.setting == Setting::inside_blade_angle) {
      const bool outside = info.setting == Setting::outside_blade_angle;
      sheet.printed.set(info.setting, stored_angle(outside ? cuts.front() : cuts.back(), "blade_angle"));
    } else if (info.is_angle()) {
      sheet.printed.set(info.setting, stored_angle(cut, info.key));
    } else {
      sheet.printed.set(info.setting, stored_number(cut, info.key));
    }
  }
  for (const Json& key : summary["corrected"][sheet.table].items()) {
    if (const auto setting = setting_named(key.string()))
      sheet.given.corrected.set(*setting, sheet.printed.value_or(*setting, 0));
  }
  if (sheet.printed.is_generated()) sheet.roll = stored_roll(cut);
  return sheet;
}

SetupSheet stored_gear_setup(const Json& summary, const Job& job, const Machine& machine) {
  const Json concave = summary["cuts"]["gear_concave"];
  const Setup& held = job.request.gear.held;
  const bool by_dials = stored_number(concave, "ratio_of_roll") != 0 ||
                        stored_number(concave, "basic_tilt") != 0 || machine.formate_by_dials ||
                        held.has(Setting::eccentric_angle) || held.has(Setting::cradle_angle);
  return stored_setup(summary,
                      {.table = "gear", .member = Member::gear, .sides = {Side::concave, Side::convex}},
                      {concave, summary["cuts"]["gear_convex"]}, by_dials);
}

}  // namespace

Blank stored_blank(const Json& summary) {
  const Json json = summary["blank"];
  return {.pinion = stored_member(json["pinion"]),
          .gear = stored_member(json["gear"]),
          .limit_pressure_angle = stored_angle(json, "limit_pressure_angle"),
          .mean_normal_module = stored_length(json, "mean_normal_module"),
          .clearance = stored_length(json, "clearance"),
          .backlash = stored_length(json, "backlash"),
          .gear_point_width = stored_length(json, "gear_point_width")};
}

SettingValues stored_setting_values(const Json& summary, const Job& job, const Machine& machine,
                                    Member member) {
  const Json proof = summary["verification"][name_of(member)];
  SettingValues values{.member = member,
                       .units = job.request.units,
                       .blank = job.request.kept.value(),
                       .mounting_distance = job.body(member).mounting_distance,
                       .chordal = {.thickness = stored_measure(proof, "chordal_thickness"),
                                   .addendum = stored_measure(proof, "chordal_addendum")},
                       .whole_depth = stored_measure(proof, "whole_depth"),
                       .has_warnings = !summary["warnings"].items().empty()};
  if (member == Member::gear) {
    values.sheets = {stored_gear_setup(summary, job, machine)};
    return values;
  }
  for (const Side side : kSides) {
    values.sheets.push_back(stored_setup(summary, {.table = pinion_table(side), .sides = {side}},
                                         {summary["cuts"][fmt::format("pinion_{}", name_of(side))]}, true));
  }
  const Json roughing = summary["roughing"];
  if (roughing.is_null()) return values;
  values.sheets.push_back(stored_setup(summary,
                                       {.table = "pinion.roughing", .sides = {Side::concave, Side::convex}},
                                       {roughing["concave"], roughing["convex"]}, true));
  Stock& stock = values.stock.emplace();
  for (const Side side : kSides) {
    stock.least[side] = stored_length(roughing[name_of(side)], "least_stock");
    stock.most[side] = stored_length(roughing[name_of(side)], "most_stock");
  }
  return values;
}

}  // namespace cradle
