#include "core/printing.h"

#include <fmt/core.h>

namespace cradle {

DirectionWords direction_words(Direction direction) {
  if (direction == Direction::with_or_advance) return {"WITH", "ADV"};
  if (direction == Direction::down_or_up) return {"DOWN", "UP"};
  if (direction == Direction::mounting_distance) return {"MD +", "MD -"};
  if (direction == Direction::below_or_above) return {"BELOW CENTER", "ABOVE CENTER"};
  return {};
}

std::string print_number(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find_first_not_of("-0.") == std::string::npos && text.front() == '-') text.erase(0, 1);
  return text;
}

std::string print_signed(double value, int decimals) {
  const std::string text = print_number(value, decimals);
  return value > 0 && text.find_first_not_of("0.") != std::string::npos ? "+" + text : text;
}

std::string print_decimals(double value, int least, int most) {
  std::string text = print_number(value, most);
  for (int decimals = most; decimals > least && text.back() == '0'; --decimals) text.pop_back();
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string print_length(Length length, Units units, Digits digits, Direction direction) {
  const double value = in_mm(length) / (units == Units::inch ? kInch : 1);
  const int least = units == Units::inch ? 3 : 2;
  const int most = digits == Digits::rounded ? least : least + 2;
  std::string text = print_decimals(value, least, most);
  const bool zero = text.find_first_not_of("0.") == std::string::npos;
  if (direction == Direction::none || (zero && direction != Direction::mounting_distance)) return text;
  const DirectionWords words = direction_words(direction);
  return fmt::format("{} {}", value < 0 && !zero ? words.negative : words.positive,
                     print_decimals(std::abs(value), least, most));
}

std::string print_with_unit(Length length, Units units) {
  return fmt::format("{} {}", print_length(length, units), unit_name(units));
}

std::string print_deviation(Length length, Units of_job, FineUnit of_shop, bool with_sign) {
  const std::string sign = with_sign && in_um(length) >= 0.05 ? "+" : "";
  std::string metric = sign + print_decimals(in_um(length), 0, 1) + " µm";
  std::string inch = sign + print_number(in_mm(length) / kInch, 5) + " in";
  if (of_shop == FineUnit::tenths) return inch;
  return of_job == Units::inch ? fmt::format("{} ({})", inch, metric) : metric;
}

std::string print_angle(Angle angle, Digits digits) {
  if (digits == Digits::decimal) return print_decimals(in_degrees(angle), 3, 5) + "°";
  const double minutes = std::abs(in_degrees(angle)) * 60;
  const long long seconds = digits == Digits::exact ? std::llround(minutes * 60) : 60 * std::llround(minutes);
  std::string text = fmt::format("{}{}°{:02}'", in_radians(angle) < 0 && seconds != 0 ? "-" : "",
                                 seconds / 3600, seconds / 60 % 60);
  if (seconds % 60 != 0) text += fmt::format("{:02}\"", seconds % 60);
  return text;
}

std::string_view unit_name(Units units) { return units == Units::inch ? "in" : "mm"; }

}  // namespace cradle
