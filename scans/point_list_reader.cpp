#include <fmt/core.h>

#include <atomic>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats.h"
#include "scans/point_list_layout.h"
#include "scans/text_shares.h"
#include "scans/words.h"

namespace cradle {
namespace {

/// The name of the next element, a heading again, or a count. Not a point with a value spoilt.
bool names_or_counts(const ListFields& fields) {
  if (fields.count == 0 || count_in(fields)) return true;
  const auto first = std::ranges::find_if_not(fields.values, &std::string_view::empty);
  const bool numeric = std::string_view("+-.0123456789").find(first->front()) != std::string_view::npos;
  return !numeric && fields.numbers() < 2;
}

/// Digits with an optional minus and decimal mark; null for anything else. Up to 15 digits and their power
/// of ten are exact in a double, so the quotient is the correctly rounded value that fast_float gives.
/// The text must have a line end ahead.
const char* read_plain_number(const char* at, char decimal_mark, double& value) {
  static constexpr std::array kPowersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                           1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool negative = *at == '-';
  at += negative ? 1 : 0;
  std::uint64_t digits = 0;
  const auto read_digits = [&] {
    const char* first = at;
    for (; *at >= '0' && *at <= '9'; ++at) digits = 10 * digits + (*at - '0');
    return static_cast<std::size_t>(at - first);
  };
  const std::size_t whole = read_digits();
  std::size_t decimals = 0;
  if (*at == decimal_mark) {
    ++at;
    decimals = read_digits();
  }
  if (whole == 0 || whole + decimals >= kPowersOfTen.size()) return nullptr;
  value = (negative ? -1.0 : 1.0) * static_cast<double>(digits) / kPowersOfTen[decimals];
  return at;
}

/// Takes lines of plain numbers off `share` in one pass, which is most of any file. It stops at the first
/// line that needs the general reader.
void read_plain_lines(std::string_view& share, const ListLayout& layout, std::vector<Vec3>& points) {
  if (layout.decimal_mark == 0 || layout.decimal_mark == layout.separator) return;
  if (share.empty() || !ends_line(share.back())) return;
  std::array<double, ListFields::kMost> values;
  while (!share.empty()) {
    const char* at = share.data();
    for (std::size_t i = 0; i < layout.fields; ++i) {
      if (i > 0 && *at++ != layout.separator) return;
      while (*at == ' ') ++at;
      at = read_plain_number(at, layout.decimal_mark, values[i]);
      if (at == nullptr) return;
    }
    while (*at == ' ') ++at;
    const Vec3 point(values[layout.columns[0]], values[layout.columns[1]], values[layout.columns[2]]);
    if (!ends_line(*at) || !is_coordinate(point.cwiseAbs().sum())) return;
    points.push_back(point);
    share.remove_prefix(at + 1 - share.data());
    if (share.starts_with('\n')) share.remove_prefix(1);
  }
}

std::vector<Vec3> read_list_share(std::string_view text, std::string_view share, const ListLayout& layout) {
  std::vector<Vec3> points;
  ListFields fields;
  while (!share.empty()) {
    read_plain_lines(share, layout, points);
    const std::string_view line = take_line(share);
    if (is_comment_line(line)) continue;
    fields.split(line, layout.separator);
    const std::optional<Vec3> point = layout.point_in(fields);
    const bool unended = line.data() + line.size() == text.data() + text.size();
    const bool cut =
        unended && (point ? fields.count < layout.fields ||
                                decimals_in(fields.values[fields.count - 1]) < layout.last_decimals
                          : fields.count > 0 && (count_in(fields) || !names_or_counts(fields)) &&
                                fields.count <= layout.fields && fields.numbers() + 1 >= fields.count);
    if (cut) {
      throw InputError(fmt::format("the file is cut short: it ends after {} bytes, within {}, {}.",
                                   text.size(), line_of(text, line.data()), in_quotes(line)));
    }
    if (point) {
      if (!is_coordinate(point->cwiseAbs().sum())) refuse_coordinate(line_of(text, line.data()));
      points.push_back(*point);
    } else if (!names_or_counts(fields)) {
      throw InputError(
          fmt::format("{}, {}, is not a point like the others, which have {} values{}. Mend or remove it.",
                      line_of(text, line.data()), in_quotes(line), layout.fields,
                      layout.decimal_mark == ',' ? " with decimal commas" : ""));
    }
  }
  points.shrink_to_fit();
  return points;
}

}  // namespace

void read_point_list(const FileBytes& file, std::string_view /*columns*/, Scan& scan,
                     const Progress& progress) {
  const std::string_view text = file.all();
  scan.format = ScanFormat::asc;
  const ListLayout layout = find_list_layout(text);
  const std::vector<std::string_view> shares = shares_of_lines(file, layout.first_byte);
  std::vector<std::vector<Vec3>> points(shares.size());
  std::atomic<std::size_t> count = 0;
  const auto read_share = [&](std::size_t i) {
    points[i] = read_list_share(text, shares[i], layout);
    check_point_count(count += points[i].size());
  };
  in_parallel(shares.size(), read_share, progress, kReadingStage);
  for (std::vector<Vec3>& share : points) scan.points.add(std::move(share));
  if (scan.points.size() < layout.stated_points) {
    throw InputError(
        fmt::format("the file is cut short: its count line promises {} points, and its {} bytes hold {}.",
                    layout.stated_points, text.size(), scan.points.size()));
  }
}

}  // namespace cradle
