#include "summaries/sheets/blank_sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "summaries/plots/blank_drawing.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

/// A value of each member, under its JSON key and its label.
template <typename Value>
struct Dimension {
  const char* key;
  const char* label;
  Value MemberBlank::*value;
};

const std::array<Dimension<Angle>, 4> kBlankAngles{
    {{"pitch_angle", "Pitch angle", &MemberBlank::pitch_angle},
     {"face_angle", "Face angle", &MemberBlank::face_angle},
     {"root_angle", "Root angle", &MemberBlank::root_angle},
     {"spiral_angle", "Mean spiral angle", &MemberBlank::spiral_angle}}};
const std::array<Dimension<Length>, 11> kBlankLengths{{
    {"outside_diameter", "Outside diameter", &MemberBlank::outside_diameter},
    {"crown_to_crossing_point", "Crown to crossing point", &MemberBlank::crown_to_crossing_point},
    {"face_width", "Face width", &MemberBlank::face_width},
    {"outer_cone_distance", "Outer cone distance", &MemberBlank::outer_cone_distance},
    {"mean_cone_distance", "Mean cone distance", &MemberBlank::mean_cone_distance},
    {"pitch_apex", "Pitch apex beyond crossing point", &MemberBlank::pitch_apex},
    {"face_apex", "Face apex beyond crossing point", &MemberBlank::face_apex},
    {"root_apex", "Root apex beyond crossing point", &MemberBlank::root_apex},
    {"addendum", "Addendum at the heel", &MemberBlank::addendum},
    {"dedendum", "Dedendum at the heel", &MemberBlank::dedendum},
    {"mean_normal_thickness", "Mean normal thickness", &MemberBlank::thickness},
}};

Json member_json(const Blank& blank, Member member) {
  const MemberBlank& part = blank[member];
  Json json = Json::object().set("teeth", part.teeth).set("hand", name_of(part.hand));
  for (const auto& angle : kBlankAngles) json.set(angle.key, part.*angle.value);
  for (const auto& length : kBlankLengths) json.set(length.key, part.*length.value);
  const ToothWidths widths = estimate_widths(blank, member);
  const auto along_face = [](const std::array<Length, 3>& at) {
    return Json::object().set("toe", at[0]).set("middle", at[1]).set("heel", at[2]);
  };
  return json.set("top_land", along_face(widths.top_land)).set("slot_width", along_face(widths.slot_width));
}

Table members_table(const Job& job, const Blank& blank) {
  const Units units = job.request.units;
  Table table{.heading = {"", "Pinion", "Gear"}};
  const auto add = [&](const char* label, const auto& text_of) {
    table.rows.push_back({label, text_of(Member::pinion), text_of(Member::gear)});
  };
  add("Teeth", [&](Member member) { return std::to_string(blank[member].teeth); });
  add("Hand", [&](Member member) { return capitalised(name_of(blank[member].hand)); });
  for (const auto& angle : kBlankAngles)
    add(angle.label, [&](Member member) { return print_angle(blank[member].*angle.value); });
  for (const auto& length : kBlankLengths)
    add(length.label, [&](Member member) { return print_length(blank[member].*length.value, units); });
  add("Whole depth at the heel",
      [&](Member member) { return print_length(blank[member].addendum + blank[member].dedendum, units); });
  if (job.pinion.mounting_distance || job.gear.mounting_distance) {
    add("Mounting distance", [&](Member member) {
      const auto distance = job.body(member).mounting_distance;
      return distance ? print_length(*distance, units) : "";
    });
  }
  return table;
}

std::vector<Block> pair_tables(const Blank& blank, Units units) {
  const Design& design = blank.design;
  const auto length = [&](Length value) { return print_length(value, units); };
  return {
      Table{.heading = {"", "Offset", "Shaft angle", "Gear pitch dia.", "Cutter dia.", "Mean normal module"},
            .rows = {{"Pair", length(design.offset), print_angle(design.shaft_angle),
                      length(design.gear_pitch_diameter), length(design.cutter_diameter),
                      print_number(in_mm(blank.mean_normal_module), 3) + " mm"}}},
      Table{.heading = {"", "Clearance", "Backlash", "Gear point width", "Drive pressure", "Coast pressure"},
            .rows = {{"Mesh", length(blank.clearance), length(blank.backlash), length(blank.gear_point_width),
                      print_angle(pressure_angle(blank, Side::concave)),
                      print_angle(pressure_angle(blank, Side::convex))}}}};
}

}  // namespace

Json blank_json(const Blank& blank) {
  return Json::object()
      .set("pinion", member_json(blank, Member::pinion))
      .set("gear", member_json(blank, Member::gear))
      .set("clearance", blank.clearance)
      .set("mean_normal_module", blank.mean_normal_module)
      .set("limit_pressure_angle", blank.limit_pressure_angle)
      .set("offset", blank.design.offset)
      .set("shaft_angle", blank.design.shaft_angle)
      .set("backlash", blank.backlash)
      .set("gear_point_width", blank.gear_point_width);
}

Table widths_table(std::string title, const ToothWidths& pinion, const ToothWidths& gear, Units units) {
  Table table{std::move(title),
              {"", "Pinion toe", "Pinion middle", "Pinion heel", "Gear toe", "Gear middle", "Gear heel"},
              {{"Top land"}, {"Slot width"}}};
  const auto shown = [&](Length width) {
    return std::isfinite(in_mm(width)) ? print_length(width, units) : "none";
  };
  for (const ToothWidths* widths : {&pinion, &gear}) {
    for (const Length& land : widths->top_land) table.rows[0].push_back(shown(land));
    for (const Length& slot : widths->slot_width) table.rows[1].push_back(shown(slot));
  }
  return table;
}

std::vector<std::string> blank_warnings(const Blank& blank, Units units) {
  std::vector<std::string> warnings;
  for (const Member member : kMembers) {
    const ToothWidths widths = estimate_widths(blank, member);
    const Length land = std::ranges::min(widths.top_land);
    if (land < 0.25 * blank.mean_normal_module) {
      warnings.push_back(
          fmt::format("The {}'s top land narrows to about {}, under a quarter of the module. Try another "
                      "thickness_factor or less depth.",
                      name_of(member), print_with_unit(land, units)));
    }
    if (in_mm(std::ranges::min(widths.slot_width)) <= 0) {
      warnings.push_back(fmt::format(
          "The {}'s slot closes above the root. Try another thickness_factor or taper.", name_of(member)));
    }
  }
  return warnings;
}

Report blank_sheet(const Job& job, const Blank& blank) {
  const Units units = job.request.units;
  const std::vector<std::string> warnings = blank_warnings(blank, units);
  Report report = report_on(job);
  report.data = blank_json(blank).set("warnings", warnings);
  Page page{"Dimensions", pair_tables(blank, units)};
  for (const std::string& warning : warnings) page.blocks.emplace_back(Note{warning, true});
  page.blocks.emplace_back(members_table(job, blank));
  page.blocks.emplace_back(widths_table("Widths, estimated", estimate_widths(blank, Member::pinion),
                                        estimate_widths(blank, Member::gear), units));
  page.blocks.emplace_back(
      Figures{{blank_drawing(blank, Member::pinion, units), blank_drawing(blank, Member::gear, units)}});
  report.pages.push_back(std::move(page));
  return report;
}

}  // namespace cradle
