#include "summaries/sheets/summary/setting_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "core/text.h"
#include "machines/change_gears.h"
#include "machines/convention.h"
#include "settings/setup_sheet.h"
#include "summaries/render/fine_lengths.h"
#include "summaries/sheets/inspection/thickness_advice.h"
#include "summaries/sheets/setting_changes.h"
#include "summaries/sheets/summary/blank_sheet.h"

namespace cradle {
namespace {

const Message<Count, Diagnostic> kNumberedWarning{"numbered-warning", "({}) {}"};
const Message<Diagnostic> kNumberedWarnings{"numbered-warnings", "Warnings: {}"};

/// The member's first finishing cut.
const SetupSheet& first_finishing(const SettingValues& values) {
  return *std::ranges::find(values.sheets, false, &SetupSheet::is_roughing);
}

std::string column_name(const SetupSheet& sheet) {
  if (sheet.is_roughing()) return "Roughing";
  return sheet.cuts_both() ? "Both flanks" : capitalised(name_of(sheet.sides().front()));
}

/// Change gears often give a value that lies just half way between two printed ones. It must round the same
/// way whether it was calculated or stored, so its last few bits are dropped first.
double settled(double value) { return std::round(value * 1e10) / 1e10; }

/// The dials, gathered a row at a time across the set-ups. A row that none of them has is left out.
class SettingRows {
 public:
  struct Dial {
    std::string text;
    bool corrected = false;
  };
  struct Line {
    std::string group;
    std::string label;
    /// There is a dial for each set-up. Its text is empty where the set-up has no such dial.
    std::vector<Dial> dials;
    std::string key;
  };

  explicit SettingRows(const SettingValues& values) : values_(values) {}

  void group(std::string name) { group_ = std::move(name); }

  void add_dials(std::string label, const std::function<Dial(const SetupSheet&)>& dial) {
    Line line{.group = group_, .label = std::move(label)};
    for (const SetupSheet& sheet : values_.sheets) line.dials.push_back(dial(sheet));
    if (std::ranges::any_of(line.dials, [](const Dial& each) { return !each.text.empty(); }))
      lines_.push_back(std::move(line));
  }

  void add(std::string label, const std::function<std::string(const SetupSheet&)>& cell) {
    add_dials(std::move(label), [&](const SetupSheet& sheet) { return Dial{cell(sheet)}; });
  }

  void add(Setting setting) {
    add_dials(values_.machine.label(setting), [&](const SetupSheet& sheet) { return shown(sheet, setting); });
    if (!lines_.empty() && lines_.back().label == values_.machine.label(setting) &&
        !info_of(setting).is_cutter())
      lines_.back().key = info_of(setting).key;
  }

  void add_roll(std::string label, const std::function<std::string(const Roll&)>& cell) {
    add(std::move(label), [&](const SetupSheet& sheet) { return sheet.roll ? cell(*sheet.roll) : ""; });
  }
  void add_geared(std::string label, const std::function<std::string(const Roll&)>& cell) {
    add_roll(std::move(label), [&](const Roll& roll) { return roll.by_gears ? cell(roll) : ""; });
  }

  [[nodiscard]] Dial shown(const SetupSheet& sheet, Setting setting) const {
    if (!sheet.printed.has(setting)) return {};
    const double value = sheet.printed.value(setting);
    const bool formate_has_none = setting == Setting::sliding_base || setting == Setting::blank_offset ||
                                  setting == Setting::ratio_of_roll;
    if (value == 0 && formate_has_none && (setting == Setting::ratio_of_roll || sheet.printed.is_by_slides()))
      return {};
    return {.text = print_setting(setting, settled(value), values_.units, values_.machine.digits(setting)),
            .corrected = sheet.departs_in(setting)};
  }

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

 private:
  const SettingValues& values_;
  std::string group_;
  std::vector<Line> lines_;
};

void add_cutter_rows(SettingRows& rows, Units units) {
  using enum Setting;
  // A finishing cutter has the blades of its own flank only, so it shares these rows with a spread-blade
  // cutter.
  const auto first_of = [&](const SetupSheet& sheet, Setting one, Setting other) {
    return rows.shown(sheet, sheet.printed.has(one) ? one : other);
  };
  rows.group("Cutter");
  rows.add("From the crib", [](const SetupSheet& sheet) { return cutter_name(sheet); });
  rows.add(point_diameter);
  rows.add(cutter_diameter);
  if (units == Units::mm) {
    rows.add("Diameter in inches", [](const SetupSheet& sheet) {
      const Setting diameter = sheet.printed.has(point_diameter) ? point_diameter : cutter_diameter;
      return print_length(mm(settled(sheet.printed.value(diameter))), Units::inch);
    });
  }
  rows.add(point_width);
  for (const Side side : kSides) {
    const Setting blade = side == Side::concave ? outside_blade_angle : inside_blade_angle;
    rows.add_dials(std::string(info_of(blade).label), [&](const SetupSheet& sheet) {
      return std::ranges::count(sheet.sides(), side) > 0 ? first_of(sheet, blade, blade_angle)
                                                         : SettingRows::Dial();
    });
  }
  rows.add("Spread-blade, with point width", [&](const SetupSheet& sheet) {
    return sheet.given.cutter.spread ? print_length(*sheet.given.cutter.spread, units, Digits::exact) : "";
  });
  rows.add("Idle blade angle", [](const SetupSheet& sheet) {
    return sheet.given.cutter.idle_blade_angle ? print_angle(*sheet.given.cutter.idle_blade_angle) : "";
  });
  rows.add("Cutter number", [&](const SetupSheet& sheet) {
    if (sheet.printed.has(cutter_number)) return rows.shown(sheet, cutter_number).text;
    if (sheet.cut != CutKind::gear) return std::string();
    const double number =
        (sheet.printed.value(inside_blade_angle) - sheet.printed.value(outside_blade_angle)) / (20 * kMinute);
    return std::abs(number) < 0.01 ? "" : print_setting(cutter_number, number, units);
  });
  for (const Setting setting : {edge_radius, blade_radius, blade_reference_depth, toprem_depth, toprem_angle})
    rows.add(setting);
}

void add_machine_rows(SettingRows& rows, const Machine& machine, Units units,
                      std::optional<Length> mounting_distance) {
  rows.group("Machine, in the order of setting");
  for (const Setting setting : machine.settings_in_order()) {
    const SettingInfo& info = info_of(setting);
    if (info.is_cutter() || info.group >= SettingInfo::Group::roll) continue;
    rows.add(info.setting);
    if (info.setting != Setting::machine_center_to_back || !mounting_distance) continue;
    rows.add(
        fmt::format("Center to back, with MD {}", print_length(*mounting_distance, units, Digits::exact)),
        [&](const SetupSheet& sheet) {
          return print_length(*mounting_distance + sheet.printed.length(info.setting), units, Digits::exact);
        });
  }
}

void add_roll_rows(SettingRows& rows, const SettingValues& values) {
  using enum Setting;
  rows.group("Roll");
  rows.add(ratio_of_roll);
  rows.add_geared("Decimal ratio",
                  [](const Roll& roll) { return print_number(settled(roll.decimal_ratio), 6); });
  rows.add_geared("Ratio gears", [](const Roll& roll) { return print_gears(roll.ratio_gears); });
  rows.add_geared("Gears less decimal ratio", [](const Roll& roll) {
    return std::abs(roll.gear_error) < 1e-11 ? "" : print_signed(roll.gear_error, 7);
  });
  for (const Setting motion : {modified_roll_2c, modified_roll_6d, helical_motion}) rows.add(motion);
  rows.add_geared("Index gears",
                  [](const Roll& roll) { return roll.index_gears ? print_gears(*roll.index_gears) : ""; });
  rows.add_geared("Cradle test roll", [](const Roll& roll) { return print_angle(roll.cradle_test_roll); });
  const auto test_roll = [](Angle angle) { return print_angle(radians(settled(in_radians(angle)))); };
  rows.add_geared("Work test roll", [&](const Roll& roll) {
    return roll.work_test_roll_back ? "" : test_roll(roll.work_test_roll);
  });
  rows.add_geared("Work test roll, cradle CCW", [&](const Roll& roll) {
    return roll.work_test_roll_back ? test_roll(roll.work_test_roll) : "";
  });
  rows.add_geared("Work test roll, cradle CW", [&](const Roll& roll) {
    return roll.work_test_roll_back ? test_roll(*roll.work_test_roll_back) : "";
  });
  rows.add_roll("Cradle roll from, at the toe",
                [&](const Roll& roll) { return print_roll_end(roll.cradle_at_toe, values.machine); });
  rows.add_roll("Cradle roll to, at the heel",
                [&](const Roll& roll) { return print_roll_end(roll.cradle_at_heel, values.machine); });
}

void add_shop_rows(SettingRows& rows, const SettingValues& values) {
  rows.group("The shop's own");
  std::vector<std::string> labels;
  for (const SetupSheet& sheet : values.sheets) {
    for (const ShopLine& line : sheet.given.lines) {
      if (std::ranges::count(labels, line.label) == 0) labels.push_back(line.label);
    }
  }
  for (const std::string& label : labels) {
    rows.add(label, [&](const SetupSheet& sheet) {
      const auto line = std::ranges::find(sheet.given.lines, label, &ShopLine::label);
      return line == sheet.given.lines.end() ? "" : line->value;
    });
  }
}

Table blank_data(const Blank& blank, Member member, Units units) {
  const MemberBlank& part = blank[member];
  const auto length = [&](Length value) { return print_length(value, units); };
  return {
      .heading = {"Blank", "Teeth", "Hand", "Outside dia.", "Face width", "Pitch", "Face", "Root", "Spiral"},
      .rows = {{capitalised(name_of(member)), std::to_string(part.teeth), upper_case(name_of(part.hand)),
                length(part.outside_diameter), length(part.face_width), print_angle(part.pitch_angle),
                print_angle(part.face_angle), print_angle(part.root_angle), print_angle(part.spiral_angle)}}};
}

SettingRows setting_rows(const SettingValues& values) {
  SettingRows rows(values);
  add_cutter_rows(rows, values.units);
  if (first_finishing(values).cuts_both()) {
    for (const Side side : kSides) {
      rows.add(
          fmt::format("Point diameter, {} ({})", side == Side::concave ? "outside" : "inside", name_of(side)),
          [&](const SetupSheet& sheet) {
            return print_length(2.0 * blade_of(sheet.printed, side).point_radius, values.units,
                                Digits::exact);
          });
    }
  }
  add_machine_rows(rows, values.machine, values.units, values.mounting_distance);
  add_roll_rows(rows, values);
  add_shop_rows(rows, values);
  return rows;
}

Table dial_table(const SettingValues& values) {
  Table table{.heading = {""}, .style = Table::Style::settings};
  for (const SetupSheet& sheet : values.sheets) table.heading.push_back(column_name(sheet));
  const SettingRows rows = setting_rows(values);
  std::string group;
  for (const SettingRows::Line& line : rows.lines()) {
    if (std::exchange(group, line.group) != line.group) table.rows.push_back({group});
    Row& row = table.rows.emplace_back(Row{line.label});
    for (const SettingRows::Dial& dial : line.dials) row.push_back((dial.corrected ? "* " : "") + dial.text);
  }
  return table;
}

Table first_part_checks(const SettingValues& values) {
  const auto length = [&](Length value) {
    return std::isfinite(in_mm(value)) ? print_length(mm(settled(in_mm(value))), values.units) : "none";
  };
  return {.heading = {"Check", "Chordal thickness", "Chordal addendum", "Whole depth at heel", "Backlash"},
          .rows = {{"First part", length(values.chordal.thickness), length(values.chordal.addendum),
                    length(values.whole_depth), length(values.backlash)}},
          .style = Table::Style::settings};
}

/// Tells the setter which depth to cut to, where the dimension sheet prints another. The dimension sheet
/// measures to the root cone, and the first part is checked to the root as cut.
std::string depth_remark(const SettingValues& values) {
  const MemberBlank& part = values.blank[values.member];
  const Length designed = mm(settled(in_mm(part.addendum + part.dedendum)));
  const Length cut = mm(settled(in_mm(values.whole_depth)));
  if (!std::isfinite(in_mm(cut)) || print_length(designed, values.units) == print_length(cut, values.units))
    return "";
  return fmt::format(" Finish to {} deep at the heel, not to the dimension sheet's {}.",
                     print_length(cut, values.units), print_length(designed, values.units));
}

std::string convention_remarks(const SettingValues& values) {
  std::vector<Setup> printed;
  printed.reserve(values.sheets.size());
  for (const SetupSheet& sheet : values.sheets) printed.push_back(sheet.printed);
  const Hand hand = values.blank[values.member].hand;
  const ConventionsUsed used = conventions_used(values.machine, hand, printed);
  const auto remark = [&](std::string_view state, const std::vector<Convention>& conventions) {
    std::vector<std::string> names;
    names.reserve(conventions.size());
    for (const Convention& convention : conventions) names.push_back(convention.name());
    return names.empty() ? ""
                         : fmt::format(" {} for {}-hand work on this machine: {}.", state, name_of(hand),
                                       joined(names, ", "));
  };
  return remark("Confirmed by old summaries", used.confirmed) + remark("Unconfirmed", used.unconfirmed);
}

/// Tells the setter how far to turn the work where a correction asked for that, since no dial holds the turn.
std::string turn_remark(const SettingValues& values) {
  const Compensation& compensation = first_finishing(values).given.compensation;
  if (!compensation.thickness_left) return "";
  const Length left = *compensation.thickness_left;
  return fmt::format(
      " The measured part{} was {}. In each set-up, touch the blade to that part's flank at mid-face, then "
      "turn the work {} the blade by {} of stock.",
      compensation.source.empty() ? "" : " (" + compensation.source + ")",
      thickness_error_text(left, values.units), left > mm(0) ? "into" : "away from",
      fine_length(mm(std::abs(in_mm(left)) / 2), values.units));
}

std::string method_remark(const SettingValues& values) {
  const Blank& blank = values.blank;
  const Design& design = blank.design;
  std::string text = fmt::format(
      "{} gear, {} pinion. The taper is {}.", capitalised(name_of(design.gear_cut)),
      design.pinion_cut == PinionCut::completing ? "completed" : "fixed-setting", taper_in_words(design));
  if (blank.pressure_angles_as_cut) {
    text += fmt::format(" Pressure angles as cut: {} drive, {} coast.",
                        print_angle(pressure_angle_as_cut(blank, Side::concave)),
                        print_angle(pressure_angle_as_cut(blank, Side::convex)));
  }
  return text;
}

/// The instructions come first, and the background after them.
std::string page_remarks(const SettingValues& values) {
  const Units units = values.units;
  const MemberBlank& part = values.blank[values.member];
  std::string text = fmt::format(
      "Measure the thickness square to the tooth, {} from the heel.",
      print_with_unit(mm(settled(in_mm(part.outer_cone_distance - part.mean_cone_distance))), units));
  if (const SetupSheet& first = first_finishing(values); !first.cuts_both()) {
    text += " Reach it by stock division." + turn_remark(values);
  } else if (!first.roll) {
    text += first.printed.has(Setting::vertical)
                ? " There is no roll. Vertical is positive with the cutter above center."
                : " Lock the roll.";
  }
  text += depth_remark(values);
  if (std::ranges::any_of(values.sheets, [](const SetupSheet& sheet) { return sheet.printed.has_motions(); }))
    text += " Set the cradle angle exactly, since the motions count from it.";
  if (const std::optional<Stock>& stock = values.stock) {
    const auto span = [&](Side side) {
      const std::string least = print_length(stock->least[side], units);
      const std::string most = print_length(stock->most[side], units);
      return least == most ? least : least + " to " + most;
    };
    text += fmt::format(" Roughing leaves {} of stock on the concave flank and {} on the convex.",
                        span(Side::concave), span(Side::convex));
  }
  if (std::ranges::any_of(values.sheets, [](const SetupSheet& sheet) {
        return sheet.given.compensation.for_target != Setup();
      })) {
    text += " * Changed from the design's value, for the target or for this machine.";
  } else if (std::ranges::any_of(values.sheets, &SetupSheet::departs)) {
    text += " * Corrected from the design's value, for this machine.";
  }
  return text + " " + method_remark(values) + convention_remarks(values);
}

/// Boxes the warnings of the member's cuts in one note. Each is shown once, and numbered if there are
/// several.
void add_cut_warnings(Page& page, const SettingValues& values) {
  Diagnostics all;
  for (const SetupSheet& sheet : values.sheets) {
    for (const Diagnostic& warning : in_units(values.warnings.at(sheet.cut), values.units)) {
      if (std::ranges::count(all, warning) == 0) all.push_back(warning);
    }
  }
  if (all.size() < 2) {
    add_warning_notes(page.blocks, all, values.units, true);
    return;
  }
  Count number = 0;
  for (Diagnostic& warning : all) warning = kNumberedWarning(++number, warning);
  page.blocks.emplace_back(note_of(kNumberedWarnings(listed(all, " ")), values.units, true));
}

}  // namespace

Page setting_page(SettingValues values) {
  std::ranges::sort(values.sheets, {}, &SetupSheet::cut);
  Page page{capitalised(name_of(values.member)), {blank_data(values.blank, values.member, values.units)}};
  add_cut_warnings(page, values);
  page.blocks.insert(page.blocks.end(),
                     {dial_table(values), first_part_checks(values), Note{page_remarks(values)},
                      Signatures{{"Machine no.", "Set by", "Checked by", "Date"}}});
  return page;
}

std::vector<PrintedColumn> dials_by_cut(SettingValues values) {
  std::ranges::stable_sort(values.sheets, {}, &SetupSheet::is_roughing);
  const SettingRows rows = setting_rows(values);
  std::vector<PrintedColumn> cuts;
  for (std::size_t i = 0; i < values.sheets.size(); ++i) {
    PrintedColumn cut{
        .title = capitalised(name_of(values.member)) + ", " + lower_case(column_name(values.sheets[i])),
        .remarks = {first_part_checks(values), Note{page_remarks(values)}},
        .cut = values.sheets[i].cut,
        .warnings = in_units(values.warnings.at(values.sheets[i].cut), values.units)};
    for (const SettingRows::Line& line : rows.lines()) {
      if (!line.dials[i].text.empty())
        cut.values.push_back(
            {.group = line.group, .label = line.label, .value = line.dials[i].text, .key = line.key});
    }
    cuts.push_back(std::move(cut));
  }
  return cuts;
}

}  // namespace cradle
