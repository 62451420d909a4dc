#include "core/typed_value.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/error.h"
#include "core/printing.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kValueTooLong{"value-too-long", "{} is too long to be a value."};
const Message<Text> kValueEmpty{"value-empty", "{} is empty; give a value."};
const Message<Text> kFractionUnreadable{"fraction-unreadable", "{} is not a fraction that can be read."};
const Message<Text, Diagnostic> kFractionOfDecimals{
    "fraction-of-decimals", "{} is no fraction: only whole numbers make one, as in \"1 1/2\".",
    "For two limits, give {1}."};
const Message<Text> kFractionLacksSpace{
    "fraction-lacks-space", "{} is a doubtful fraction.",
    "Put a space after a whole number, as in \"1 1/2\", or write a decimal."};
const Message<Text, Diagnostic> kFractionOrLimits{"fraction-or-limits", "{} may be a fraction or two limits.",
                                                  "Write a fraction as a decimal; for limits, give {1}."};
const Message<Text> kValueHasTolerance{"value-has-tolerance", "{} has a tolerance.",
                                       "Give one value, such as the middle of its limits."};
const Message<Text, Diagnostic> kValueIsTwoLimits{"value-is-two-limits", "{} is two limits.", "Give {1}."};
const Message<> kOneValue{"one-value", "one value, such as their middle"};
const Message<Text> kOneValueSuchAs{"one-value-such-as", "one value, such as their middle, {}"};

using Form = Numeral::Form;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Whether this is the denominator of halves, quarters and so on, down to 1 / `finest`.
bool is_halving(double denominator, double finest) {
  return denominator >= 2 && denominator <= finest && std::exp2(std::ilogb(denominator)) == denominator;
}

Diagnostic one_value_advice(double first, double second, std::size_t decimals) {
  const int digits = static_cast<int>(std::min<std::size_t>(decimals, 8));
  return kOneValueSuchAs(print_decimals((first + second) / 2, digits, digits + 1));
}

std::string in_plain_characters(std::string text) {
  static constexpr std::pair<std::string_view, std::string_view> kPlain[] = {
      {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\t", " "},    {"\u200B", ""},  {"\uFEFF", ""},
      {"−", "-"},      {"–", "-"},      {"±", "+/-"},    {"…", ".."},    {"\u2044", "/"}, {"°", " d "},
      {"º", " d "},    {"˚", " d "},    {"′", "'"},      {"’", "'"},     {"‘", "'"},      {"´", "'"},
      {"″", "\""},     {"”", "\""},     {"“", "\""},     {"''", "\""},   {"µ", "u"},      {"μ", "u"},
      {"½", " 1/2 "},  {"¼", " 1/4 "},  {"¾", " 3/4 "},  {"⅛", " 1/8 "}, {"⅜", " 3/8 "},  {"⅝", " 5/8 "},
      {"⅞", " 7/8 "},  {"m.d.", "md"},  {"c/l", "cl"}};
  for (const auto& [from, to] : kPlain) text = replaced(std::move(text), from, to);
  return text;
}

}  // namespace

TypedValue::TypedValue(std::string_view text) : original_(text) {
  if (text.size() > 100) refuse(kValueTooLong);
  text_ = in_plain_characters(lower_case(text));
  if (done()) refuse(kValueEmpty);
}

bool TypedValue::done() {
  while (peek() == ' ') ++at_;
  return at_ == text_.size();
}

bool TypedValue::take(char mark) { return take_all({&mark, 1}); }

bool TypedValue::take_all(std::string_view marks) {
  if (done() || text_.compare(at_, marks.size(), marks) != 0) return false;
  at_ += marks.size();
  return true;
}

char TypedValue::peek(std::size_t ahead) const {
  return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
}

int TypedValue::sign() { return take('-') ? -1 : static_cast<int>(take('+')); }

std::string TypedValue::word() {
  if (take('"')) return "\"";
  if (take('\'')) return "'";
  const std::size_t start = at_;
  while (peek() >= 'a' && peek() <= 'z') ++at_;
  std::string letters = text_.substr(start, at_ - start);
  if (!letters.empty() && peek() == '.' && !is_digit(peek(1)) && peek(1) != '.') ++at_;  // "in."
  return letters;
}

std::optional<Numeral> TypedValue::decimal() {
  if (done()) return std::nullopt;
  Numeral numeral;
  while (is_digit(peek(numeral.whole_digits))) ++numeral.whole_digits;
  const std::size_t mark = numeral.whole_digits;
  // A comma with no digit before it may only part this number from a word, as in "DOWN,23".
  const bool has_comma = peek(mark) == ',' && (mark > 0 || text_.find_first_not_of(" +-") == at_);
  const bool has_mark = has_comma || (peek(mark) == '.' && peek(mark + 1) != '.');
  while (has_mark && is_digit(peek(mark + 1 + numeral.decimals))) ++numeral.decimals;
  if (mark + numeral.decimals == 0) return std::nullopt;
  numeral.may_be_thousands = has_comma && numeral.decimals == 3 && mark >= 1 && mark <= 3 && peek() != '0';

  std::string digits = text_.substr(at_, !has_mark && peek(mark) == '.' ? mark : std::string::npos);
  if (has_comma) digits[mark] = '.';
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), numeral.value);
  if (error != std::errc() || numeral.value > 1e15) return std::nullopt;
  const auto length = static_cast<std::size_t>(end - digits.data());
  numeral.form = length == mark ? Form::whole : Form::decimal;
  at_ += length;
  return numeral;
}

Numeral TypedValue::fraction_of(const Numeral& numerator) {
  const std::optional<Numeral> denominator = decimal();
  if (!denominator || denominator->value == 0) refuse(kFractionUnreadable);
  if (numerator.form == Form::whole && denominator->form == Form::whole) {
    return {.value = numerator.value / denominator->value,
            .form = Form::fraction,
            .numerator = numerator.value,
            .denominator = denominator->value};
  }
  // "1.1/2" and "1.502/.498" have no middle that is worth naming.
  const bool is_slip = (denominator->form == Form::whole && is_halving(denominator->value, 16)) ||
                       (denominator->whole_digits == 0 && numerator.value >= 1);
  const std::size_t decimals = std::max(numerator.decimals, denominator->decimals);
  refuse(kFractionOfDecimals,
         is_slip ? kOneValue() : one_value_advice(numerator.value, denominator->value, decimals));
}

std::optional<Numeral> TypedValue::number() {
  const std::optional<Numeral> first = decimal();
  if (!first) return std::nullopt;
  const std::size_t after_first = at_;
  if (take('/')) return fraction_of(*first);
  if (first->form == Form::whole) {
    take('-');
    const std::optional<Numeral> numerator = decimal();
    if (numerator && take('/')) {
      Numeral mixed = fraction_of(*numerator);
      if (mixed.value == 0 || mixed.value >= 1) refuse(kFractionUnreadable);
      mixed.value += first->value;
      mixed.form = Form::mixed;
      return mixed;
    }
  }
  at_ = after_first;
  return first;
}

void TypedValue::refuse_ambiguous_fraction(const Numeral& numeral, bool in_inches) const {
  if (numeral.form != Form::fraction || numeral.numerator == 1) return;
  const double under = numeral.denominator;
  // A real fraction is one from a rule, in its lowest terms. So "6/8 thou" is two limits.
  const bool is_ruled = is_halving(under, in_inches ? 128 : 8) && std::fmod(numeral.numerator, 2) == 1 &&
                        (numeral.value < 1 || (in_inches && numeral.numerator < 10));
  const bool is_few_tenths =
      (under == 10 || under == 100 || under == 1000) && numeral.value > 0 && numeral.value < 0.35;
  if (is_ruled || is_few_tenths) return;
  if (is_halving(under, 16) && numeral.value > 2) refuse(kFractionLacksSpace);
  refuse(kFractionOrLimits, one_value_advice(numeral.numerator, numeral.denominator, 0));
}

void TypedValue::refuse_limits(const Numeral& first) const {
  TypedValue rest = *this;
  if (rest.take('+')) refuse(kValueHasTolerance);
  for (const std::string_view between : {"-", "/", "to", "...", "..", "~"}) {
    if (!rest.take_all(between)) continue;
    const std::optional<Numeral> second = rest.decimal();
    if (!second) return;
    // "1.500 -.002" is a tolerance, and so is "1.500 -.000 +.002".
    if (second->value < first.value / 5 || rest.take('+') || rest.take('/')) refuse(kValueHasTolerance);
    refuse(kValueIsTwoLimits,
           one_value_advice(first.value, second->value, std::max(first.decimals, second->decimals)));
  }
}

}  // namespace cradle
