#include "settings/typed_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "machines/change_gears.h"

namespace cradle {
namespace {

const Message<Key, double, Angle> kCutterNumberDisagreesWithBlades{
    "cutter-number-disagrees-with-blades",
    "{0} is {1:g}, which means an outside blade {2} under the pressure angle and an inside blade as much "
    "over it. The blade angles beside it do not agree.",
    "Check them, or give only one of the two."};
const Message<Key> kTopremHalfGiven{"toprem-half-given", "{} is half of a Toprem.",
                                    "Give both `toprem_depth` and `toprem_angle`, or neither."};
const Message<Key> kTopremAngleTooLarge{
    "toprem-angle-too-large", "{} is what Toprem takes from the blade angle, and must be less than that."};
const Message<Key> kBladeRadiusTooSmall{
    "blade-radius-too-small", "{} is under ten modules.",
    "It is the radius of the blade's side; that of its corner is `edge_radius`."};
const Message<Key> kReferenceDepthWithoutRadius{"reference-depth-without-radius",
                                                "{} is where a curved blade has its blade angle.",
                                                "Give `blade_radius` too."};
const Message<Key, Text, Key> kMachineHasNoChangeGears{
    "machine-has-no-change-gears", "{} is for change gears, and {} has none.",
    "Give `ratio_of_roll`, or name the sheet's own machine as {2}."};
const Message<Key, double, Text, double, Key, double> kRatioFormsDisagree{
    "ratio-forms-disagree",
    "{} gives a ratio of roll of {:.6f} on the {}, whose ratio constant is {:g}, but {} gives {:.6f}.",
    "Check both, and the machine. The gears are a, b, c, d for a/b × c/d."};
const Message<Key, Text, Key> kMachineLacksDial{"machine-lacks-dial",
                                                "{} is a dial that the {} does not have.",
                                                "Name the sheet's own machine as {2}, or leave this out."};
const Message<Key, double, Text, double> kRatioInWrongForm{
    "ratio-in-wrong-form", "{} gives a ratio of roll of {:.4f}, and this {} needs about {:.2f}."};
const Message<> kRatioLooksDecimal{"ratio-looks-decimal",
                                   "It looks like the decimal ratio: type it as `decimal_ratio`."};
const Message<> kRatioLooksInverted{
    "ratio-looks-inverted",
    "It looks inverted: the ratio of roll is the work's turns for each turn of the cradle."};
const Message<> kDecimalLooksLikeRatioOfRoll{
    "decimal-looks-like-ratio-of-roll",
    "It looks like the ratio of roll itself: type it as `ratio_of_roll`."};
const Message<> kRatioGearsLookExchanged{"ratio-gears-look-exchanged",
                                         "Drivers and driven look exchanged: type a, b, c, d for a/b × c/d."};
const Message<Text, double, Text> kRatioSuitsOtherMachine{
    "ratio-suits-other-machine", "It suits the {}'s ratio constant of {:g}, as a `decimal_ratio`.",
    "Try the machine {2}."};

/// Sheets round a ratio, and four gears only come near it.
constexpr double kRatioFormsAgree = 5e-4;

/// A cutter number N takes 10' × N from the outside blade and adds it to the inside one.
void set_numbered_blades(Setup& held, const Design& design, const CutInfo& cut) {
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
  // A catalogue cutter is ground for a standard angle, which need not be the design's.
  const auto is_standard = [&](double angle) { return is_nominal(angle * kDegree); };
  const bool agrees =
      nominal.empty() ||
      (nominal.size() == 2
           ? is_nominal(nominal.back())
           : is_nominal(pressure) ||
                 std::ranges::any_of(std::array{14.5, 16.0, 17.5, 20.0, 22.5, 25.0}, is_standard));
  if (!agrees) {
    const std::string key = key_of(cut.kind, Setting::cutter_number);
    throw InputError(
        kCutterNumberDisagreesWithBlades(key, held.value(Setting::cutter_number), radians(change)), key);
  }
  for (const Side side : cut.sides) {
    if (!held.has(blade(side)))
      held.set(blade(side), (nominal.empty() ? pressure : nominal.front()) - outward(side) * change);
  }
}

void check_blade_form(const Setup& held, const Design& design, CutKind cut) {
  using enum Setting;
  const auto refuse = [&](Setting setting, const Message<Key>& message) {
    throw InputError(message(key_of(cut, setting)), key_of(cut, setting));
  };
  if ((held.value_or(toprem_depth, 0) == 0) != (held.value_or(toprem_angle, 0) == 0)) {
    refuse(held.value_or(toprem_depth, 0) == 0 ? toprem_angle : toprem_depth, kTopremHalfGiven);
  }
  for (const Setting blade : {blade_angle, outside_blade_angle, inside_blade_angle}) {
    if (held.value_or(toprem_angle, 0) >= held.value_or(blade, kPi))
      refuse(toprem_angle, kTopremAngleTooLarge);
  }
  const double radius = std::abs(held.value_or(blade_radius, 0));
  if (radius > 0 && radius < 10 * in_mm(design.gear_pitch_diameter) / design.gear_teeth)
    refuse(blade_radius, kBladeRadiusTooSmall);
  if (!held.has(blade_radius) && held.value_or(blade_reference_depth, 0) != 0)
    refuse(blade_reference_depth, kReferenceDepthWithoutRadius);
}

std::string ratio_key(CutKind cut, std::string_view word) {
  return fmt::format("{}.settings.{}", info_of(cut).table, word);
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

void set_typed_ratio(Setup& held, const MachineContext& context, CutKind cut) {
  const auto forms = typed_ratios(context, held);
  for (const auto& [word, ratio] : forms) {
    const std::string key = ratio_key(cut, word);
    if (context.machine.mechanism.cnc && word != "ratio_of_roll") {
      throw InputError(kMachineHasNoChangeGears(key, context.machine.name, key_of(context.member, "machine")),
                       key);
    }
    if (std::abs(ratio - forms.front().second) <= kRatioFormsAgree * ratio) continue;
    throw InputError(kRatioFormsDisagree(key, ratio, context.machine.name, context.machine.ratio_constant,
                                         forms.front().first, forms.front().second),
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

Setup with_cutter_as_typed(Setup held, const Design& design, CutKind cut) {
  check_held(held, design, cut);
  if (held.has(Setting::cutter_number)) {
    set_numbered_blades(held, design, info_of(cut));
    check_held(held, design, cut);
  }
  check_blade_form(held, design, cut);
  return held;
}

bool can_read(const Machine& machine, const Setup& held) {
  return !dial_lacking(machine, held) && !(machine.mechanism.cnc && held.typed_ratio != Setup::TypedRatio());
}

Setup as_typed(const MachineContext& context, const Setup& held, CutKind cut) {
  if (const auto dial = dial_lacking(context.machine, held)) {
    const std::string key = key_of(cut, *dial);
    throw InputError(kMachineLacksDial(key, context.machine.name, key_of(context.member, "machine")), key);
  }
  Setup typed = held;
  drop_unused(typed, context.machine);
  set_typed_ratio(typed, context, cut);
  return with_cutter_as_typed(typed, context.blank.design, cut);
}

Request as_typed(Request request, const ByMember<MachineContext>& contexts) {
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    Setup& held = request.setup(cut.kind).held;
    held = as_typed(contexts[cut.member], held, cut.kind);
  }
  return request;
}

std::string typed_ratio_key(const Setup& typed, CutKind cut) {
  return ratio_key(cut, typed.has(Setting::ratio_of_roll) ? "ratio_of_roll"
                        : typed.typed_ratio.decimal       ? "decimal_ratio"
                                                          : "ratio_gears");
}

double usual_ratio(const MachineContext& context) {
  const MemberBlank& gear = context.blank.gear;
  return gear.teeth * cos(gear.pitch_angle - gear.root_angle) /
         (context.work().teeth * sin(gear.pitch_angle));
}

Diagnostic ratio_slip(const MachineContext& context, const Setup& typed, CutKind cut, double least_error) {
  const auto forms = typed_ratios(context, typed);
  if (forms.empty() || forms.front().second <= 0) return {};
  const auto& [word, ratio] = forms.front();
  const int teeth = context.work().teeth;
  const double usual = usual_ratio(context);
  const auto error_of = [&](double other) { return std::abs(std::log(other / usual)); };
  const double per_decimal = context.machine.ratio_constant / teeth;

  std::vector<std::pair<double, Diagnostic>> readings;
  if (word == "ratio_of_roll") {
    readings = {{ratio * per_decimal, kRatioLooksDecimal()}, {1 / ratio, kRatioLooksInverted()}};
  } else if (word == "decimal_ratio") {
    readings = {{ratio / per_decimal, kDecimalLooksLikeRatioOfRoll()}};
  } else {
    readings = {{square(per_decimal) / ratio, kRatioGearsLookExchanged()}};
  }
  for (const auto& [key, machine] : built_in_machines()) {
    if (machine.mechanism.cnc || machine.ratio_constant == context.machine.ratio_constant) continue;
    const double decimal = word == "ratio_of_roll" ? ratio : ratio / per_decimal;
    readings.emplace_back(decimal * machine.ratio_constant / teeth,
                          kRatioSuitsOtherMachine(machine.name, machine.ratio_constant, key));
  }
  const double near = std::min(context.member == Member::gear ? 0.06 : 0.2, error_of(ratio) / 2);
  const auto found =
      std::ranges::find_if(readings, [&](const auto& reading) { return error_of(reading.first) < near; });
  if (error_of(ratio) < least_error || found == readings.end()) return {};
  return kRatioInWrongForm(ratio_key(cut, word), ratio, name_of(context.member), usual).then(found->second);
}

bool gives_every_setting(const Setup& typed, CutKind cut, bool generated) {
  using enum Setting;
  const auto has_all = [&](std::initializer_list<Setting> settings) {
    return std::ranges::all_of(settings, [&](Setting setting) { return typed.has(setting); });
  };
  const bool cutter = !info_of(cut).cuts_both()
                          ? has_all({point_diameter, blade_angle})
                          : has_all({cutter_diameter, point_width, outside_blade_angle, inside_blade_angle});
  const bool place = has_all({horizontal, vertical}) ||
                     ((typed.has(eccentric_angle) || typed.has(radial)) && typed.has(typed.cradle()));
  const bool roll = has_all({sliding_base, blank_offset}) &&
                    (typed.has(ratio_of_roll) || typed.typed_ratio != Setup::TypedRatio());
  return cutter && place && has_all({machine_root_angle, machine_center_to_back}) && (roll || !generated);
}

}  // namespace cradle
