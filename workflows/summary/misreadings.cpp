#include "workflows/summary/misreadings.h"

#include <fmt/core.h>

#include <cctype>
#include <regex>
#include <set>

#include "workflows/summary/dotted_angles.h"

namespace cradle {
namespace {

const Message<> kSlipOfSign{"slip-of-sign", "a lost or wrong sign"};
const Message<> kSlipMinutesAsDecimals{"slip-minutes-as-decimals", "minutes typed as decimals"};
const Message<> kSlipDecimalsAsMinutes{"slip-decimals-as-minutes", "decimals typed as minutes"};
const Message<> kSlipDigitsTransposed{"slip-digits-transposed", "two digits transposed"};

/// A ratio that is written to twelve places does not depend on the last of them.
constexpr std::size_t kMostDigitsSwapped = 7;

const std::regex& degrees_and_minutes() {
  static const std::regex pattern(R"(^([+-]?\d+)[^\d.,]+(\d{1,2})[^\d.,]*$)");
  return pattern;
}

/// Returns the text as it is, and with each zero put back that it may have lost.
std::set<std::string> with_zeros(const std::string& typed, int usual_decimals) {
  static const std::regex first_number(R"(^(\D*)(\d+)([.,]\d+)?)");
  std::set<std::string> forms{typed};
  std::smatch found;
  if (std::regex_match(typed, found, degrees_and_minutes())) {
    forms.insert(fmt::format("{}D {:0>2}M", found.str(1), found.str(2)));
    forms.insert(
        fmt::format("{}D {:0>2}M", std::regex_replace(found.str(1), first_number, "$010$2"), found.str(2)));
  } else if (std::regex_search(typed, found, first_number)) {
    forms.insert(found.str(1) + "0" + typed.substr(static_cast<std::size_t>(found.length(1))));
    if (found.length(3) <= usual_decimals)
      forms.insert(found.str() + (found[3].matched ? "0" : ".0") + found.suffix().str());
  }
  return forms;
}

}  // namespace

std::vector<Misreading> swapped_digits(const std::string& typed, int usual_decimals) {
  std::vector<Misreading> all;
  for (const std::string& form : with_zeros(typed, usual_decimals)) {
    std::vector<std::size_t> digits;
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (std::isdigit(static_cast<unsigned char>(form[i])) != 0) digits.push_back(i);
    }
    for (std::size_t first = 0; first < digits.size(); ++first) {
      for (std::size_t second = first + 1; second < digits.size(); ++second) {
        const bool are_neighbours = second == first + 1;
        if (form[digits[first]] == form[digits[second]] ||
            (!are_neighbours && (second >= kMostDigitsSwapped || form != typed)))
          continue;
        std::string text = form;
        std::swap(text[digits[first]], text[digits[second]]);
        all.push_back(
            {text, are_neighbours ? Misreading::Slip::neighbours_swapped : Misreading::Slip::digits_swapped});
      }
    }
  }
  return all;
}

std::vector<Misreading> other_angle_forms(const std::string& typed) {
  using enum Misreading::Slip;
  std::vector<Misreading> all;
  std::smatch found;
  if (std::regex_match(typed, found, degrees_and_minutes())) {
    for (const char* format : {"{}.{}", "{}.{:0>2}"})
      all.push_back({fmt::format(fmt::runtime(format), found.str(1), found.str(2)), decimals_as_minutes});
  }
  if (const std::string text = as_degrees_and_minutes(typed, true); !text.empty())
    all.push_back({text, minutes_as_decimals});
  static const std::regex one_decimal(R"(^([+-]?\d+)[.,](\d)$)");
  if (std::regex_match(typed, found, one_decimal))
    all.push_back({fmt::format("{}D {}M", found.str(1), found.str(2)), minutes_as_decimals});
  return all;
}

Diagnostic slip_in_words(Misreading::Slip slip) {
  switch (slip) {
    case Misreading::Slip::sign:
      return kSlipOfSign();
    case Misreading::Slip::minutes_as_decimals:
      return kSlipMinutesAsDecimals();
    case Misreading::Slip::decimals_as_minutes:
      return kSlipDecimalsAsMinutes();
    default:
      return kSlipDigitsTransposed();
  }
}

}  // namespace cradle
