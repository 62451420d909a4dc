#pragma once

// Splits one line of a table into its values.

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace cradle {

/// A line's values without their blanks and quotes.
struct ListFields {
  static constexpr std::size_t kMost = 64;

  /// A blank as `separator` stands for any run of blanks and tabs.
  void split(std::string_view line, char separator);
  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < count ? values[column] : std::string_view();
  }
  [[nodiscard]] std::size_t numbers() const;
  /// Whether the line is all dashes, as under a heading.
  [[nodiscard]] bool is_ruled() const;
  /// The number in a line that holds one whole number.
  [[nodiscard]] std::optional<std::size_t> lone_count() const;

  std::array<std::string_view, kMost> values;
  /// `count` leaves out the empty values at the line's end, and `cells` includes them.
  std::size_t count = 0;
  std::size_t cells = 0;
  /// Whether the line has more than kMost values.
  bool overflows = false;
};

/// An empty line counts as a comment.
bool is_comment_line(std::string_view line);
bool is_whole_number(std::string_view value);
std::size_t decimals_in(std::string_view value);

}  // namespace cradle
