// Good values with slips of the finger. Whatever is not refused must be what a second reader, written as
// regular expressions that account for every character, makes of it.

#include <gmock/gmock.h>

#include <map>
#include <random>
#include <regex>

#include "core/reading.h"
#include "core/text.h"
#include "tests/core/idle_digit.h"

namespace cradle {
namespace {

/// Five groups: a fraction's whole part, numerator and denominator; or a decimal, and its exponent.
const std::string kNumberPattern =
    R"((?:(?:(\d+)(?: +| *- *))?(\d+) */ *(\d+)|((?:\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?)))";

double number_in(const std::smatch& match, std::size_t first) {
  const auto group = [&](std::size_t i) {
    return match[first + i].matched ? std::strtod(replaced(match[first + i], ",", ".").c_str(), nullptr) : 0;
  };
  return match[first + 3].matched ? group(3) : group(0) + group(1) / group(2);
}

std::optional<double> second_number(const std::string& text) {
  static const std::regex whole(" *([-+]?) *" + kNumberPattern + " *");
  std::smatch match;
  if (!std::regex_match(text, match, whole)) return std::nullopt;
  return (match[1] == "-" ? -1 : 1) * number_in(match, 2);
}

/// A blank offset in an inch job, in millimetres.
std::optional<double> second_length(const std::string& text) {
  static const std::regex whole(R"( *(?:(down|dn|up)\.??)? *([-+]?) *)" + kNumberPattern +
                                R"( *(?:(mm|um|in|m|cm)\.?|("|''))? *(?:(down|dn|up)\.?)? *)");
  static const std::map<std::string, double> sizes{{"", 25.4},    {"in", 25.4}, {"mm", 1},
                                                   {"um", 0.001}, {"cm", 10},   {"m", 1000}};
  std::smatch match;
  if (!std::regex_match(text, match, whole)) return std::nullopt;
  const bool negative = match[1] == "up" || match[2] == "-" || match[10] == "up";
  return (negative ? -1 : 1) * number_in(match, 3) * sizes.at(match[8]);
}

/// In degrees.
std::optional<double> second_angle(const std::string& text) {
  static const std::string unit = R"( *(?:(d)\.?|(m\.?|'(?!'))|(s\.?|"|''))? *)";
  static const std::regex first(" *([-+]?) *" + kNumberPattern + unit);
  static const std::regex further(R"(([-:,.]?) *(?=\d|[.,]\d))" + kNumberPattern + unit);
  std::string rest = replaced(text, "°", " d ");
  const double sign = trimmed(rest).starts_with('-') ? -1 : 1;
  double total = 0;
  for (int place = 0; !rest.empty(); ++place) {
    std::smatch match;
    if (!std::regex_search(rest, match, place == 0 ? first : further, std::regex_constants::match_continuous))
      return std::nullopt;
    const int written = match[7].matched ? 0 : match[8].matched ? 1 : match[9].matched ? 2 : place;
    if (written < place || written > 2) return std::nullopt;
    place = written;
    total += number_in(match, 2) / std::pow(60, place);
    rest = match.suffix();
  }
  return sign * total;
}

std::string with_slips(std::string text, std::mt19937& random) {
  static const std::vector<std::string> keys =
      split("0|1|2|5|9| | |.|.|,|,|-|-|+|/|/|:|'|\"|d|m|s|e|x|_|(", '|');
  for (auto slips = random() % 3; slips-- > 0;) {
    const std::size_t at = random() % (text.size() + 1);
    const auto kind = random() % 3;
    text.replace(at, kind == 0 ? 0 : 1, kind == 1 ? "" : keys[random() % keys.size()]);
  }
  return text;
}

/// In a form, # stands for any digit, and % for one from 1 to 5.
void expect_nothing_dropped(const std::vector<std::string>& forms, const ValueReader& read,
                            std::optional<double> (*second)(const std::string&)) {
  std::mt19937 random(116);
  int accepted = 0;
  constexpr int kTries = 20'000;
  for (int i = 0; i < kTries; ++i) {
    std::string text = forms[random() % forms.size()];
    for (char& letter : text) {
      if (letter == '#') letter = static_cast<char>('0' + random() % 10);
      if (letter == '%') letter = static_cast<char>('1' + random() % 5);
    }
    text = with_slips(text, random);
    const std::optional<double> value = value_or_refusal(read, text);
    if (!value) continue;
    ++accepted;
    const std::optional<double> expected = second(text);
    ASSERT_TRUE(expected) << text << " is read as " << *value;
    ASSERT_NEAR(*value, *expected, 1e-12 * std::abs(*expected)) << text;
    ASSERT_EQ(with_idle_digit_changed(read, text), std::nullopt) << text;
  }
  // A third of the values have no slip, and a reader that refused them all would drop nothing either.
  EXPECT_GT(accepted, kTries / 3);
  EXPECT_LT(accepted, kTries * 0.9);
}

TEST(Slips, NoCharacterOfANumberIsDropped) {
  expect_nothing_dropped({"%.####", "%,##", "-.###", "%#", "%#/%", "% 3/8", "%.#e%"}, read_number,
                         second_number);
}

TEST(Slips, NoCharacterOfALengthIsDropped) {
  expect_nothing_dropped(
      {"%#.##", ".###", "-%,## mm", "%# um", "% 1/2 in", "%-3/16\"", "7/8", "down %#.##", "up .###",
       "%.## mm dn"},
      [](const std::string& text) { return in_mm(read_length(text, Units::inch, Direction::down_or_up)); },
      second_length);
}

TEST(Slips, NoCharacterOfAnAngleIsDropped) {
  expect_nothing_dropped(
      {"%#.##", "%#d %#m", "-%°%#'", "%#°%#'%#\"", "%#:%#", "%#-%#", "%# %# %#", "%#d,%#m", "%#°.%#'",
       "%#°-%#'", "%#'", "%.#m", "%# 1/2"},
      [](const std::string& text) { return in_degrees(read_angle(text)); }, second_angle);
}

}  // namespace
}  // namespace cradle
