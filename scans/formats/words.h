#pragma once

// Lines, words and numbers of a scan file in text. What the inner loops call is inline, for speed.

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

#include "core/diagnostic.h"

namespace cradle {

inline bool ends_line(char letter) { return letter == '\n' || letter == '\r'; }
inline bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' ' && letter != '\0'; }

/// Reads the whole word as a number, whatever the locale. "nan" and "inf" are numbers here.
inline std::optional<double> number_in(std::string_view word, char decimal_mark) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  if (word.empty()) return std::nullopt;
  double value = 0;
  const char* end = word.data() + word.size();
  const auto result = fast_float::from_chars_advanced(
      word.data(), end, value, fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

inline std::optional<double> number_in(std::string_view word) {
  const std::optional<double> value = number_in(word, '.');
  return value ? value : number_in(word, ',');
}

/// Whether `word` is `keyword`, which is in lower case, in any letter case.
inline bool is_keyword(std::string_view word, std::string_view keyword) {
  if (word.size() != keyword.size()) return false;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (word[i] != keyword[i] && word[i] + ('a' - 'A') != keyword[i]) return false;
  }
  return true;
}

/// Whether a table's cell is empty, or is what programs and people put for a missing number.
inline bool is_placeholder(std::string_view cell) {
  if (cell.find_first_not_of("-*?") == std::string_view::npos) return true;
  return std::ranges::any_of(std::array{"nan", "na", "n/a", "#n/a", "#nv", "null", "none", "1.#qnan",
                                        "-1.#ind", "1.#qnan0", "-1.#ind00"},
                             [&](std::string_view word) { return is_keyword(cell, word); });
}

/// The phrase "line 12", for a place in `text`. It counts the lines, so call it only for a message.
Diagnostic line_of(std::string_view text, const char* place);

/// The phrase `line 12, "1.5 2.5"`, for a line that lies in `text`. `shown` is quoted if it is given.
Diagnostic quoted_line(std::string_view text, std::string_view line,
                       std::optional<std::string_view> shown = {});

/// "x", "y" or "z" for axis 0, 1 or 2.
inline std::string_view axis_letter(int axis) { return std::string_view("xyz").substr(axis, 1); }

/// Takes the first line, and its end, off `text`.
inline std::string_view take_line(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && !ends_line(text[length])) ++length;
  const std::string_view line = text.substr(0, length);
  text.remove_prefix(std::min(text.size(), length + 1));
  return line;
}

/// Walks through text a word at a time.
class Words {
 public:
  explicit Words(std::string_view text, std::size_t from = 0) : text_(text), at_(from) {}

  /// Takes the next word. It is empty at the end of the text.
  std::string_view next() {
    while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
    const std::size_t start = at_;
    while (at_ < text_.size() && !is_blank(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  /// Takes the rest of the line, and stops before its line end.
  std::string_view rest_of_line() {
    const std::size_t start = at_;
    while (at_ < text_.size() && !ends_line(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  [[nodiscard]] std::size_t offset() const { return at_; }
  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] double share_read() const { return static_cast<double>(at_) / text_.size(); }
  [[nodiscard]] Diagnostic line() const { return line_of(text_, text_.data() + at_); }

 private:
  std::string_view text_;
  std::size_t at_;
};

}  // namespace cradle
