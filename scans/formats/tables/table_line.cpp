#include "scans/formats/tables/table_line.h"

#include <algorithm>
#include <charconv>

#include "core/text.h"
#include "scans/formats/words.h"

namespace cradle {

void ListFields::split(std::string_view line, char separator) {
  const bool blanks = separator == ' ';
  const char* at = line.data();
  const char* const end = at + line.size();
  overflows = false;
  for (count = 0;; ++at) {
    while (at < end && is_blank(*at) && (blanks || *at != separator)) ++at;
    if (at == end && blanks) break;
    const char* start = at;
    if (at < end && *at == '"') at = std::find(at + 1, end, '"');
    while (at < end && (blanks ? !is_blank(*at) : *at != separator)) ++at;
    const char* stop = at;
    while (stop > start && is_blank(stop[-1])) --stop;
    const bool quoted = stop - start >= 2 && *start == '"' && stop[-1] == '"';
    const std::string_view value = quoted ? trimmed({start + 1, stop - 1}) : std::string_view(start, stop);
    if (count < kMost) {
      values[count++] = value;
    } else if (!value.empty()) {
      overflows = true;
      break;
    }
    if (at == end) break;
  }
  cells = count;
  while (count > 0 && values[count - 1].empty()) --count;
}

std::size_t ListFields::numbers() const {
  // In "0, 0, 1" split at its blanks, the commas are not decimal marks.
  return std::count_if(values.begin(), values.begin() + count,
                       [](std::string_view value) { return !value.ends_with(',') && number_in(value); });
}

bool ListFields::is_ruled() const {
  return std::all_of(values.begin(), values.begin() + count, [](std::string_view value) {
    return value.find_first_not_of("-+ ") == std::string_view::npos;
  });
}

std::optional<std::size_t> ListFields::lone_count() const {
  std::size_t number = 0;
  if (count != 1 || !is_whole_number(values[0])) return std::nullopt;
  std::from_chars(values[0].data(), values[0].data() + values[0].size(), number);
  return number;
}

bool is_comment_line(std::string_view line) {
  const auto first = std::ranges::find_if_not(line, is_blank);
  // A spreadsheet's error stands in the place of a point's first value.
  for (const char* error :
       {"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with('#') && line.starts_with(error)) return false;
  }
  return first == line.end() || *first == '#' || *first == '/' || *first == '%' || *first == '!' ||
         *first == '*' || line.starts_with("$$");
}

bool is_whole_number(std::string_view value) {
  return !value.empty() &&
         std::ranges::all_of(value, [](char letter) { return letter >= '0' && letter <= '9'; });
}

std::size_t decimals_in(std::string_view value) {
  const std::size_t mark = value.find_first_of(".,");
  return mark == std::string_view::npos ? 0 : value.size() - mark - 1;
}

}  // namespace cradle
