#include "summaries/sheets/setting_changes.h"

#include <fmt/core.h>

#include "machines/change_gears.h"

namespace cradle {

std::string setting_change_text(Setting setting, double change, Units units, Digits digits) {
  const SettingInfo& info = info_of(setting);
  if (info.is_angle()) change = wrap_signed(change);
  if (std::abs(change) < 1e-10) return "0";
  const std::string sign = change > 0 ? "+" : "-";
  if (info.is_angle()) return sign + print_angle(radians(std::abs(change)), digits);
  if (info.kind == SettingInfo::Kind::ratio) return print_signed(change, 5);
  const std::string size = units == Units::inch ? print_decimals(std::abs(change) / kInch, 3, 4)
                                                : print_decimals(std::abs(change), 2, 3);
  const DirectionWords words = direction_words(info.direction);
  if (words.positive.empty() || info.direction == Direction::mounting_distance) return sign + size;
  return fmt::format("{} {}", change > 0 ? words.positive : words.negative, size);
}

Table setting_changes_table(std::string title, const SetupSheet& before, const SetupSheet& after,
                            const MachineContext& context) {
  const Machine& machine = context.machine;
  const Units units = context.units;
  Table table{
      .title = std::move(title), .heading = {"", "Old", "Change", "New"}, .style = Table::Style::settings};
  for (const Setting setting : machine.settings_in_order()) {
    if (!after.printed.has(setting)) continue;
    const Digits digits = machine.digits(setting);
    const double was = before.printed.value(setting);
    const double is = after.printed.value(setting);
    const std::string change = setting_change_text(setting, is - was, units, digits);
    const bool formate_lacks =
        !after.roll && was == 0 && (setting == Setting::blank_offset || setting == Setting::sliding_base);
    if (change == "0" && (info_of(setting).is_cutter() || setting == Setting::ratio_of_roll || formate_lacks))
      continue;
    table.rows.push_back({machine.label(setting), print_setting(setting, was, units, digits), change,
                          print_setting(setting, is, units, digits)});
  }
  if (!before.roll || !after.roll) return table;
  const Roll& was = *before.roll;
  const Roll& is = *after.roll;
  const bool regeared = was.ratio_gears != is.ratio_gears;
  if (regeared)
    table.rows.push_back({"Ratio gears", print_gears(was.ratio_gears), "", print_gears(is.ratio_gears)});
  if (regeared || was.work_test_roll != is.work_test_roll) {
    table.rows.push_back({is.work_test_roll_back ? "Work test roll, cradle CCW" : "Work test roll",
                          print_angle(was.work_test_roll), "", print_angle(is.work_test_roll)});
  }
  table.rows.push_back({"Cradle roll from, at the toe", print_roll_end(was.cradle_at_toe, machine), "",
                        print_roll_end(is.cradle_at_toe, machine)});
  table.rows.push_back({"Cradle roll to, at the heel", print_roll_end(was.cradle_at_heel, machine), "",
                        print_roll_end(is.cradle_at_heel, machine)});
  return table;
}

std::string print_roll_end(Angle reading, const Machine& machine) {
  return machine.mechanism.cnc ? print_number(in_degrees(reading), 2) + "°" : print_angle(reading);
}

}  // namespace cradle
