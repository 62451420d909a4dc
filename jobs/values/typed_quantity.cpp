#include "jobs/values/typed_quantity.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kQuantityHasSlash{"quantity-has-slash", "{} has a slash in its number.",
                                      "Give one value, as a decimal."};
const Message<Text, Text> kQuantityUnitUnknown{"quantity-unit-unknown",
                                               "{} is not one number and a unit that is known here: {}."};
const Message<Text> kTorqueNotAboveZero{
    "torque-not-above-zero", "{} is not above zero.",
    "Give the size of the pinion's torque, with no sign. Each side of the teeth is loaded with it in turn."};
const Message<Text> kTorqueOutOfRange{"torque-out-of-range",
                                      "{} is not from a millionth of a N·m to ten million N·m."};
const Message<double> kPinionSpeedOutOfRange{"pinion-speed-out-of-range",
                                             "The pinion's speed must be above 0 and at most {:.0f} rpm."};
const Message<Length> kTypedAssemblyErrorTooLarge{
    "typed-assembly-error-too-large", "An assembly error of {} is more than any tooth would bear.",
    "Check its unit: a bare length is in the job's units, and \"50 um\" carries its own."};
const Message<Text, double, double> kTypedNumberOutOfRange{"typed-number-out-of-range",
                                                           "{} is not from {:.10g} to {:.10g}."};
const Message<Text, double, double, Text> kTypedQuantityOutOfRange{"typed-quantity-out-of-range",
                                                                   "{} is not from {:.10g} to {:.10g} {}."};
const Message<Text, Angle> kTypedAngleOutOfRange{"typed-angle-out-of-range", "{} is not from 0° to {}."};

/// A unit in lower case, without the spaces, dots and dashes between its words.
std::string plain_unit(std::string_view typed) {
  std::string unit = replaced(replaced(lower_case(typed), " ", ""), "\u00A0", "");
  if (unit.starts_with(':')) return unit;  // a ratio's ":1"
  for (const char* filler : {"·", "⋅", ".", "-", "*"}) unit = replaced(unit, filler, "");
  for (const auto& [word, usual] : {std::pair{"foot", "ft"},
                                    {"feet", "ft"},
                                    {"pound", "lb"},
                                    {"lbs", "lb"},
                                    {"lbf", "lb"},
                                    {"kgf", "kg"},
                                    {"²", "2"},
                                    {"µ", "u"},
                                    {"μ", "u"},
                                    {"inch", "in"}}) {
    // The f of "lbft" is the foot's.
    unit = replaced(replaced(replaced(unit, "ft", "FT"), word, usual), "FT", "ft");
  }
  return unit;
}

}  // namespace

std::string_view without_both_signs(std::string_view typed) {
  const std::string_view size = trimmed(typed);
  for (const std::string_view either_way : {"±", "+/-", "+-"}) {
    if (size.starts_with(either_way) && size != either_way) return size.substr(either_way.size());
  }
  return size;
}

const UnitChoice& torque_units() {
  static const UnitChoice units{"N·m",
                                {{"N m", 1},
                                 {"kN m", 1000},
                                 {"kgf m", kGravity},
                                 {"lb ft", kPoundFoot},
                                 {"ft lb", kPoundFoot},
                                 {"ft/lb", kPoundFoot},
                                 {"lb/ft", kPoundFoot},
                                 {"lb in", kPoundFoot / 12},
                                 {"in lb", kPoundFoot / 12}}};
  return units;
}

const UnitChoice& stress_units() {
  static const UnitChoice units{
      "MPa", {{"MPa", 1}, {"GPa", 1000}, {"N/mm²", 1}, {"psi", kPsi}, {"ksi", 1000 * kPsi}}};
  return units;
}

void require_within(std::string_view typed, double value, double least, double most, std::string_view unit) {
  if (value >= least && value <= most) return;
  throw InputError(unit.empty() ? kTypedNumberOutOfRange(in_quotes(typed), least, most)
                                : kTypedQuantityOutOfRange(in_quotes(typed), least, most, unit));
}

Angle read_angle_up_to(std::string_view typed, Angle most) {
  const Angle angle = read_angle(typed);
  if (angle < degrees(0) || angle > most) throw InputError(kTypedAngleOutOfRange(in_quotes(typed), most));
  return angle;
}

double read_with_unit(const std::string& typed, const UnitChoice& unit, double bare) {
  const auto read = [&](std::string_view number) {
    const double value = read_number(number);
    // "130/120" is two limits, or a torque at a speed.
    if (!unit.name.empty() &&
        (number.find('/') != std::string::npos || number.find("\u2044") != std::string::npos))
      throw InputError(kQuantityHasSlash(in_quotes(typed)));
    return value;
  };
  // The e of "2e4" starts no unit.
  const std::size_t end = std::min(
      {lower_case(typed).find_first_of("abcdfghijklmnopqrstuvwxyz:%"), typed.find("µ"), typed.find("μ")});
  if (end == 0 || end == std::string::npos || unit.others.empty()) return bare * read(typed);
  const std::string written = plain_unit(typed.substr(end));
  for (const auto& [word, size] : unit.others) {
    if (written == plain_unit(word)) return size * read(typed.substr(0, end));
  }
  std::vector<std::string> known;
  for (const auto& other : unit.others) known.push_back(in_quotes(other.first));
  throw InputError(kQuantityUnitUnknown(in_quotes(typed), joined(known, ", ")));
}

double read_torque(const std::string& typed, Units units) {
  const double torque = read_with_unit(typed, torque_units(), units == Units::inch ? kPoundFoot / 12 : 1);
  if (!(torque > 0)) {
    throw InputError(kTorqueNotAboveZero(in_quotes(typed)));
  }
  if (torque < 1e-6 || torque > 1e7) throw InputError(kTorqueOutOfRange(in_quotes(typed)));
  return torque;
}

double read_stress(const std::string& typed, Units units) {
  return read_with_unit(typed, stress_units(), units == Units::inch ? kPsi : 1);
}

void check_rpm(double rpm) {
  constexpr double kMostRpm = 1e5;
  if (!(rpm > 0 && rpm <= kMostRpm)) throw InputError(kPinionSpeedOutOfRange(kMostRpm));
}

double read_rpm(const std::string& typed) {
  const std::string number = replaced(replaced(lower_case(typed), "r/min", "rpm"), "1/min", "rpm");
  const double rpm = read_with_unit(number, {"rpm", {{"rpm", 1}}});
  check_rpm(rpm);
  return rpm;
}

Length read_error_size(const std::string& typed, Units units) {
  const Length size = mm(std::abs(in_mm(read_length(without_both_signs(typed), units))));
  if (size <= inches(0.5)) return size;
  throw InputError(kTypedAssemblyErrorTooLarge(size).in(units));
}

Angle read_angle_size(const std::string& typed) {
  return radians(std::abs(in_radians(read_small_angle(without_both_signs(typed)))));
}

double read_motion_limit(const std::string& typed) {
  const double limit = read_with_unit(typed, {"µrad", {{"urad", 1}, {"arcsec", 1e6 * kMinute / 60}}});
  require_within(typed, limit, 1, 5000, "µrad");
  return limit;
}

std::string print_torque(double torque, Units units) {
  const double shown = units == Units::inch ? torque * 12 / kPoundFoot : torque;
  const int decimals = std::clamp(2 - static_cast<int>(std::floor(std::log10(std::max(shown, 1e-9)))), 0, 9);
  return fmt::format("{} {}", print_decimals(shown, 0, decimals), torque_unit(units));
}

std::string_view torque_unit(Units units) { return units == Units::inch ? "lbf·in" : "N·m"; }

std::string stress_number(double stress, Units units) {
  return print_number(stress / stress_unit_size(units), units == Units::inch ? 1 : 0);
}

std::string_view stress_unit(Units units) { return units == Units::inch ? "ksi" : "MPa"; }

double stress_unit_size(Units units) { return units == Units::inch ? 1000 * kPsi : 1; }

std::string print_stress(double stress, Units units) {
  return fmt::format("{} {}", stress_number(stress, units), stress_unit(units));
}

}  // namespace cradle
