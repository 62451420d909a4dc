#include "core/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

/// Words, separated by spaces, and what they multiply a number by.
struct Meaning {
  std::string_view words;
  double factor;
};

constexpr std::array<Meaning, 6> kLengthUnits{{{"mm millimetre millimetres millimeter millimeters", 1},
                                               {"um micron microns", kMicron},
                                               {"in inch inches \"", kInch},
                                               {"thou", kInch / 1000},
                                               {"cm", 10},
                                               {"m", 1000}}};
constexpr std::array<Meaning, 3> kSexagesimal{{{"d deg degree degrees", kDegree},
                                               {"m min minute minutes arcmin '", kMinute},
                                               {"s sec second seconds arcsec \"", kMinute / 60}}};
constexpr std::array<Meaning, 3> kRadianUnits{{{"rad radian radians", 1}, {"mrad", 1e-3}, {"urad", 1e-6}}};
constexpr std::array<Meaning, 2> kSlideWords{{{"with withdraw withdrawn", 1}, {"adv advance advanced", -1}}};
constexpr std::array<Meaning, 2> kOffsetWords{{{"down dn", 1}, {"up", -1}}};
constexpr std::array<Meaning, 1> kMountingWords{{{"md", 1}}};

std::optional<double> meaning_of(const std::string& word, std::span<const Meaning> meanings) {
  for (const Meaning& meaning : meanings) {
    for (const std::string& known : split(meaning.words, ' ')) {
      if (known == word) return meaning.factor;
    }
  }
  return std::nullopt;
}

std::span<const Meaning> words_of(Direction direction) {
  if (direction == Direction::with_or_advance) return kSlideWords;
  if (direction == Direction::down_or_up) return kOffsetWords;
  if (direction == Direction::mounting_distance) return kMountingWords;
  return {};
}

/// Reads one typed value from left to right.
class Typed {
 public:
  explicit Typed(std::string_view text) : original_(text) {
    if (text.size() > 100) refuse("is too long to be a value");
    text_ = lower_case(text);
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 26> kPlain{
        {{"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\t", " "},   {"−", "-"},    {"–", "-"},
         {"°", " d "},    {"º", " d "},    {"˚", " d "},    {"′", "'"},    {"’", "'"},    {"‘", "'"},
         {"´", "'"},      {"″", "\""},     {"”", "\""},     {"“", "\""},   {"''", "\""},  {"µ", "u"},
         {"μ", "u"},      {"½", " 1/2"},   {"¼", " 1/4"},   {"¾", " 3/4"}, {"⅛", " 1/8"}, {"\u200B", ""},
         {"\uFEFF", ""},  {"m.d.", "md"}}};
    for (const auto& [from, to] : kPlain) text_ = replaced(text_, from, to);
    if (done()) refuse("is empty; give a value");
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{} {}.", in_quotes(original_), cause));
  }

  bool done() {
    while (peek() == ' ') ++at_;
    return at_ == text_.size();
  }

  bool take(char mark) {
    if (done() || peek() != mark) return false;
    ++at_;
    return true;
  }

  /// 1 or -1, or 0 where no sign is written.
  int sign() { return take('-') ? -1 : static_cast<int>(take('+')); }

  std::string word() {
    if (take('"')) return "\"";
    if (take('\'')) return "'";
    const std::size_t start = at_;
    while (peek() >= 'a' && peek() <= 'z') ++at_;
    std::string letters = text_.substr(start, at_ - start);
    if (!letters.empty() && peek() == '.' && !is_digit(peek(1))) ++at_;  // "in."
    return letters;
  }

  /// An unsigned decimal, or a fraction such as "3/8", "1 1/2" or "7-1/2".
  std::optional<double> number() {
    const std::optional<double> first = decimal();
    if (!first) return std::nullopt;
    if (take('/')) return *first / denominator();
    const std::size_t after_whole = at_;
    if (*first == std::floor(*first)) {
      take('-');
      const std::optional<double> numerator = decimal();
      if (numerator && take('/')) return *first + *numerator / denominator();
    }
    at_ = after_whole;
    return first;
  }

  void refuse_thousands_comma() const {
    if (may_be_thousands_)
      refuse("is ambiguous: the comma may mark decimals or thousands. Use a point, or no comma");
  }

 private:
  static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  std::optional<double> decimal() {
    if (done() || !(is_digit(peek()) || peek() == '.' || peek() == ',')) return std::nullopt;
    std::size_t whole_digits = 0;
    while (is_digit(peek(whole_digits))) ++whole_digits;
    if (peek(whole_digits) == ',') {
      std::size_t decimals = 0;
      while (is_digit(peek(whole_digits + 1 + decimals))) ++decimals;
      may_be_thousands_ = decimals == 3 && whole_digits >= 1 && whole_digits <= 3 && peek() != '0';
      text_[at_ + whole_digits] = '.';
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error != std::errc() || value > 1e15) return std::nullopt;
    at_ = static_cast<std::size_t>(end - text_.data());
    return value;
  }

  double denominator() {
    const double value = decimal().value_or(0);
    if (value < 1) refuse("is not a fraction that can be read");
    return value;
  }

  std::string_view original_;
  std::string text_;
  std::size_t at_ = 0;
  bool may_be_thousands_ = false;
};

[[noreturn]] void refuse_length_word(const Typed& typed, const std::string& word, Direction direction) {
  if (meaning_of(word, kSexagesimal) || meaning_of(word, kRadianUnits)) {
    typed.refuse("is an angle, and a length is needed. Use mm, in or um");
  }
  const DirectionWords words = direction_words(direction);
  const std::string directions = direction == Direction::none
                                     ? "no direction word"
                                     : fmt::format("the direction {} or {}", words.positive, words.negative);
  typed.refuse(fmt::format("has the word {}. This length takes the unit mm, in or um, and {}",
                           in_quotes(word), directions));
}

/// The unit after one part of an angle, as an index into kSexagesimal; `next` where none is written.
std::size_t sexagesimal_unit(Typed& typed, const std::string& word, std::size_t next) {
  if (word.empty() && (typed.take(':') || typed.done())) return next;
  for (std::size_t unit = 0; unit < kSexagesimal.size(); ++unit) {
    if (meaning_of(word, {&kSexagesimal[unit], 1})) return unit;
  }
  if (meaning_of(word, kLengthUnits))
    typed.refuse("is a length, and an angle is needed. Write it like 45.05 or \"45D 3M\"");
  return kSexagesimal.size();
}

}  // namespace

double read_number(std::string_view text) {
  Typed typed(text);
  const int sign = typed.sign();
  const std::optional<double> value = typed.number();
  if (!value || !typed.done()) typed.refuse("is not a plain number");
  typed.refuse_thousands_comma();
  return sign < 0 ? -*value : *value;
}

Length read_length(std::string_view text, Units units, Direction direction) {
  Typed typed(text);
  std::optional<double> way;
  std::optional<double> unit;
  const auto read_words = [&](bool after_number) {
    for (std::string word = typed.word(); !word.empty(); word = typed.word()) {
      if (!way && (way = meaning_of(word, words_of(direction)))) continue;
      if (after_number && !unit && (unit = meaning_of(word, kLengthUnits))) continue;
      refuse_length_word(typed, word, direction);
    }
  };
  read_words(false);
  const int sign = typed.sign();
  const std::optional<double> value = typed.number();
  if (value) read_words(true);
  if (!value || !typed.done()) typed.refuse("is not a length. Write it like 25.4, \"1 in\" or \"50 um\"");
  if (way && sign < 0 && direction != Direction::mounting_distance) {
    typed.refuse("has both a direction word and a minus sign, which is ambiguous. Keep one");
  }
  // Nothing on these machines is a thousand millimetres or inches long, so there a comma is a decimal mark.
  if (unit.value_or(1) < 1) typed.refuse_thousands_comma();
  return mm((sign < 0 ? -*value : *value) * way.value_or(1) *
            unit.value_or(units == Units::inch ? kInch : 1));
}

Angle read_angle(std::string_view text) {
  static constexpr std::string_view kNotAnAngle =
      "is not an angle. Write it like 45.05, \"45D 3M\" or \"45°3'\"";
  Typed typed(text);
  const double sign = typed.sign() < 0 ? -1 : 1;
  double total = 0;
  std::size_t next = 0;
  bool whole = true;
  do {
    const std::optional<double> part = typed.number();
    if (!part || !whole) typed.refuse(kNotAnAngle);
    const std::string word = typed.word();
    if (const auto factor = meaning_of(word, kRadianUnits); factor && next == 0 && typed.done()) {
      if (*factor < 1) typed.refuse_thousands_comma();
      return radians(sign * *part * *factor);
    }
    const std::size_t unit = sexagesimal_unit(typed, word, next);
    if (unit < next || unit >= kSexagesimal.size()) typed.refuse(kNotAnAngle);
    if (next > 0 && *part >= 60) typed.refuse("has 60 or more minutes or seconds");
    total += *part * kSexagesimal[unit].factor;
    whole = *part == std::floor(*part);
    next = unit + 1;
  } while (!typed.done());
  return radians(sign * total);
}

}  // namespace cradle
