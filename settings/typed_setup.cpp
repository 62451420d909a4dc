#include "settings/typed_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "machines/change_gears.h"

namespace cradle {
namespace {

/// Sheets round a ratio, and four gears only come near it.
constexpr double kRatioFormsAgree = 5e-4;

/// A cutter number N takes 10' × N from the outside blade and adds it to the inside one.
void set_numbered_blades(Setup& held, const Design& design, const FinishingCut& cut) {
  const double change = held.value(Setting::cutter_number) * 10 * kMinute;
  const auto blade = [&](Side side) {
    return cut.sides.size() == 1 ? Setting::blade_angle : spread_blade_angle(side);
  };
  std::vector<double> nominal;
  for (const Side side : cut.sides) {
    if (held.has(blade(side))) nominal.push_back(held.value(blade(side)) + outward(side) * change);
  }
  const double pressure = in_radians(mean_pressure_angle(design));
  const auto is_nominal = [&](double angle) { return std::abs(nominal.front() - angle) < kMinute; };
  // A cutter from the shelf is ground for a standard angle, which need not be the design's.
  const auto is_standard = [&](double angle) { return is_nominal(angle * kDegree); };
  const bool agrees =
      nominal.empty() ||
      (nominal.size() == 2
           ? is_nominal(nominal.back())
           : is_nominal(pressure) ||
                 std::ranges::any_of(std::array{14.5, 16.0, 17.5, 20.0, 22.5, 25.0}, is_standard));
  if (!agrees) {
    const std::string key = key_of(cut.table, Setting::cutter_number);
    throw InputError(
        fmt::format("{} is {:g}, which means blades of the pressure angle less {} outside and plus that "
                    "inside. The blade angles beside it do not.\nCheck them, or give only one of the two.",
                    key, held.value(Setting::cutter_number), print_angle(radians(change))),
        key);
  }
  for (const Side side : cut.sides) {
    if (!held.has(blade(side)))
      held.set(blade(side), (nominal.empty() ? pressure : nominal.front()) - outward(side) * change);
  }
}

void check_blade_form(const Setup& held, const Design& design, const std::string& table) {
  using enum Setting;
  const auto refuse = [&](Setting setting, std::string_view cause) {
    throw InputError(fmt::format("{} {}", key_of(table, setting), cause), key_of(table, setting));
  };
  if ((held.value_or(toprem_depth, 0) == 0) != (held.value_or(toprem_angle, 0) == 0)) {
    refuse(held.value_or(toprem_depth, 0) == 0 ? toprem_angle : toprem_depth,
           "is half of a Toprem. Give both toprem_depth and toprem_angle, or neither.");
  }
  for (const Setting blade : {blade_angle, outside_blade_angle, inside_blade_angle}) {
    if (held.value_or(toprem_angle, 0) >= held.value_or(blade, kPi))
      refuse(toprem_angle, "is what Toprem takes from the blade angle, and must be less than that.");
  }
  const double radius = std::abs(held.value_or(blade_radius, 0));
  if (radius > 0 && radius < 10 * in_mm(design.gear_pitch_diameter) / design.gear_teeth)
    refuse(blade_radius,
           "is under ten modules. It is the radius of the blade's side; that of its corner is edge_radius.");
  if (!held.has(blade_radius) && held.value_or(blade_reference_depth, 0) != 0)
    refuse(blade_reference_depth, "is where a curved blade has its blade angle. Give blade_radius too.");
}

/// The key of the form that gives the ratio, and the ratio of roll by each form that was typed.
std::vector<std::pair<std::string, double>> typed_ratios(const MachineContext& context, const Setup& held) {
  const double per_decimal = context.machine.ratio_constant / context.work().teeth;
  std::vector<std::pair<std::string, double>> forms;
  if (held.has(Setting::ratio_of_roll))
    forms.emplace_back("ratio_of_roll", held.value(Setting::ratio_of_roll));
  if (held.typed_ratio.decimal) forms.emplace_back("decimal_ratio", *held.typed_ratio.decimal * per_decimal);
  if (held.typed_ratio.gears)
    forms.emplace_back("ratio_gears",
                       ratio_of_roll_with(context.machine, *held.typed_ratio.gears, context.work().teeth));
  return forms;
}

void set_typed_ratio(Setup& held, const MachineContext& context, const std::string& table) {
  const auto forms = typed_ratios(context, held);
  for (const auto& [word, ratio] : forms) {
    const std::string key = fmt::format("{}.settings.{}", table, word);
    if (context.machine.mechanism.cnc && word != "ratio_of_roll") {
      throw InputError(
          fmt::format("{} is for change gears, and {} has none. Give ratio_of_roll, or name the sheet's "
                      "own machine as {}.machine.",
                      key, context.machine.name, name_of(context.member)),
          key);
    }
    if (std::abs(ratio - forms.front().second) <= kRatioFormsAgree * ratio) continue;
    throw InputError(
        fmt::format(
            "{} gives a ratio of roll of {:.6f} on the {}, whose ratio constant is {:g}, but {} gives "
            "{:.6f}.\nCheck both, and the machine. The gears are a, b, c, d for a/b × c/d.",
            key, ratio, context.machine.name, context.machine.ratio_constant, forms.front().first,
            forms.front().second),
        key);
  }
  if (!forms.empty()) held.set(Setting::ratio_of_roll, forms.front().second);
  held.typed_ratio.decimal.reset();
}

/// A sheet prints zeros for what its machine or its cut does not use.
void drop_unused(Setup& held, const Machine& machine) {
  using enum Setting;
  if (machine.mechanism.tilt == Mechanism::Tilt::none && held.value_or(held.tilt(), 0) == 0)
    held.erase(tilt_angle).erase(swivel_angle).erase(basic_tilt).erase(basic_swivel);
  for (const Setting motion : {modified_roll_2c, modified_roll_6d, helical_motion}) {
    if (!machine.mechanism.makes(motion) && held.value_or(motion, 0) == 0) held.erase(motion);
  }
}

std::optional<Setting> dial_lacking(const Machine& machine, Setup held) {
  drop_unused(held, machine);
  const Dials dials(machine, Hand::left);
  for (const Setting setting : held.settings()) {
    if (info_of(setting).group == SettingInfo::Group::dial && !dials.has(setting)) return setting;
  }
  return std::nullopt;
}

}  // namespace

Setup with_cutter_as_typed(Setup held, const Design& design, const FinishingCut& cut) {
  check_held(held, design, cut.table);
  if (held.has(Setting::cutter_number)) {
    set_numbered_blades(held, design, cut);
    check_held(held, design, cut.table);
  }
  check_blade_form(held, design, cut.table);
  return held;
}

bool can_read(const Machine& machine, const Setup& held) {
  return !dial_lacking(machine, held) && !(machine.mechanism.cnc && held.typed_ratio != Setup::TypedRatio());
}

Setup as_typed(const MachineContext& context, const Setup& held, const FinishingCut& cut) {
  if (const auto dial = dial_lacking(context.machine, held)) {
    const std::string key = key_of(cut.table, *dial);
    throw InputError(
        fmt::format("{} is a dial that the {} does not have.\nName the sheet's own machine as {}.machine, or "
                    "leave this out.",
                    key, context.machine.name, name_of(context.member)),
        key);
  }
  Setup typed = held;
  drop_unused(typed, context.machine);
  set_typed_ratio(typed, context, cut.table);
  return with_cutter_as_typed(typed, context.blank.design, cut);
}

Request as_typed(Request request, const ByMember<MachineContext>& contexts) {
  for (const FinishingCut& cut : finishing_cuts(request.design)) {
    Setup& held = request.finishing(cut.member, cut.sides.front()).held;
    held = as_typed(contexts[cut.member], held, cut);
  }
  return request;
}

std::string typed_ratio_key(const Setup& typed, const std::string& table) {
  return table + (typed.has(Setting::ratio_of_roll) ? ".settings.ratio_of_roll"
                  : typed.typed_ratio.decimal       ? ".settings.decimal_ratio"
                                                    : ".settings.ratio_gears");
}

double usual_ratio(const MachineContext& context) {
  const MemberBlank& gear = context.blank.gear;
  return gear.teeth * cos(gear.pitch_angle - gear.root_angle) /
         (context.work().teeth * sin(gear.pitch_angle));
}

std::string ratio_slip(const MachineContext& context, const Setup& typed, const std::string& table,
                       double least_residual) {
  const auto forms = typed_ratios(context, typed);
  if (forms.empty() || forms.front().second <= 0) return "";
  const auto& [word, ratio] = forms.front();
  const int teeth = context.work().teeth;
  const double usual = usual_ratio(context);
  const auto residual = [&](double other) { return std::abs(std::log(other / usual)); };
  const double per_decimal = context.machine.ratio_constant / teeth;

  std::vector<std::pair<double, std::string>> readings;
  if (word == "ratio_of_roll") {
    readings = {{ratio * per_decimal, "It looks like the decimal ratio: type it as decimal_ratio."},
                {1 / ratio, "It looks inverted: it is the work's turns for each turn of the cradle."}};
  } else if (word == "decimal_ratio") {
    readings = {{ratio / per_decimal, "It looks like the ratio of roll itself: type it as ratio_of_roll."}};
  } else {
    readings = {
        {square(per_decimal) / ratio, "Drivers and driven look exchanged: type a, b, c, d for a/b × c/d."}};
  }
  for (const auto& [key, machine] : built_in_machines()) {
    if (machine.mechanism.cnc || machine.ratio_constant == context.machine.ratio_constant) continue;
    const double decimal = word == "ratio_of_roll" ? ratio : ratio / per_decimal;
    readings.emplace_back(
        decimal * machine.ratio_constant / teeth,
        fmt::format("It suits the {}'s ratio constant of {:g}, as a decimal_ratio: try --machine {}.",
                    machine.name, machine.ratio_constant, key));
  }
  const double near = std::min(context.member == Member::gear ? 0.06 : 0.2, residual(ratio) / 2);
  const auto found =
      std::ranges::find_if(readings, [&](const auto& reading) { return residual(reading.first) < near; });
  if (residual(ratio) < least_residual || found == readings.end()) return "";
  return fmt::format("{}.settings.{} gives a ratio of roll of {:.4f}, and this {} needs about {:.2f}. {}",
                     table, word, ratio, name_of(context.member), usual, found->second);
}

bool gives_every_setting(const Setup& typed, const FinishingCut& cut, bool generated) {
  using enum Setting;
  const auto has_all = [&](std::initializer_list<Setting> settings) {
    return std::ranges::all_of(settings, [&](Setting setting) { return typed.has(setting); });
  };
  const bool cutter = cut.sides.size() == 1
                          ? has_all({point_diameter, blade_angle})
                          : has_all({cutter_diameter, point_width, outside_blade_angle, inside_blade_angle});
  const bool place = has_all({horizontal, vertical}) ||
                     ((typed.has(eccentric_angle) || typed.has(radial)) && typed.has(typed.cradle()));
  const bool roll = has_all({sliding_base, blank_offset}) &&
                    (typed.has(ratio_of_roll) || typed.typed_ratio != Setup::TypedRatio());
  return cutter && place && has_all({machine_root_angle, machine_center_to_back}) && (roll || !generated);
}

}  // namespace cradle
