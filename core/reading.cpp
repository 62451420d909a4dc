#include "core/reading.h"

#include <array>
#include <optional>
#include <span>
#include <string>

#include "core/text.h"
#include "core/typed_value.h"

namespace cradle {
namespace {

const Message<Text> kCommaAmbiguous{"comma-ambiguous",
                                    "{} is ambiguous: the comma may mark decimals or thousands.",
                                    "Use a point, or no comma."};
const Message<Text> kNotANumber{"not-a-number", "{} is not a plain number."};
const Message<Text> kNotALength{"not-a-length", "{} is not a length.",
                                "Write it like 25.4, \"1 in\" or \"50 um\"."};
const Message<Text> kAngleForLength{"angle-for-length", "{} is an angle, and a length is needed.",
                                    "Use mm, in or um."};
const Message<Text, Text> kWordInPlainLength{
    "word-in-plain-length", "{} has the word {}.",
    "This length takes one unit, mm, in or um, and no direction word."};
const Message<Text, Text, Text, Text> kWordInDirectedLength{
    "word-in-directed-length", "{} has the word {}.",
    "This length takes one unit, mm, in or um, and the direction {2} or {3}."};
const Message<Text> kDirectionAndMinus{
    "direction-and-minus", "{} has both a direction word and a minus sign, which is ambiguous.", "Keep one."};
const Message<Text> kNotAnAngle{"not-an-angle", "{} is not an angle.",
                                "Write it like 45.05, \"45D 3M\" or \"45°3'\"."};
const Message<Text> kLengthForAngle{"length-for-angle", "{} is a length, and an angle is needed.",
                                    "Write it like 45.05 or \"45D 3M\"."};
const Message<Text> kAngleAmbiguous{"angle-ambiguous", "{} may be read in two ways.",
                                    "Write it like 21.25, or with both units, like \"21D 15M\"."};
const Message<Text, double, double, double> kMinutesAmbiguous{
    "minutes-ambiguous", "{} may be {}°{:02}' or {} minutes.", "Write \"{1}D {2}M\" or \"{3} arcmin\"."};
const Message<Text> kAngleIsTwoLimits{"angle-is-two-limits", "{} is two limits.",
                                      "Give one value, such as their middle."};
const Message<Text> kSixtyMinutes{"sixty-minutes", "{} has 60 or more minutes or seconds."};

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
constexpr std::array<Meaning, 2> kHeightWords{{{"below bc", 1}, {"above ac", -1}}};
constexpr std::array<Meaning, 1> kCenterWords{{{"center centre centerline centreline ctr cl", 1}}};
constexpr std::array<Meaning, 2> kSignWords{{{"plus", 1}, {"minus", -1}}};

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
  if (direction == Direction::below_or_above) return kHeightWords;
  return {};
}

void refuse_thousands_comma(const TypedValue& typed, const Numeral& numeral) {
  if (numeral.may_be_thousands) typed.refuse(kCommaAmbiguous);
}

[[noreturn]] void refuse_length_word(const TypedValue& typed, const std::string& word, Direction direction) {
  if (meaning_of(word, kSexagesimal) || meaning_of(word, kRadianUnits)) {
    typed.refuse(kAngleForLength);
  }
  const DirectionWords words = direction_words(direction);
  if (direction == Direction::none) typed.refuse(kWordInPlainLength, in_quotes(word));
  typed.refuse(kWordInDirectedLength, in_quotes(word), words.positive, words.negative);
}

/// What stands on either side of a length's number.
struct LengthWords {
  std::optional<double> sign;
  std::optional<double> way;
  std::optional<double> unit;

  /// `number` is empty before the number is read.
  void read(TypedValue& typed, Direction direction, const std::optional<Numeral>& number) {
    for (std::string before;;) {
      if (number) typed.refuse_limits(*number);
      const std::string word = typed.word();
      if (word.empty()) return;
      const bool may_sign = !sign && (!number || direction == Direction::mounting_distance);
      const bool is_read = (!way && (way = meaning_of(word, words_of(direction)))) ||
                           (number && !unit && (unit = meaning_of(word, kLengthUnits))) ||
                           (may_sign && (sign = meaning_of(word, kSignWords))) ||
                           (meaning_of(before, kHeightWords) && meaning_of(word, kCenterWords));
      if (!is_read) refuse_length_word(typed, word, direction);
      before = word;
    }
  }
};

/// What parts an angle's minutes from its degrees, or its seconds from its minutes.
enum class Parting {
  /// A unit or a colon, so that any number may follow.
  clear,
  /// A space or a dash alone, as in "21-15". It might stand between two values.
  loose,
  /// After a unit, as in "21D,15M" and "21°.15'". It might be a decimal mark.
  comma,
  point
};

/// Takes what stands between one part of an angle and the next.
Parting take_parting(TypedValue& typed, bool after_unit) {
  if (!after_unit && typed.take(':')) return Parting::clear;
  if (typed.take('-') || !after_unit) return Parting::loose;
  if (typed.take(',')) return typed.peek() == ' ' ? Parting::clear : Parting::comma;
  return typed.take('.') ? Parting::point : Parting::clear;
}

void refuse_ambiguous_part(const TypedValue& typed, const Numeral& part, Parting parting, bool has_unit) {
  const bool two_digits = part.whole_digits == 2;
  const bool whole = part.form == Numeral::Form::whole;
  const bool sure = parting == Parting::loose   ? has_unit || (whole && two_digits)
                    : parting == Parting::comma ? has_unit
                    : parting == Parting::point ? has_unit && two_digits
                                                : true;
  // "22° 1/2" is likelier to be half a degree more than half a minute.
  if (!sure || (part.form == Numeral::Form::fraction && !has_unit)) typed.refuse(kAngleAmbiguous);
}

/// "1.10'" is 1.1 minutes to the letter, and is also how some write 1°10'.
void refuse_dotted_minutes(const TypedValue& typed, const Numeral& part, const std::string& word) {
  const double whole = std::floor(part.value);
  const double hundredths = std::round(100 * (part.value - whole));
  if (part.decimals != 2 || hundredths >= 60 || word.starts_with("arc")) return;
  if (meaning_of(word, {&kSexagesimal[1], 1})) {
    typed.refuse(kMinutesAmbiguous, whole, hundredths, part.value);
  }
}

/// Returns the index of this unit in kSexagesimal.
std::size_t sexagesimal_unit(const TypedValue& typed, const std::string& word) {
  for (std::size_t unit = 0; unit < kSexagesimal.size(); ++unit) {
    if (meaning_of(word, {&kSexagesimal[unit], 1})) return unit;
  }
  if (meaning_of(word, kLengthUnits)) typed.refuse(kLengthForAngle);
  typed.refuse(word == "to" ? kAngleIsTwoLimits : kNotAnAngle);
}

Angle read_any_angle(std::string_view text, bool may_be_degrees) {
  TypedValue typed(text);
  const double sign = typed.sign() < 0 ? -1 : 1;
  double total = 0;
  Parting parting = Parting::clear;
  bool after_unit = true;
  for (std::size_t next = 0;;) {
    const std::optional<Numeral> part = typed.number();
    if (!part) typed.refuse(kNotAnAngle);
    typed.refuse_ambiguous_fraction(*part, false);
    const std::string word = typed.word();
    if (const auto factor = meaning_of(word, kRadianUnits); factor && next == 0 && typed.done()) {
      if (*factor < 1) refuse_thousands_comma(typed, *part);
      return radians(sign * part->value * *factor);
    }
    const std::size_t unit = word.empty() ? next : sexagesimal_unit(typed, word);
    if (unit + 1 == next && parting == Parting::loose) typed.refuse(kAngleIsTwoLimits);
    if (unit < next || unit >= kSexagesimal.size() || (unit > next && !after_unit)) typed.refuse(kNotAnAngle);
    if (next == 0) {
      if (may_be_degrees) refuse_dotted_minutes(typed, *part, word);
    } else {
      refuse_ambiguous_part(typed, *part, parting, !word.empty());
      if (part->value >= 60) typed.refuse(kSixtyMinutes);
    }
    total += part->value * kSexagesimal[unit].factor;
    if (typed.done()) return radians(sign * total);

    const bool whole = part->form == Numeral::Form::whole ||
                       (!word.empty() && part->value == std::floor(part->value));  // "45.0D 3M"
    if (next == 0 && (!whole || typed.peek() == '+' || typed.peek() == '/')) typed.refuse_limits(*part);
    if (!whole) typed.refuse(kNotAnAngle);
    after_unit = !word.empty();
    parting = take_parting(typed, after_unit);
    next = unit + 1;
  }
}

}  // namespace

double read_number(std::string_view text) {
  TypedValue typed(text);
  const int sign = typed.sign();
  const std::optional<Numeral> number = typed.number();
  if (number) typed.refuse_limits(*number);
  if (!number || !typed.done()) typed.refuse(kNotANumber);
  if (number->value == 0) typed.refuse_ambiguous_fraction(*number, false);
  refuse_thousands_comma(typed, *number);
  return sign < 0 ? -number->value : number->value;
}

TypedLength read_typed_length(std::string_view text, Units units, Direction direction) {
  TypedValue typed(text);
  LengthWords words;
  words.read(typed, direction, std::nullopt);
  if (const int sign = words.sign ? 0 : typed.sign()) words.sign = sign;
  const std::optional<Numeral> number = typed.number();
  if (number) words.read(typed, direction, number);
  if (!number || !typed.done()) typed.refuse(kNotALength);
  if (words.way && words.sign == -1 && direction != Direction::mounting_distance) {
    typed.refuse(kDirectionAndMinus);
  }
  // Nothing on these machines is a thousand millimetres or inches long, so there a comma is a decimal mark.
  if (words.unit.value_or(1) < 1) refuse_thousands_comma(typed, *number);
  const double unit = words.unit.value_or(units == Units::inch ? kInch : 1);
  typed.refuse_ambiguous_fraction(*number, unit == kInch);
  return {.length = mm(words.sign.value_or(1) * number->value * words.way.value_or(1) * unit),
          .unit = words.unit ? std::optional(mm(unit)) : std::nullopt,
          .has_direction = words.way.has_value()};
}

Length read_length(std::string_view text, Units units, Direction direction) {
  return read_typed_length(text, units, direction).length;
}

Angle read_angle(std::string_view text) { return read_any_angle(text, true); }

Angle read_small_angle(std::string_view text) { return read_any_angle(text, false); }

}  // namespace cradle
