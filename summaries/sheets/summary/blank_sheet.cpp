#include "summaries/sheets/summary/blank_sheet.h"

#include <algorithm>
#include <utility>

#include "core/text.h"
#include "summaries/dimensions.h"
#include "summaries/json/blank_json.h"
#include "summaries/plots/blank_drawing.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

const Message<Text, Length> kEstimatedTopLandNarrow{
    "estimated-top-land-narrow", "The {}'s top land narrows to about {}, under a quarter of the module."};
const Message<Text> kEstimatedSlotCloses{"estimated-slot-closes", "The {}'s slot closes above the root."};

std::vector<PrintedValue> member_dimensions(const Job& job, const Blank& blank, Member member) {
  const Units units = job.request.units;
  const MemberBlank& part = blank[member];
  std::vector<PrintedValue> values;
  const auto add = [&](const char* label, std::string value) {
    values.push_back({.group = capitalised(name_of(member)), .label = label, .value = std::move(value)});
  };
  add("Teeth", std::to_string(part.teeth));
  add("Hand", capitalised(name_of(part.hand)));
  for (const auto& angle : kBlankAngles) add(angle.label, print_angle(part.*angle.value));
  for (const auto& length : kBlankLengths) add(length.label, print_length(part.*length.value, units));
  add("Whole depth at the heel", print_length(part.addendum + part.dedendum, units));
  if (job.body(Member::pinion).mounting_distance || job.body(Member::gear).mounting_distance) {
    const auto distance = job.body(member).mounting_distance;
    add("Mounting distance", distance ? print_length(*distance, units) : "");
  }
  return values;
}

std::vector<PrintedValue> pair_dimensions(const Blank& blank, Units units) {
  const Design& design = blank.design;
  const auto length = [&](Length value) { return print_length(value, units); };
  return {{"Pair", "Offset", length(design.offset)},
          {"Pair", "Shaft angle", print_angle(design.shaft_angle)},
          {"Pair", "Gear pitch dia.", length(design.gear_pitch_diameter)},
          {"Pair", "Cutter dia.", length(design.cutter_diameter)},
          units == Units::inch
              ? PrintedValue{"Pair", "Diametral pitch",
                             print_number(design.gear_teeth * kInch / in_mm(design.gear_pitch_diameter), 3)}
              : PrintedValue{"Pair", "Mean normal module",
                             print_number(in_mm(blank.mean_normal_module), 3) + " mm"},
          {"Mesh", "Clearance", length(blank.clearance)},
          {"Mesh", "Backlash", length(blank.backlash)},
          {"Mesh", "Gear point width", length(blank.gear_point_width)},
          {"Mesh", "Drive pressure", print_angle(pressure_angle_as_cut(blank, Side::concave))},
          {"Mesh", "Coast pressure", print_angle(pressure_angle_as_cut(blank, Side::convex))},
          {"Method", "Gear", capitalised(name_of(design.gear_cut))},
          {"Method", "Pinion", capitalised(name_of(design.pinion_cut))},
          {"Method", "Taper", capitalised(taper_in_words(design))}};
}

Table members_table(const Job& job, const Blank& blank) {
  const std::vector<PrintedValue> pinion = member_dimensions(job, blank, Member::pinion);
  const std::vector<PrintedValue> gear = member_dimensions(job, blank, Member::gear);
  Table table{.heading = {"", "Pinion", "Gear"}};
  for (std::size_t i = 0; i < pinion.size(); ++i)
    table.rows.push_back({pinion[i].label, pinion[i].value, gear[i].value});
  return table;
}

/// Makes a table of one row for each group of the pair's dimensions.
std::vector<Block> pair_tables(const Blank& blank, Units units) {
  std::vector<Block> tables;
  std::string group;
  for (const PrintedValue& value : pair_dimensions(blank, units)) {
    if (std::exchange(group, value.group) != value.group)
      tables.emplace_back(Table{.heading = {""}, .rows = {{group}}});
    auto& table = std::get<Table>(tables.back());
    table.heading.push_back(value.label);
    table.rows.front().push_back(value.value);
  }
  return tables;
}

}  // namespace

std::string taper_in_words(const Design& design) {
  return design.depth.has_both_angles() ? "as given" : std::string(name_of(design.depth.taper));
}

PrintedColumn blank_dimensions(const Job& job, const Blank& blank) {
  PrintedColumn column{.title = "Blank"};
  for (const PrintedValue& value : pair_dimensions(blank, job.request.units))
    column.values.push_back({.label = value.group + ", " + lower_case(value.label), .value = value.value});
  for (const Member member : kMembers) {
    for (const PrintedValue& value : member_dimensions(job, blank, member))
      column.values.push_back({.label = value.label + ", " + lower_case(value.group), .value = value.value});
  }
  return column;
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

Diagnostics blank_warnings(const Blank& blank, Units units) {
  Diagnostics warnings;
  for (const Member member : kMembers) {
    const ToothWidths widths = estimate_widths(blank, member);
    const Length land = std::ranges::min(widths.top_land);
    if (land < 0.25 * blank.mean_normal_module)
      warnings.push_back(kEstimatedTopLandNarrow(name_of(member), land));
    if (in_mm(std::ranges::min(widths.slot_width)) <= 0)
      warnings.push_back(kEstimatedSlotCloses(name_of(member)));
  }
  return in_units(std::move(warnings), units);
}

Report blank_sheet(const Job& job, const Blank& blank) {
  const Units units = job.request.units;
  const Diagnostics warnings = blank_warnings(blank, units);
  Report report = report_on(job);
  report.data = blank_json(blank);
  set_warnings(report.data, warnings, units);
  Page page{"Dimensions", pair_tables(blank, units)};
  add_notes(page.blocks, warnings, units, true);
  if (!blank.pressure_angles_as_cut) {
    page.blocks.emplace_back(
        Note{"No settings were found for this machine, so the point width, the pressure angles and the "
             "thicknesses are estimates. The summary says why."});
  }
  page.blocks.emplace_back(members_table(job, blank));
  page.blocks.emplace_back(widths_table("Widths, estimated", estimate_widths(blank, Member::pinion),
                                        estimate_widths(blank, Member::gear), units));
  page.blocks.emplace_back(
      Figures{{blank_drawing(blank, Member::pinion, units), blank_drawing(blank, Member::gear, units)}});
  report.pages.push_back(std::move(page));
  return report;
}

}  // namespace cradle
