#include "jobs/values/typed_quantity.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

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

std::string without_both_signs(const std::string& typed) {
  const std::string_view size = trimmed(typed);
  for (const std::string_view either_way : {"±", "+/-", "+-"}) {
    if (size.starts_with(either_way) && size != either_way)
      return std::string(size.substr(either_way.size()));
  }
  return typed;
}

}  // namespace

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

double read_with_unit(const std::string& typed, const UnitChoice& unit, double bare) {
  const auto read = [&](std::string_view number) {
    const double value = read_number(number);
    // "130/120" is two limits, or a torque at a speed.
    if (!unit.name.empty() &&
        (number.find('/') != std::string::npos || number.find("\u2044") != std::string::npos))
      throw InputError(in_quotes(typed) + " has a stroke in its number. Give one value, as a decimal.");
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
  throw InputError(fmt::format("{} is not one number and a unit that is known here: {}.", in_quotes(typed),
                               joined(known, ", ")));
}

double read_torque(const std::string& typed, Units units) {
  const double torque = read_with_unit(typed, torque_units(), units == Units::inch ? kPoundFoot / 12 : 1);
  if (!(torque > 0)) {
    throw InputError(in_quotes(typed) +
                     " is not above zero. Give the size of the pinion's torque: both sides "
                     "of the teeth are loaded with it in turn.");
  }
  if (torque < 1e-6 || torque > 1e7)
    throw InputError(in_quotes(typed) + " is not from a millionth of a N·m to ten million.");
  return torque;
}

double read_stress(const std::string& typed, Units units) {
  return read_with_unit(typed, stress_units(), units == Units::inch ? kPsi : 1);
}

void check_rpm(double rpm) {
  if (!(rpm > 0 && rpm <= 1e5))
    throw InputError("The pinion's speed must be above 0 and at most 100000 rpm.");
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
  throw InputError(
      fmt::format("An assembly error of {} is more than any tooth would bear.\n"
                  "Check its unit: a bare length is in the job's units, and \"50 um\" carries its own.",
                  print_with_unit(size, units)));
}

Angle read_angle_size(const std::string& typed) {
  return radians(std::abs(in_radians(read_small_angle(without_both_signs(typed)))));
}

double read_motion_limit(const std::string& typed) {
  const double limit = read_with_unit(typed, {"µrad", {{"urad", 1}, {"arcsec", 1e6 * kMinute / 60}}});
  if (!(limit >= 1 && limit <= 5000)) throw InputError(in_quotes(typed) + " is not from 1 to 5000 µrad.");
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
