#pragma once

// The scanner under core/reading.h, which splits a typed value into numbers, signs and words.

#include <optional>
#include <string>
#include <string_view>

#include "core/diagnostic.h"
#include "core/error.h"
#include "core/text.h"

namespace cradle {

/// An unsigned number, and how it was written.
struct Numeral {
  /// `decimal` has a decimal mark or an exponent. `mixed` is a whole number and a fraction.
  enum class Form { whole, decimal, fraction, mixed };

  double value = 0;
  Form form = Form::whole;
  /// The digits before and after the decimal mark.
  std::size_t whole_digits = 0;
  std::size_t decimals = 0;
  /// Only a fraction has these two.
  double numerator = 0;
  double denominator = 1;
  /// True for a comma that may mark thousands, as in "1,500".
  bool may_be_thousands = false;
};

/// Takes one typed value apart from left to right, for core/reading.h. Spaces between its parts are skipped.
class TypedValue {
 public:
  /// Refuses text that is empty or too long.
  explicit TypedValue(std::string_view text);

  /// Throws InputError with this message, whose first argument is the typed text in quotes.
  template <typename... Types, typename... Values>
  [[noreturn]] void refuse(const Message<Text, Types...>& message, const Values&... values) const {
    throw InputError(message(in_quotes(original_), values...));
  }

  bool done();
  bool take(char mark);
  /// The character as it stands, a space included. Zero past the end.
  [[nodiscard]] char peek(std::size_t ahead = 0) const;
  /// 1 or -1, or 0 where no sign is written.
  int sign();
  /// A run of letters in lower case, or a mark for minutes, seconds or inches. Empty if none follows.
  std::string word();
  /// A decimal, or a fraction of whole numbers such as "3/8", "1 1/2" or "7-1/2".
  std::optional<Numeral> number();

  /// Refuses a fraction that no drawing would have, and that may be two limits, as "26/25" is, or a mixed
  /// number that has lost its space, as "11/2" is.
  void refuse_ambiguous_fraction(const Numeral& numeral, bool in_inches) const;

  /// Refuses the text if what is left of it gives `first` a tolerance or a second limit.
  void refuse_limits(const Numeral& first) const;

 private:
  std::optional<Numeral> decimal();
  Numeral fraction_of(const Numeral& numerator);
  bool take_all(std::string_view marks);

  std::string_view original_;
  std::string text_;
  std::size_t at_ = 0;
};

}  // namespace cradle
