#include "settings/setup_sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "flanks/surface/root_line.h"
#include "machines/change_gears.h"

namespace cradle {
namespace {

const Message<Key> kCorrectedSettingNotOnSheet{"corrected-setting-not-on-sheet",
                                               "{} is not among the settings that this cut's sheet prints.",
                                               "Correct a setting that is on the sheet."};
const Message<Key, Text> kCorrectedDialsCutNoFlank{
    "corrected-dials-cut-no-flank", "With the values in {} the blade does not cut the {} flank.",
    "Check their digits, signs and direction words."};

/// The rolls at which the cut begins at the toe and ends at the heel, from the root to the tip.
std::pair<double, double> roll_range(const MachineContext& context, const Setup& setup,
                                     const std::vector<Side>& sides) {
  std::vector<double> rolls;
  double toward_heel = 0;
  for (const Side side : sides) {
    const Flank flank = regenerate_flank(context.blank, context.member, context.dials.cut(setup, side));
    rolls.push_back(flank.middle().roll);
    for (const double end : {-1, 1}) {
      for (const double v : {-1.0, -0.5, 0.0, 1.0}) {
        if (const auto point = flank.at(context.face.at({end, v}))) rolls.push_back(point->roll);
      }
      if (const auto root = root_point(flank, context.face, end)) rolls.push_back(root->roll);
      if (const auto point = flank.at(context.face.at({end / 2, 0})))
        toward_heel += end * (point->roll - flank.middle().roll);
    }
  }
  const auto [least, most] = std::ranges::minmax(rolls);
  return toward_heel > 0 ? std::pair(least, most) : std::pair(most, least);
}

Roll roll_of(const MachineContext& context, const SetupSheet& sheet) {
  const Machine& machine = context.machine;
  const int teeth = context.work().teeth;
  const auto [toe, heel] = roll_range(context, sheet.printed, sheet.sides());
  Roll roll{.by_gears = !machine.mechanism.cnc,
            .cradle_at_toe = radians(context.cradle_reading(sheet.printed, toe)),
            .cradle_at_heel = radians(context.cradle_reading(sheet.printed, heel)),
            .range = {toe, heel}};
  if (!roll.by_gears) return roll;

  roll.decimal_ratio = decimal_ratio(machine, sheet.printed.value(Setting::ratio_of_roll), teeth);
  roll.ratio_gears = ratio_gears(machine, sheet.printed, teeth);
  roll.gear_error = ratio_of(roll.ratio_gears) - roll.decimal_ratio;
  roll.index_gears = index_gears(machine, teeth, roll.ratio_gears);

  BasicSettings geared = context.dials.basic(sheet.printed);
  geared.ratio_of_roll = ratio_of_roll_with(machine, roll.ratio_gears, teeth);
  const CradleFrame frame(geared);
  roll.cradle_test_roll = machine.cradle_test_roll;
  roll.work_test_roll = radians(frame.work_turn(in_radians(roll.cradle_test_roll)));
  if (geared.modified_roll_2c != 0)
    roll.work_test_roll_back = radians(-frame.work_turn(-in_radians(roll.cradle_test_roll)));
  return roll;
}

void check_corrected_values(const MachineContext& context, const SetupSheet& sheet) {
  const Setup& corrected = sheet.given.compensation.corrected;
  for (const Setting setting : corrected.settings()) {
    const std::string key = fmt::format("{}.corrected.{}", sheet.info().table, info_of(setting).key);
    if (!sheet.printed.has(setting)) throw InputError(kCorrectedSettingNotOnSheet(key), key);
    check_sane(setting, corrected.value(setting), context.blank.design, key);
  }
}

Setup read_back(const MachineContext& context, Setup setup) {
  for (const Setting setting : setup.settings()) {
    const double value = setup.value(setting);
    if (setting == Setting::ratio_of_roll && value != 0 && !context.machine.mechanism.cnc) {
      const int teeth = context.work().teeth;
      setup.set(setting,
                ratio_of_roll_with(context.machine, ratio_gears(context.machine, setup, teeth), teeth));
    } else {
      const std::string text = print_setting(setting, value, context.units, context.machine.digits(setting));
      setup.set(setting, read_setting(setting, text, context.units));
    }
  }
  return setup;
}

}  // namespace

std::string cutter_name(const SetupSheet& sheet) {
  return sheet.given.compensation.corrected.cutter() == Setup() ? sheet.given.cutter.name : "";
}

Setup uncorrected(const MachineContext& context, const SetupSheet& sheet) {
  return context.printed_form(sheet.design, sheet.cut).add(sheet.given.compensation.moved());
}

Setup correction_for(const MachineContext& context, const SetupSheet& sheet, const Setup& dials) {
  Setup corrected;
  for (const Setting setting : dials.changes_from(uncorrected(context, sheet)).settings())
    corrected.set(setting, dials.value(setting));
  return corrected;
}

SetupSheet with_dials(const MachineContext& context, SetupSheet sheet, const Setup& dials) {
  sheet.given.compensation.corrected = correction_for(context, sheet, dials);
  return completed_sheet(context, std::move(sheet));
}

SetupSheet completed_sheet(const MachineContext& context, SetupSheet sheet) {
  sheet.printed = uncorrected(context, sheet);
  check_corrected_values(context, sheet);
  sheet.printed.set(sheet.given.compensation.corrected);
  for (const Setting blade :
       {Setting::blade_angle, Setting::outside_blade_angle, Setting::inside_blade_angle}) {
    if (sheet.given.compensation.corrected.has(blade)) sheet.printed.erase(Setting::cutter_number);
  }
  for (const Side side : sheet.sides()) {
    if (!sheet.departs() || context.flank(sheet.printed, side)) continue;
    const std::string key = sheet.info().table + ".corrected";
    throw InputError(kCorrectedDialsCutNoFlank(key, name_of(side)), key);
  }
  sheet.forms = context.dials.every_form(sheet.printed);
  if (sheet.printed.is_generated()) sheet.roll = roll_of(context, sheet);
  return sheet;
}

Setup as_set(const MachineContext& context, const SetupSheet& sheet) {
  return read_back(context, context.printed_form(sheet.design, sheet.cut));
}

Setup as_printed(const MachineContext& context, const SetupSheet& sheet) {
  return read_back(context, sheet.printed);
}

}  // namespace cradle
