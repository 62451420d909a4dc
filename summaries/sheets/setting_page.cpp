#include "summaries/sheets/setting_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/text.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

/// The settings table, built a row at a time across the set-ups. A row that none of them has is left out.
class SettingRows {
 public:
  using Cell = std::function<std::string(const SetupSheet&)>;

  SettingRows(const Summary& summary, Member member) : units_(summary.units) {
    for (const SetupSheet* sheet : summary.sheets()) {
      if (sheet->member != member) continue;
      sheets_.push_back(sheet);
      table_.heading.push_back(column_name(*sheet));
    }
  }

  void group(std::string name) { group_ = std::move(name); }

  void add(std::string label, const Cell& cell) {
    Row row{std::move(label)};
    for (const SetupSheet* sheet : sheets_) row.push_back(cell(*sheet));
    if (std::all_of(row.begin() + 1, row.end(), [](const std::string& text) { return text.empty(); })) return;
    if (!group_.empty()) table_.rows.push_back({std::exchange(group_, "")});
    table_.rows.push_back(std::move(row));
  }

  void add(Setting setting) {
    add(std::string(info_of(setting).label), [&](const SetupSheet& sheet) { return shown(sheet, setting); });
  }

  void add_roll(std::string label, const std::function<std::string(const Roll&)>& cell) {
    add(std::move(label), [&](const SetupSheet& sheet) { return sheet.roll ? cell(*sheet.roll) : ""; });
  }

  [[nodiscard]] std::string shown(const SetupSheet& sheet, Setting setting) const {
    if (!sheet.printed.has(setting)) return "";
    const double value = sheet.printed.value(setting);
    const bool formate_has_none = setting == Setting::sliding_base || setting == Setting::blank_offset ||
                                  setting == Setting::ratio_of_roll;
    if (value == 0 && formate_has_none &&
        (setting == Setting::ratio_of_roll || !sheet.printed.has(Setting::eccentric_angle)))
      return "";
    return (sheet.given.corrected.has(setting) ? "* " : "") + print_setting(setting, value, units_);
  }

  [[nodiscard]] const Table& table() const { return table_; }

 private:
  Units units_;
  std::vector<const SetupSheet*> sheets_;
  std::string group_;
  Table table_{.heading = {""}, .style = Table::Style::settings};
};

void add_cutter_rows(SettingRows& rows, Units units) {
  using enum Setting;
  // A finishing cutter has the blades of its own flank only, so it shares these rows with a spread-blade
  // cutter.
  const auto first_of = [&](const SetupSheet& sheet, Setting one, Setting other) {
    return rows.shown(sheet, sheet.printed.has(one) ? one : other);
  };
  rows.group("Cutter");
  rows.add(point_diameter);
  rows.add(cutter_diameter);
  if (units == Units::mm) {
    rows.add("Diameter in inches", [](const SetupSheet& sheet) {
      return print_length(
          sheet.printed.length(sheet.printed.has(point_diameter) ? point_diameter : cutter_diameter),
          Units::inch);
    });
  }
  rows.add(point_width);
  for (const Side side : kSides) {
    const Setting blade = side == Side::concave ? outside_blade_angle : inside_blade_angle;
    rows.add(std::string(info_of(blade).label), [&](const SetupSheet& sheet) {
      return std::ranges::count(sheet.sides, side) > 0 ? first_of(sheet, blade, blade_angle) : "";
    });
  }
  rows.add(edge_radius);
}

void add_machine_rows(SettingRows& rows, Units units, std::optional<Length> mounting_distance) {
  rows.group("Machine, in the order of setting");
  for (const SettingInfo& info : all_settings()) {
    if (info.is_cutter() || info.setting == Setting::ratio_of_roll) continue;
    rows.add(info.setting);
    if (info.setting != Setting::machine_center_to_back || !mounting_distance) continue;
    rows.add(
        fmt::format("Center to back, with MD {}", print_length(*mounting_distance, units, Digits::exact)),
        [&](const SetupSheet& sheet) {
          return print_length(*mounting_distance + sheet.printed.length(info.setting), units, Digits::exact);
        });
  }
}

std::string gears_text(const ChangeGears& gears) {
  return fmt::format("{}/{} × {}/{}", gears[0], gears[1], gears[2], gears[3]);
}

void add_roll_rows(SettingRows& rows) {
  rows.group("Roll");
  rows.add(Setting::ratio_of_roll);
  rows.add_roll("Decimal ratio", [](const Roll& roll) { return print_number(roll.decimal_ratio, 6); });
  rows.add_roll("Ratio gears", [](const Roll& roll) { return gears_text(roll.ratio_gears); });
  rows.add_roll("Gears less decimal ratio", [](const Roll& roll) {
    return std::abs(roll.gear_error) < 1e-11 ? "" : print_signed(roll.gear_error, 7);
  });
  rows.add_roll("Index gears",
                [](const Roll& roll) { return roll.index_gears ? gears_text(*roll.index_gears) : ""; });
  rows.add_roll("Cradle test roll", [](const Roll& roll) { return print_angle(roll.cradle_test_roll); });
  rows.add_roll("Work test roll", [](const Roll& roll) { return print_angle(roll.work_test_roll); });
  rows.add_roll("Cradle roll from, at the toe",
                [](const Roll& roll) { return print_angle(roll.cradle_at_toe); });
  rows.add_roll("Cradle roll to, at the heel",
                [](const Roll& roll) { return print_angle(roll.cradle_at_heel); });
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

Table first_part_checks(const Summary& summary, Member member) {
  const MemberProof& proof = member == Member::gear ? summary.verification.gear : summary.verification.pinion;
  const auto length = [&](Length value) {
    return std::isfinite(in_mm(value)) ? print_length(value, summary.units) : "none";
  };
  return {.heading = {"Check", "Chordal thickness", "Chordal addendum", "Whole depth at heel", "Backlash"},
          .rows = {{"First part", length(proof.chordal.thickness), length(proof.chordal.addendum),
                    length(proof.whole_depth), length(summary.set.blank.backlash)}},
          .style = Table::Style::settings};
}

std::string page_remarks(const Summary& summary, Member member) {
  const Units units = summary.units;
  std::string text = fmt::format("Measure the thickness square to the tooth, {} from the heel.",
                                 print_with_unit(summary.set.blank[member].outer_cone_distance -
                                                     summary.set.blank[member].mean_cone_distance,
                                                 units));
  if (member == Member::gear && !summary.gear.roll) {
    text += summary.gear.printed.has(Setting::vertical)
                ? " Formate: no roll. Vertical is positive with the cutter above center."
                : " Formate: lock the roll.";
  }
  if (member == Member::pinion) text += " Reach it by stock division.";
  if (member == Member::pinion && summary.roughing) {
    const Stock& stock = summary.roughing->stock;
    text += fmt::format(" Roughing leaves {} to {} on the concave flank and {} to {} on the convex.",
                        print_length(stock.least.concave, units), print_length(stock.most.concave, units),
                        print_length(stock.least.convex, units), print_length(stock.most.convex, units));
  }
  if (std::ranges::any_of(kSides, [&](Side side) {
        return !summary.sheet(member, side).given.corrected.settings().empty();
      })) {
    text += " * Corrected from the design's value, for this machine.";
  }
  if (!summary.warnings.empty()) text += " Read the warnings on the verification page.";
  return text;
}

}  // namespace

std::string column_name(const SetupSheet& sheet) {
  return sheet.member == Member::gear ? "Both flanks"
                                      : capitalised(sheet.table.substr(sheet.table.rfind('.') + 1));
}

Page setting_page(const Job& job, const Summary& summary, Member member) {
  SettingRows rows(summary, member);
  add_cutter_rows(rows, summary.units);
  if (member == Member::gear) {
    for (const Side side : kSides) {
      rows.add(
          fmt::format("Point diameter, {} ({})", side == Side::concave ? "outside" : "inside", name_of(side)),
          [&](const SetupSheet& sheet) {
            return print_length(2.0 * blade_of(sheet.printed, side).point_radius, summary.units,
                                Digits::exact);
          });
    }
  }
  add_machine_rows(rows, summary.units, job.body(member).mounting_distance);
  add_roll_rows(rows);
  return {
      capitalised(name_of(member)),
      {blank_data(summary.set.blank, member, summary.units), rows.table(), first_part_checks(summary, member),
       Note{page_remarks(summary, member)}, Signatures{{"Machine no.", "Set by", "Checked by", "Date"}}}};
}

}  // namespace cradle
