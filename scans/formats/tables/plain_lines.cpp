#include "scans/formats/tables/plain_lines.h"

#include <utility>

#include "scans/formats/formats.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

constexpr std::size_t kDigitsAtOnce = 8;
constexpr std::size_t kMostExactDigits = 15;
constexpr std::array<double, kMostExactDigits + 1> kPowersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                                1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
constexpr std::array<std::int64_t, kDigitsAtOnce + 1> kWholePowersOfTen{
    1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};

/// Converts eight digits at once by SWAR (SIMD within a register). Each byte holds a digit, with the first in
/// the lowest byte. Pairs are joined, then fours, then all eight.
std::uint64_t value_of_digits(std::uint64_t digits) {
  digits = (digits * (1 + (10 << 8)) >> 8U) & 0x00FF00FF00FF00FFU;
  digits = (digits * (1 + (100 << 16)) >> 16U) & 0x0000FFFF0000FFFFU;
  return digits * (1 + (std::uint64_t{10000} << 32U)) >> 32U;
}

/// Reads any number that fast_float knows. Returns its end, or null if there is no number.
[[gnu::noinline]] const char* read_any_number(const char* at, const char* end, char decimal_mark,
                                              double& value) {
  const auto result = fast_float::from_chars_advanced(
      at, end, value, fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
  return result.ec == std::errc() ? result.ptr : nullptr;
}

/// Reads a number by Clinger's fast path. Up to 15 digits and their power of ten are exact in a double, so
/// the quotient is the correctly rounded value that fast_float gives. The text must have a line end, and
/// eight more bytes, before `end`.
[[gnu::always_inline]] inline const char* read_plain_number(const char* const start, const char* end,
                                                            char decimal_mark, double& value) {
  const bool negative = *start == '-';
  const char* const first = start + (negative ? 1 : 0);
  const char* at = first;
  std::uint64_t digits = 0;
  for (unsigned digit = 0; (digit = static_cast<unsigned char>(*at) - unsigned{'0'}) < 10; ++at)
    digits = 10 * digits + digit;
  const auto whole = static_cast<std::size_t>(at - first);
  std::size_t decimals = 0;
  if (*at == decimal_mark) {
    const std::uint64_t bytes = load_number<std::uint64_t>(++at) ^ 0x3030303030303030U;
    const std::uint64_t others = (bytes | (bytes + 0x7676767676767676U)) & 0x8080808080808080U;
    decimals = std::countr_zero(others) / 8;
    if (decimals == 0 || decimals == kDigitsAtOnce) [[unlikely]]
      return read_any_number(start, end, decimal_mark, value);
    digits = digits * kWholePowersOfTen[decimals] + value_of_digits(bytes << (64 - 8 * decimals));
    at += decimals;
  }
  if (whole - 1 >= kMostExactDigits - decimals || *at == 'e' || *at == 'E') [[unlikely]]
    return read_any_number(start, end, decimal_mark, value);
  const double size = static_cast<double>(static_cast<std::int64_t>(digits)) / kPowersOfTen[decimals];
  value = std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) | std::uint64_t{negative} << 63U);
  return at;
}

/// Where a line has its digits, and what it has between them. Neighbouring points are mostly written alike,
/// and a line of a known shape is checked and read with far less work.
class LineShape {
 public:
  /// A line needs this many bytes of text before it and from its start.
  static constexpr std::ptrdiff_t kBytesBefore = 2 * kDigitsAtOnce + 1;
  static constexpr std::ptrdiff_t kLongest = 128;

  /// Learns the shape from a row of plain numbers with its line end. Returns false if rows of this shape
  /// cannot be read the quick way.
  bool learn(std::string_view line, const ListLayout& layout) {
    length_ = line.size();
    if (length_ > kLongest) return false;
    ListFields fields;
    std::string_view rest = line;
    fields.split(take_line(rest), layout.separator);
    for (int axis = 0; axis < 3; ++axis) {
      if (!numbers_[axis].learn(line, fields[layout.choice.columns[axis]], layout.decimal_mark)) return false;
    }
    for (std::size_t i = 0; i < (length_ + sizeof(Bytes) - 1) / sizeof(Bytes) * sizeof(Bytes); ++i) {
      const bool digit = i < length_ && line[i] >= '0' && line[i] <= '9';
      least_[i] = i >= length_ ? 0 : digit ? '0' : line[i];
      span_[i] = i >= length_ ? '\xFF' : digit ? 9 : 0;
    }
    return true;
  }

  /// Reads lines while they have the shape and start before `stop`. Returns the first line that is left.
  const char* read(const char* line, const char* stop, std::vector<Vec3>& points) const {
    for (; line < stop && matches(line); line += length_)
      points.emplace_back(numbers_[0].in(line), numbers_[1].in(line), numbers_[2].in(line));
    return line;
  }

 private:
  using Bytes = unsigned char __attribute__((vector_size(16)));

  struct Number {
    bool learn(std::string_view line, std::string_view text, char decimal_mark) {
      constexpr std::size_t kMostWholeDigits = 9;  // so that it is a coordinate
      end = text.data() + text.size() - line.data();
      const bool negative = text.starts_with('-');
      text.remove_prefix(negative ? 1 : 0);
      const std::size_t whole = std::min(text.find(decimal_mark), text.size());
      const bool marked = whole < text.size();
      const std::size_t decimals = marked ? text.size() - whole - 1 : 0;
      if (!is_whole_number(text.substr(0, whole)) || (marked && !is_whole_number(text.substr(whole + 1))))
        return false;
      if (whole > kMostWholeDigits || whole + decimals > kMostExactDigits) return false;
      divisor = negative ? -kPowersOfTen[decimals] : kPowersOfTen[decimals];
      in_place = before_mark = {};
      for (std::size_t from_end = 0; from_end < whole + decimals; ++from_end) {
        (marked && from_end >= decimals ? before_mark : in_place)[from_end / 8] |=
            std::uint64_t{0x0F} << (56 - 8 * (from_end % 8));
      }
      return true;
    }

    /// Digits before the mark are loaded from one byte earlier, which closes the gap.
    [[nodiscard]] std::uint64_t eight_digits(const char* line, int group) const {
      const char* at = line + end - 8 * (group + 1);
      return value_of_digits((load_number<std::uint64_t>(at) & in_place[group]) |
                             (load_number<std::uint64_t>(at - 1) & before_mark[group]));
    }

    [[nodiscard, gnu::always_inline]] double in(const char* line) const {
      std::uint64_t digits = eight_digits(line, 0);
      if ((in_place[1] | before_mark[1]) != 0) digits += eight_digits(line, 1) * kWholePowersOfTen[8];
      return static_cast<double>(static_cast<std::int64_t>(digits)) / divisor;
    }

    std::ptrdiff_t end = 0;
    /// Masks for the last eight digits, and for those before them.
    std::array<std::uint64_t, 2> in_place{};
    std::array<std::uint64_t, 2> before_mark{};
    double divisor = 1;
  };

  [[nodiscard]] bool matches(const char* line) const {
    Bytes wrong{};
    for (std::size_t at = 0; at < length_; at += sizeof(Bytes)) {
      const Bytes above_least = load_number<Bytes>(line + at) - load_number<Bytes>(&least_[at]);
      wrong |= std::bit_cast<Bytes>(above_least > load_number<Bytes>(&span_[at]));
    }
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(wrong);
    return (halves[0] | halves[1]) == 0;
  }

  std::size_t length_ = 0;
  /// Each byte of a matching line lies from `least_` to `least_ + span_`.
  std::array<char, kLongest> least_;
  std::array<char, kLongest> span_;
  std::array<Number, 3> numbers_;
};

}  // namespace

void read_plain_lines(std::string_view& lines, const ListLayout& layout, std::vector<Vec3>& points) {
  const char separator = layout.separator;
  const char decimal_mark = layout.decimal_mark;
  const std::size_t fields = layout.fields;
  const auto [x, y, z] = layout.choice.columns;
  if (decimal_mark == 0 || decimal_mark == separator || layout.named || std::max({x, y, z}) >= fields) return;
  const char* const end = lines.data() + lines.size();
  const std::size_t last = lines.size() > kDigitsAtOnce
                               ? lines.find_last_of("\r\n", lines.size() - kDigitsAtOnce - 1)
                               : std::string_view::npos;
  if (last == std::string_view::npos) return;

  std::array<double, ListFields::kMost> values;
  LineShape shape;
  // Where shapes do not repeat, ever more lines are read before another is learnt.
  constexpr std::size_t kLongestWait = 255;
  constexpr std::size_t kRunThatPays = 8;
  std::size_t wait = 3;
  std::size_t waited = 0;
  const char* line = lines.data();
  for (const char* const stop = line + last; line < stop;) {
    const char* at = line;
    std::size_t count = 0;
    for (; count < fields; ++count) {
      if (count > 0 && *at++ != separator) break;
      while (*at == ' ') ++at;
      at = read_plain_number(at, end, decimal_mark, values[count]);
      if (at == nullptr) break;
    }
    if (count < fields) break;
    while (*at == ' ' || *at == separator) ++at;
    if (!ends_line(*at) || !is_coordinate(std::abs(values[x]) + std::abs(values[y]) + std::abs(values[z])))
      break;
    points.emplace_back(values[x], values[y], values[z]);
    const char* const start = std::exchange(line, at + (at[1] == '\n' ? 2 : 1));
    if (waited++ < wait || line - lines.data() < LineShape::kBytesBefore || end - line <= LineShape::kLongest)
      continue;
    const std::size_t before = points.size();
    if (shape.learn({start, line}, layout)) line = shape.read(line, end - LineShape::kLongest, points);
    wait = points.size() - before >= kRunThatPays ? 0 : std::min(2 * wait + 1, kLongestWait);
    waited = 0;
  }
  lines = {line, end};
}

}  // namespace cradle
