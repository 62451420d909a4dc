#include "summaries/json/stored_summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/diagnostic_json.h"
#include "core/error.h"
#include "core/text.h"
#include "summaries/dimensions.h"
#include "summaries/json/summary_json.h"
#include "summaries/json/whole_diagnostics.h"
#include "summaries/render/stored_sheet.h"

namespace cradle {
namespace {

const Message<Text> kStoredSummaryValueDamaged{"stored-summary-value-damaged",
                                               "A stored summary has no usable {}."};
const Message<Text, double, double> kStoredValueDiffers{"stored-value-differs",
                                                        "{} was {:.6f} and is now {:.6f}"};
const Message<Text, double> kStoredValueMissing{"stored-value-missing", "{} was {:.6f} and is now missing"};

double stored_number(const Json& object, std::string_view key) {
  const Json value = object[key];
  if (value.is_null() || !(std::abs(value.number()) < 1e6)) throw InputError(kStoredSummaryValueDamaged(key));
  return value.number();
}

Length stored_length(const Json& object, std::string_view key) { return mm(stored_number(object, key)); }
Angle stored_angle(const Json& object, std::string_view key) { return degrees(stored_number(object, key)); }

/// A length that the flanks of a failed fit did not give is stored as null, and is read as NaN.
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

/// A cut is stored with its cutter's place in every form. This returns the settings of the form that was set.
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

/// `cuts` has the stored cut of each of the sheet's flanks, and `given` is the pinned job's request for it.
SetupSheet stored_setup(const Json& summary, const CutInfo& of, const BySide<Json>& cuts,
                        const Machine& machine, const SetupRequest& given) {
  using Group = SettingInfo::Group;
  SetupSheet sheet{
      .cut = of.kind,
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
  for (const Json& key : summary["corrected"][of.table].items()) {
    if (const auto setting = setting_named(key.string()))
      sheet.given.compensation.corrected.set(*setting, sheet.printed.value_or(*setting, 0));
  }
  if (sheet.printed.is_generated()) sheet.roll = stored_roll(cut);
  return sheet;
}

constexpr double kSameMillimetres = 1e-4;
// This angle and this ratio each move a point that is 300 mm from the centre by that length.
constexpr double kSameDegrees = 2e-5;
constexpr double kSameRatio = 3e-7;

constexpr std::array<FacePlace, 5> kReferencePlaces{
    {{0, 0}, {-0.8, -0.5}, {0.8, -0.5}, {-0.8, 0.8}, {0.8, 0.8}}};

struct ComparedValue {
  std::vector<std::string> path;
  double within = kSameMillimetres;
  bool is_angle = false;
};

std::vector<ComparedValue> compared_values(const Json& stored) {
  std::vector<ComparedValue> values;
  for (const std::string& cut : stored["cuts"].keys()) {
    for (const SettingInfo& info : all_settings()) {
      using Group = SettingInfo::Group;
      // The other forms of a setting only repeat it, and an old release lacks the settings that later ones
      // added.
      const bool repeats =
          info.group == Group::spread_cutter || (info.is_place() && info.group != Group::basic);
      if (repeats || stored["cuts"][cut][info.key].is_null()) continue;
      const double within = info.kind == SettingInfo::Kind::ratio ? kSameRatio : kSameMillimetres;
      values.push_back({.path = {"cuts", cut, std::string(info.key)},
                        .within = info.is_angle() ? kSameDegrees : within,
                        .is_angle = info.is_angle()});
    }
  }
  for (const char* member : {"pinion", "gear"})
    values.push_back({.path = {"blank", member, "mean_normal_thickness"}});
  if (const Json reference_points = stored["witness"]; !reference_points.is_null()) {
    for (const std::string& flank : reference_points.keys()) {
      for (const std::string& coordinate : reference_points[flank].keys())
        values.push_back({.path = {"witness", flank, coordinate}});
    }
    return values;
  }
  values.push_back({.path = {"verification", "gear_root"}});
  for (const char* mesh : {"drive", "coast"}) {
    values.push_back({.path = {"verification", mesh, "pinion_root"}});
    for (const char* term : {"length_crowning_um", "profile_crowning_um", "twist_um"})
      values.push_back(
          {.path = {"verification", mesh, "ease_off_shape", term}, .within = 1000 * kSameMillimetres});
  }
  return values;
}

Json value_at(Json json, const std::vector<std::string>& path) {
  for (const std::string& key : path) json = json.is_null() ? json : json[key];
  return json;
}

/// Five points of each flank of the design. A revision stores them under "witness", so that a later release
/// can prove that it still regenerates the same flanks.
Json reference_points_json(const GearSet& set) {
  Json flanks = Json::object();
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      Json points = Json::object();
      for (std::size_t i = 0; i < kReferencePlaces.size(); ++i) {
        const auto point = set[member].flanks[side].at(set[member].face.at(kReferencePlaces[i]));
        for (int axis = 0; point && axis < 3; ++axis)
          points.set(fmt::format("{}{}", "xyz"[axis], i + 1), point->position[axis]);
      }
      flanks.set(fmt::format("{}_{}", name_of(member), name_of(side)), points);
    }
  }
  return flanks;
}

std::vector<FailedCheck> stored_failures(const Json& summary) {
  const Json details = diagnostics_stored_in(summary)["failures"];
  std::vector<FailedCheck> failures;
  for (const Json& check : summary["verification"]["checks"].items()) {
    if (check["passed"].boolean()) continue;
    Diagnostic detail = diagnostic_from(details.is_null() ? check["detail"] : details.at(failures.size()));
    detail.keys = check["keys"].strings();
    failures.push_back(
        {check["name"].string(), std::move(detail), check["code"].is_null() ? "" : check["code"].string()});
  }
  return failures;
}

std::optional<Pattern> stored_pattern(const Json& summary, Side side) {
  const Json json = value_at(summary, {"contact", std::string(mesh_name(side)), "pattern"});
  if (json.is_null()) return std::nullopt;
  const auto number = [&](const char* key) { return json[key].is_null() ? NAN : json[key].number(); };
  return Pattern{.centre = {number("u"), number("v")},
                 .length = number("length"),
                 .width = number("width"),
                 .bias = degrees(number("bias"))};
}

Json stored_finishing(const Json& summary, Member member, Side side) {
  return summary["cuts"][fmt::format("{}_{}", name_of(member), name_of(side))];
}

}  // namespace

StoredSummary::StoredSummary(const Calculation& calculation) : stored_(Json::parse(calculation.summary)) {
  const Json said = diagnostics_stored_in(stored_);
  failures = stored_failures(stored_);
  warnings = diagnostics_from(said["warnings"]);
  contact_warnings = diagnostics_from(said["contact_warnings"]);
  set_aside = diagnostics_from(said["set_aside"]);
  const Json corrected = stored_["corrected"];
  has_own_correction = std::ranges::any_of(
      corrected.keys(), [&](const std::string& cut) { return !corrected[cut].items().empty(); });

  for (const Member member : kMembers) {
    const Json thickness = stored_["verification"][name_of(member)]["chordal_thickness"];
    if (!thickness.is_null()) chordal_thickness[member] = mm(thickness.number());
  }
  for (const Side side : kSides) patterns[side] = stored_pattern(stored_, side);
}

Blank StoredSummary::blank() const {
  const Json& summary = stored_;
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
  // An old release did not store the mean backlash. It is then the room that the two thicknesses leave.
  blank.mean_backlash =
      json["mean_normal_backlash"].is_null()
          ? Length(kPi * blank.mean_normal_module - blank.pinion.thickness - blank.gear.thickness)
          : stored_length(json, "mean_normal_backlash");
  return blank;
}

SettingValues StoredSummary::setting_values(const Job& job, const Machine& machine, Member member) const {
  const Json& summary = stored_;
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
  const Json by_cut = diagnostics_stored_in(summary)["cut_warnings"];
  for (const CutKind cut : member_cuts(job.request.design, member)) {
    // A revision that does not say which cuts its warnings concern shows them all.
    values.warnings[cut] = by_cut.is_null() ? warnings : diagnostics_from(by_cut[info_of(cut).table]);
  }
  const BySide<Json> cuts{stored_finishing(summary, member, Side::concave),
                          stored_finishing(summary, member, Side::convex)};
  for (const CutInfo& cut : finishing_cuts(job.request.design)) {
    if (cut.member == member)
      values.sheets.push_back(stored_setup(summary, cut, cuts, machine, job.request.setup(cut.kind)));
  }

  const Json roughing = summary[member == Member::gear ? "gear_roughing" : "roughing"];
  if (roughing.is_null()) return values;
  SetupRequest given = job.request.roughing[member];
  if (member == Member::gear && !has_machine_settings(given.held)) given.held = job.request.gear.held;
  values.sheets.push_back(stored_setup(summary, info_of(roughing_cut(member)),
                                       {roughing["concave"], roughing["convex"]}, machine, given));
  Stock& stock = values.stock.emplace();
  for (const Side side : kSides) {
    stock.least[side] = stored_length(roughing[name_of(side)], "least_stock");
    stock.most[side] = stored_length(roughing[name_of(side)], "most_stock");
  }
  return values;
}

std::string StoredSummary::finishing_mark(Member member) const {
  return stored_finishing(stored_, member, Side::concave).dump(0) +
         stored_finishing(stored_, member, Side::convex).dump(0);
}

Diagnostic StoredSummary::difference_from(const Job& job, const Summary& summary) const {
  const Json regenerated = summary_json(job, summary).set("witness", reference_points_json(summary.set));
  for (const ComparedValue& value : compared_values(stored_)) {
    const Json was = value_at(stored_, value.path);
    const Json is = value_at(regenerated, value.path);
    if (was.is_null()) continue;
    if (!is.is_null()) {
      const double change = is.number() - was.number();
      if (std::abs(value.is_angle ? std::remainder(change, 360) : change) <= value.within) continue;
    }
    const std::string name = joined(value.path, ".");
    return is.is_null() ? kStoredValueMissing(name, was.number())
                        : kStoredValueDiffers(name, was.number(), is.number());
  }
  return {};
}

std::string summary_to_store(const Json& sheet_data, const Summary& summary, const Diagnostics& of_contact) {
  const auto whole = [&](const Diagnostics& diagnostics) {
    return stored_diagnostics(in_units(diagnostics, summary.units));
  };
  Diagnostics details;
  for (const Check& check : summary.verification.checks) {
    if (!check.passed) details.push_back(check.detail);
  }
  Json by_cut = Json::object();
  for (const SetupSheet* sheet : summary.sheets())
    by_cut.set(sheet->info().table, whole(summary.warnings_for(sheet->cut)));
  return with_whole_diagnostics(sheet_data, Json::object()
                                                .set("failures", whole(details))
                                                .set("warnings", whole(summary.all_warnings()))
                                                .set("cut_warnings", by_cut)
                                                .set("contact_warnings", whole(of_contact))
                                                .set("set_aside", whole(summary.set_aside)))
      .set("witness", reference_points_json(summary.set))
      .dump(0);
}

Diagnostics stored_blank_warnings(const Calculation& calculation) {
  return diagnostics_from(sheet_from(calculation.blank_sheet).data["warnings"]);
}

void enter_failures_today(Json& sheet_data, const std::vector<FailedCheck>& failures) {
  Json verification = sheet_data["verification"];
  Json checks = Json::array();
  for (const Json& check : verification["checks"].items()) {
    if (std::ranges::count(failures, check["name"].string(), &FailedCheck::name) == 0) checks.add(check);
  }
  for (const FailedCheck& check : failures) {
    checks.add(Json::object()
                   .set("name", check.name)
                   .set("code", check.code.empty() ? Json() : Json(check.code))
                   .set("passed", false)
                   .set("detail", check.detail.worded())
                   .set("keys", Json::array()));
  }
  sheet_data.set("verification", verification.set("passed", false).set("checks", checks));
  // Each failure has its job's units already.
  Json diagnostics = diagnostics_json(failure_diagnostics(failures), Units::mm);
  if (const Json stored = sheet_data["diagnostics"]; !stored.is_null()) {
    for (const Json& warning : stored.items()) diagnostics.add(warning);
  }
  sheet_data.set("diagnostics", diagnostics);
}

}  // namespace cradle
