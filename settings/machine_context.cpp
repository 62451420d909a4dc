#include "settings/machine_context.h"

#include <algorithm>

#include "core/error.h"
#include "machines/change_gears.h"
#include "settings/request.h"

namespace cradle {
namespace {

const Message<Key, Text, Text, Text, Text, Text> kCutterPlacedForOtherHand{
    "cutter-placed-for-other-hand",
    "{} puts the cutter {} centre, as for a {}-hand member. This {} is {}-hand and needs it {}.",
    "Check `pinion_hand`, or mend this setting or leave it out."};
const Message<Key, Text, Text, Text, Text, Text> kBlankOffsetForOtherHand{
    "blank-offset-for-other-hand", "{} is {}, as for a {}-hand member. This {} is {}-hand and needs {}.",
    "Check `pinion_hand`, or mend this setting or leave it out."};
const Message<Key, Text, Text> kCutterPlaceFormsDisagree{
    "cutter-place-forms-disagree", "{} is {}, but the other settings in its table make it {}.",
    "Give the cutter's place in one form: dials, basic settings, or horizontal and vertical."};
const Message<Key, Length, Text, Length> kRadialOutOfReach{
    "radial-out-of-reach", "{} needs a radial of {}, and the eccentric of the {} reaches {}.",
    "Try a smaller cutter or a larger spiral angle; this set may be too large for the machine."};
const Message<Key, Angle, Text, Key> kMachineHasNoTilt{
    "machine-has-no-tilt", "{} has {} of cutter tilt, and the {} has none.",
    "Leave the settings out; or name the machine that they are for as {3}, and move the job to this one."};
const Message<Key, Angle, Text, Angle> kTiltOutOfReach{"tilt-out-of-reach",
                                                       "{} needs {} of cutter tilt, and the {} reaches {}."};

/// A dial, and the basic setting that gives the same part of the cutter's place.
struct PlacePart {
  Setting dial;
  Setting basic;
};
constexpr std::array<PlacePart, 4> kPlaceParts{{{Setting::eccentric_angle, Setting::radial},
                                                {Setting::cradle_angle, Setting::basic_cradle_angle},
                                                {Setting::tilt_angle, Setting::basic_tilt},
                                                {Setting::swivel_angle, Setting::basic_swivel}}};

bool has_part(const Setup& setup, const PlacePart& part) {
  return setup.has(part.dial) || setup.has(part.basic);
}
void use_slides(Setup& setup, const Setup& forms) {
  for (const PlacePart& part : {kPlaceParts[0], kPlaceParts[1]}) setup.erase(part.dial).erase(part.basic);
  for (const Setting slide : {Setting::horizontal, Setting::vertical}) setup.set(slide, forms.value(slide));
}

void refuse_wrong_hand(const MachineContext& context, const Setup& setup, const Setup& held, CutKind cut) {
  const Hand hand = context.work().hand;
  const BasicSettings settings = context.dials.basic(setup);
  const auto refuse = [&](const auto& message, Setting setting, Text given, Text needed) {
    const std::string key = key_of(cut, setting);
    throw InputError(
        message(key, given, name_of(opposite(hand)), name_of(context.member), name_of(hand), needed), key);
  };
  const bool left = hand == Hand::left;
  for (const Setting setting : {Setting::vertical, Setting::cradle_angle, Setting::basic_cradle_angle}) {
    if (held.has(setting) && hand_sign(hand) * sin(settings.cradle_angle) < 0) {
      refuse(kCutterPlacedForOtherHand, setting, left ? "above" : "below", left ? "below" : "above");
    }
  }
  const std::optional<Length> least = context.least_offset();
  if (least && held.has(Setting::blank_offset) && hand_sign(hand) * settings.blank_offset < *least) {
    refuse(kBlankOffsetForOtherHand, Setting::blank_offset, left ? "UP" : "DOWN", left ? "DOWN" : "UP");
  }
}

void refuse_disagreement(const MachineContext& context, const Setup& setup, const Setup& held, CutKind cut) {
  const Setup forms = context.dials.every_form(setup);
  for (const Setting setting : held.settings()) {
    if (setup.has(setting) || !forms.has(setting)) continue;
    const double residual = held.value(setting) - forms.value(setting);
    if (std::abs(info_of(setting).is_angle() ? wrap_signed(residual) : residual) <=
        context.machine.step(setting, context.units))
      continue;
    const std::string key = key_of(cut, setting);
    throw InputError(kCutterPlaceFormsDisagree(
                         key, print_setting(setting, held.value(setting), context.units),
                         print_setting(setting, forms.value(setting), context.units, Digits::rounded)),
                     key);
  }
}

void refuse_out_of_reach(const MachineContext& context, const BasicSettings& settings, CutKind cut) {
  const std::string& table = info_of(cut).table;
  const std::string& machine = context.machine.name;
  if (settings.radial > context.dials.most_radial())
    throw InputError(
        kRadialOutOfReach(table, settings.radial, machine, context.dials.most_radial()).in(context.units),
        table);
  if (in_radians(settings.tilt) != 0 && context.machine.mechanism.tilt == Mechanism::Tilt::none)
    throw InputError(kMachineHasNoTilt(table, settings.tilt, machine, key_of(context.member, "machine")),
                     table);
  const Angle tilt = radians(std::abs(in_radians(settings.tilt)));
  if (tilt > context.dials.most_tilt())
    throw InputError(kTiltOutOfReach(table, tilt, machine, context.dials.most_tilt()), table);
}

}  // namespace

MachineContext::MachineContext(const Machine& on, const Blank& of, Member which, Units job_units,
                               const VerificationLimits& job_limits)
    : machine(on),
      blank(of),
      member(which),
      units(job_units),
      limits(job_limits),
      dials(on, of[which].hand),
      face(of, which) {}

std::optional<Flank> MachineContext::flank(const Setup& setup, Side side) const {
  return Flank::regenerate(dials.cut(setup, side), face.at({0, 0}));
}

CutMember MachineContext::cut_together(const Setup& setup) const {
  return cradle::cut_together(blank, member,
                              {dials.cut(setup, Side::concave), dials.cut(setup, Side::convex)});
}

double MachineContext::thickness(const Setup& setup) const {
  const auto concave = flank(setup, Side::concave);
  const auto convex = flank(setup, Side::convex);
  if (!concave || !convex || !concave->at(face.pitch_point()) || !convex->at(face.pitch_point())) return NAN;
  return in_mm(CutMember{member, work(), face, {*concave, *convex}}.thickness());
}

double MachineContext::nearest_settable(Setting setting, double value) const {
  if (setting == Setting::ratio_of_roll && !machine.mechanism.cnc) {
    return value == 0 ? 0
                      : ratio_of_roll_with(machine, ratio_gears(machine, value, work().teeth), work().teeth);
  }
  const double step = machine.step(setting, units);
  const double rounded = nearest_multiple(value, step);
  return info_of(setting).kind == SettingInfo::Kind::turn && (rounded < 0 || rounded > 2 * kPi - step / 2)
             ? wrap_positive(rounded)
             : rounded;
}

double MachineContext::step_below(Setting setting, double value) const {
  const double step = machine.step(setting, units);
  return step * std::max(1.0, std::floor(value / step + 1e-9));
}

std::optional<Length> MachineContext::least_offset() const {
  const Design& design = blank.design;
  if (member == Member::gear || design.offset <= 0.03 * design.gear_pitch_diameter) return std::nullopt;
  return -0.5 * design.offset;
}

double MachineContext::scale(Setting setting) const {
  if (info_of(setting).is_angle()) return kDegree;
  if (setting == Setting::ratio_of_roll) return kDegree / sin(work().pitch_angle);
  if (setting == Setting::modified_roll_2c) return 0.04;
  if (setting == Setting::modified_roll_6d) return 0.2;
  return kDegree * in_mm(blank.gear.mean_cone_distance);
}

Setup MachineContext::printed_form(const Setup& setup, const Setup& held, CutKind cut) const {
  const Setup forms = dials.every_form(setup);
  const bool tilted = forms.value(Setting::basic_tilt) != 0;
  const bool by_dials = setup.is_generated() || tilted || machine.formate_by_dials ||
                        setup.has(Setting::eccentric_angle) || setup.has(Setting::cradle_angle);
  if (by_dials) refuse_out_of_reach(*this, dials.basic(setup), cut);
  Setup printed = setup;
  const bool slides_stay = setup.is_by_slides() && held.is_by_slides();
  if (!slides_stay) printed.erase(Setting::horizontal).erase(Setting::vertical);
  for (std::size_t i = 0; i < kPlaceParts.size(); ++i) {
    const PlacePart& part = kPlaceParts[i];
    if ((i < 2 && slides_stay) || (has_part(held, part) && has_part(setup, part))) continue;
    printed.erase(part.basic).erase(part.dial);
    if (i >= 2 && (!by_dials || machine.mechanism.tilt == Mechanism::Tilt::none)) continue;
    const Setting set_by = by_dials && dials.has(part.dial) ? part.dial : part.basic;
    printed.set(set_by, set_by == Setting::basic_swivel && !tilted ? 0 : forms.value(set_by));
  }
  if (!by_dials && !has_part(held, kPlaceParts[0]) && !has_part(held, kPlaceParts[1]))
    use_slides(printed, forms);
  return printed;
}

Setup MachineContext::printed_form(const Setup& setup, CutKind cut) const {
  return printed_form(setup, {}, cut);
}

Setup MachineContext::holding(const Setup& start, const Setup& held, CutKind cut) const {
  Setup setup = start;

  const bool dials_place_it = has_part(held, kPlaceParts[0]) && has_part(held, kPlaceParts[1]);
  const bool both_slides = held.has(Setting::horizontal) && held.has(Setting::vertical);
  const bool by_slides =
      held.is_by_slides() &&
      (!dials_place_it || (both_slides && !start.is_generated() && !machine.formate_by_dials));
  if (by_slides) use_slides(setup, dials.every_form(start));
  for (const Setting setting : held.settings()) {
    if (!info_of(setting).is_place() || (by_slides && setup.has(setting)))
      setup.set(setting, held.value(setting));
  }
  for (std::size_t i = by_slides ? 2 : 0; i < kPlaceParts.size(); ++i) {
    const PlacePart& part = kPlaceParts[i];
    // With no roll and no tilt, the tilt dials of a Formate cut have nothing to hold.
    if (i >= 2 && !start.is_generated() && in_radians(dials.basic(held).tilt) == 0) continue;
    if (held.has(part.basic)) setup.set(part.basic, held.value(part.basic));
    if (held.has(part.dial)) setup.erase(part.basic).set(part.dial, held.value(part.dial));
  }
  if (!std::isfinite(in_radians(dials.basic(setup).cradle_angle + dials.basic(setup).swivel))) {
    refuse_out_of_reach(*this, dials.basic(setup), cut);
  }
  setup.typed_ratio = held.typed_ratio;
  refuse_wrong_hand(*this, setup, held, cut);
  refuse_disagreement(*this, setup, held, cut);
  return setup;
}

Setup MachineContext::with_tilt_positive(Setup setup) const {
  if (!(in_radians(dials.basic(setup).tilt) < 0)) return setup;
  const Setup forms = dials.every_form(dials.basic(setup));
  for (const Setting part : {setup.tilt(), setup.swivel()}) setup.set(part, forms.value(part));
  return setup;
}

double MachineContext::middle_roll(const Setup& setup, const std::vector<Side>& sides) const {
  double roll = 0;
  for (const Side side : sides) {
    const auto cut = flank(setup, side);
    const auto point = cut ? cut->at(face.pitch_point()) : std::nullopt;
    if (point) roll += point->roll / static_cast<double>(sides.size());
  }
  return roll;
}

Setup MachineContext::with_roll_centred(Setup setup, const Setup& held,
                                        const std::vector<Side>& sides) const {
  const Setting cradle = setup.cradle();
  if (!setup.is_generated() || !setup.has(cradle) || has_part(held, kPlaceParts[1])) return setup;
  const double roll = setup.has_motions() ? 0 : middle_roll(setup, sides);
  return setup.set(cradle, nearest_settable(cradle, cradle_reading(setup, roll)));
}

double MachineContext::cradle_reading(const Setup& setup, double roll) const {
  return wrap_positive(setup.value(setup.cradle()) - machine.scale(setup.cradle(), work().hand).sense * roll);
}

std::vector<Setting> settings_left_free(const Setup& setup, const Setup& held) {
  std::vector<Setting> free = setup.settings();
  std::erase_if(free, [&](Setting setting) {
    const bool only_starts_the_roll =
        setup.is_generated() && (setting == Setting::cradle_angle || setting == Setting::basic_cradle_angle);
    return held.has(setting) || only_starts_the_roll || setting == Setting::edge_radius ||
           setting == Setting::cutter_diameter || info_of(setting).group == SettingInfo::Group::blade_form;
  });
  return free;
}

}  // namespace cradle
