#include "summaries/sheets/setting_changes.h"

#include <fmt/core.h>

namespace cradle {

std::string setting_change_text(Setting setting, double change, Units units) {
  const SettingInfo& info = info_of(setting);
  if (info.is_angle()) change = wrap_signed(change);
  if (std::abs(change) < 1e-10) return "0";
  const std::string sign = change > 0 ? "+" : "-";
  if (info.is_angle()) return sign + print_angle(radians(std::abs(change)), Digits::exact);
  if (info.kind == SettingInfo::Kind::ratio) return print_signed(change, 5);
  const std::string size = units == Units::inch ? print_decimals(std::abs(change) / kInch, 3, 4)
                                                : print_decimals(std::abs(change), 2, 3);
  const DirectionWords words = direction_words(info.direction);
  if (words.positive.empty() || info.direction == Direction::mounting_distance) return sign + size;
  return fmt::format("{} {}", change > 0 ? words.positive : words.negative, size);
}

Table setting_changes_table(std::string title, const SetupSheet& before, const SetupSheet& after,
                            Units units) {
  Table table{
      .title = std::move(title), .heading = {"", "Old", "Change", "New"}, .style = Table::Style::settings};
  for (const Setting setting : after.printed.settings()) {
    const double was = before.printed.value(setting);
    const double is = after.printed.value(setting);
    const std::string change = setting_change_text(setting, is - was, units);
    const bool formate_lacks =
        !after.roll && was == 0 && (setting == Setting::blank_offset || setting == Setting::sliding_base);
    if (change == "0" && (info_of(setting).is_cutter() || setting == Setting::ratio_of_roll || formate_lacks))
      continue;
    table.rows.push_back({std::string(info_of(setting).label), print_setting(setting, was, units), change,
                          print_setting(setting, is, units)});
  }
  if (!before.roll || !after.roll) return table;
  if (before.roll->ratio_gears != after.roll->ratio_gears) {
    const auto gears = [](const ChangeGears& set) {
      return fmt::format("{}/{} × {}/{}", set[0], set[1], set[2], set[3]);
    };
    table.rows.push_back(
        {"Ratio gears", gears(before.roll->ratio_gears), "", gears(after.roll->ratio_gears)});
    table.rows.push_back({"Work test roll", print_angle(before.roll->work_test_roll), "",
                          print_angle(after.roll->work_test_roll)});
  }
  table.rows.push_back({"Cradle roll from, at the toe", print_angle(before.roll->cradle_at_toe), "",
                        print_angle(after.roll->cradle_at_toe)});
  table.rows.push_back({"Cradle roll to, at the heel", print_angle(before.roll->cradle_at_heel), "",
                        print_angle(after.roll->cradle_at_heel)});
  return table;
}

}  // namespace cradle
