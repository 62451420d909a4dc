// Reads a list of points (ASC, XYZ or CSV) on all cores, once its layout is known.

#include <mutex>
#include <span>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/tables/plain_lines.h"
#include "scans/formats/tables/point_list_layout.h"
#include "scans/formats/text_shares.h"
#include "scans/formats/words.h"
#include "scans/large_pages.h"

namespace cradle {
namespace {

const Message<Diagnostic, Count> kTableLineNotAPoint{
    "table-line-not-a-point", "{}, is not a point like the others, which have {} values.",
    "Mend or remove it."};
const Message<Diagnostic, Count> kTableLineNotACommaPoint{
    "table-line-not-a-comma-point",
    "{}, is not a point like the others, which have {} values with decimal commas.", "Mend or remove it."};
const Message<Diagnostic> kTableHoldsNominalSection{"table-holds-nominal-section",
                                                    "{}, stands over points that were not measured.",
                                                    "Export the measured points alone."};
const Message<Diagnostic> kTableTitledNominal{"table-titled-nominal",
                                              "{}, says that these points are nominal, and not measured."};
const Message<> kTableOneRowWas{"table-one-row-was", "1 row was"};
const Message<Count> kTableRowsWere{"table-rows-were", "{} rows were"};
const Message<Diagnostic, Diagnostic> kTableNominalRowsSkipped{
    "table-nominal-rows-skipped", "{} passed over as nominal or other unmeasured values, from {}."};
const Message<Diagnostic, Diagnostic> kTableCommentRowsSkipped{"table-comment-rows-skipped",
                                                               "{} passed over as comments, from {}."};
const Message<Diagnostic, Diagnostic> kTableStatisticsRowsSkipped{"table-statistics-rows-skipped",
                                                                  "{} passed over as statistics, from {}."};
const Message<Diagnostic, Count, Count, Count> kTableFewerPointsThanStated{
    "table-fewer-points-than-stated", "{} promises {} points, and the file's {} bytes hold {}.",
    "If that number is not a count, put a # before it. If it is, the file is cut short."};

constexpr std::size_t kLinesOfAPageHead = 60;

/// Holds the points that threads hand in, on large pages.
class PointStore {
 public:
  PointStore(PointCloud& cloud, std::size_t text_bytes)
      : cloud_(cloud), block_points_(std::min<std::size_t>(text_bytes / 16, 1 << 20)) {}

  PointRun copy_of(const std::vector<Vec3>& points) {
    if (points.empty()) return {};
    const std::size_t bytes = points.size() * sizeof(Vec3);
    char* place = nullptr;
    {
      const std::scoped_lock guard(lock_);
      check_point_count(count_ += points.size());
      if (room_ < bytes) {
        room_ = std::max(bytes, block_points_ * sizeof(Vec3));
        const std::shared_ptr<void> block = fresh_pages(room_);
        cloud_.keep(block);
        free_ = static_cast<char*>(block.get());
      }
      place = std::exchange(free_, free_ + bytes);
      room_ -= bytes;
    }
    std::copy_n(reinterpret_cast<const char*>(points.data()), bytes, place);
    return {place, points.size(), sizeof(Vec3), true};
  }

 private:
  PointCloud& cloud_;
  std::size_t block_points_;
  std::mutex lock_;
  std::size_t count_ = 0;
  char* free_ = nullptr;
  std::size_t room_ = 0;
};

/// Counts the lines of one kind, and remembers the first of them.
struct NotedLines {
  std::size_t count = 0;
  std::string_view first;
  /// How many points come before the first.
  std::size_t points_before = 0;

  void add(const NotedLines& later, std::size_t points) {
    if (count == 0) *this = {0, later.first, points + later.points_before};
    count += later.count;
  }
};

enum ListAside {
  kUnmeasuredRows,
  kNominalRows,
  kCommentedRows,
  kStatisticsRows,
  kNominalTitles,
  kMeasuredTitles,
  kListAsides
};
using ListAsides = std::array<NotedLines, kListAsides>;

/// Whether a line is the name of the next element, a repeated heading or a count, and not a damaged point.
bool names_or_counts(const ListFields& fields) {
  if (fields.count == 0 || fields.lone_count()) return true;
  const auto first = std::ranges::find_if_not(fields.values, &std::string_view::empty);
  const bool numeric = std::string_view("+-.0123456789").find(first->front()) != std::string_view::npos;
  return fields.is_ruled() || (!numeric && fields.numbers() < 2);
}

/// Reads one share of a list's lines, from a copy of it.
class ListShare {
 public:
  ListShare(std::string_view text, const ListLayout& layout, std::vector<Vec3>& points)
      : text_(text), layout_(layout), points_(points) {}

  ListAsides read(std::string_view share, const char* copy) {
    for (std::string_view lines(copy, share.size()); !lines.empty();) {
      read_plain_lines(lines, layout_, points_);
      const std::string_view line = take_line(lines);
      line_ = share.substr(line.data() - copy, line.size());
      if (line.empty()) continue;
      fields_.split(line, layout_.separator);
      if (is_comment_line(line) && !layout_.is_marked_row(fields_)) {
        read_comment();
      } else {
        read_row();
      }
    }
    return asides_;
  }

 private:
  enum class Cells { point, unmeasured, other };

  void note(ListAside kind) { asides_[kind].add({1, line_}, points_.size()); }

  [[noreturn]] void refuse_line() const {
    const auto& message = layout_.decimal_mark == ',' ? kTableLineNotACommaPoint : kTableLineNotAPoint;
    throw InputError(message(quoted_line(text_, line_), layout_.fields));
  }

  /// NaN or an empty cell marks a point as unmeasured. So does "n/a" or the like, if no coordinate is a
  /// number.
  Cells read_cells(Vec3& point) const {
    if (!layout_.fits(fields_) || fields_.count == 0) return Cells::other;
    int numbers = 0;
    int words = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const std::string_view cell = fields_[layout_.choice.columns[axis]];
      const std::optional<double> value =
          layout_.decimal_mark == 0 ? number_in(cell) : number_in(cell, layout_.decimal_mark);
      if (!value && !is_placeholder(cell)) return Cells::other;
      point[axis] = value.value_or(0);
      numbers += value && !std::isnan(*value) ? 1 : 0;
      words += !value && !cell.empty() ? 1 : 0;
    }
    if (numbers == 3) return Cells::point;
    return fields_.is_ruled() || (words > 0 && numbers > 0) ? Cells::other : Cells::unmeasured;
  }

  void refuse_if_cut_short(Cells cells) const {
    if (line_.data() + line_.size() != text_.data() + text_.size() || fields_.count == 0) return;
    const std::string_view last = fields_[fields_.count - 1];
    const bool cut = cells == Cells::point
                         ? fields_.cells < layout_.fields ||
                               (fields_.count == layout_.fields &&
                                decimals_in(last) < layout_.last_decimals && !is_placeholder(last))
                     : cells == Cells::unmeasured
                         ? fields_.cells < layout_.fields
                         : (fields_.lone_count() || !names_or_counts(fields_)) &&
                               fields_.count <= layout_.fields && fields_.numbers() + 1 >= fields_.count;
    if (cut) refuse_cut_short_within(text_, line_);
  }

  void read_row() {
    // Many tables repeat one label.
    if (fields_[0].empty() || fields_[0] != last_label_) {
      if (is_statistics_row(fields_)) return note(kStatisticsRows);
      last_label_ = fields_[0];
    }
    if (layout_.role_column && fields_.numbers() >= 2 &&
        !may_be_measured(role_of_label(fields_[*layout_.role_column])))
      return note(kNominalRows);
    Vec3 point;
    const Cells cells = read_cells(point);
    refuse_if_cut_short(cells);
    if (cells == Cells::point) {
      if (!is_coordinate(point.cwiseAbs().sum())) refuse_coordinate(line_of(text_, line_.data()));
      points_.push_back(point);
    } else if (cells == Cells::unmeasured) {
      if (!read_title()) note(kUnmeasuredRows);
    } else if (names_or_counts(fields_)) {
      read_title();
    } else {
      refuse_line();
    }
  }

  void read_comment() {
    const std::size_t numbers = fields_.numbers();
    // A star may flag the points that are out of tolerance, and those above all must not be lost.
    if (fields_[0].starts_with('*') && (numbers >= 3 || (numbers == 2 && layout_.fits(fields_))))
      refuse_line();
    if (numbers >= 3 && layout_.named && layout_.fits(fields_)) return note(kCommentedRows);
    read_title();
  }

  /// Notes a title, or a heading, that says what the points below it are.
  bool read_title() {
    if (fields_.numbers() >= 2) return false;
    const HeadingMeaning over_x = meaning_of_heading(fields_[layout_.choice.columns[0]]);
    const bool heading = over_x.axis && layout_.fits(fields_);
    const ValueRole role = heading ? over_x.role : role_of_label(line_);
    const bool deviations = role == ValueRole::deviation && (heading || meaning_of_heading(line_).understood);
    if (role != ValueRole::measured && role != ValueRole::nominal && !deviations) return false;
    // A report repeats its head on every page.
    const auto head = std::span(layout_.preamble).last(std::min(kLinesOfAPageHead, layout_.preamble.size()));
    if (std::ranges::count(head, line_) > 0) return true;
    note(role == ValueRole::measured ? kMeasuredTitles : kNominalTitles);
    return true;
  }

  std::string_view text_;
  const ListLayout& layout_;
  std::vector<Vec3>& points_;
  /// The present line, as a view into `text_` and not into the copy.
  std::string_view line_;
  std::string_view last_label_;
  ListFields fields_;
  ListAsides asides_;
};

/// Nominal points may be listed before or after the measured ones, under titles of their own.
void check_titles(std::string_view text, const ListLayout& layout, const ListAsides& asides, Scan& scan) {
  const auto over_points = [&](ListAside kind) {
    return asides[kind].count > 0 && asides[kind].points_before < scan.points.size();
  };
  const auto shown = [&](std::string_view line) { return quoted_line(text, line, readable_cell(line)); };
  std::string_view nominal;
  for (const std::string_view line : layout.preamble) {
    // "Nominal,40,mm" gives a value, and is no title.
    const bool gives_value =
        line.find_first_of("0123456789", line.find_first_of(",;\t=")) != std::string_view::npos;
    if (role_of_label(line) == ValueRole::nominal && !layout.choice.headed_measured && !gives_value &&
        axes_named_in(line).size() < 3)
      nominal = line;
  }
  if (over_points(kNominalTitles) || (over_points(kMeasuredTitles) && !nominal.empty())) {
    throw InputError(kTableHoldsNominalSection(
        shown(over_points(kNominalTitles) ? asides[kNominalTitles].first : nominal)));
  }
  const HeadingMeaning meaning = meaning_of_heading(nominal);
  if (meaning.understood) scan.warnings.push_back(kTableTitledNominal(shown(nominal)));
}

void warn_of_rows(std::string_view text, const NotedLines& rows,
                  const Message<Diagnostic, Diagnostic>& warning, Scan& scan) {
  if (rows.count == 0) return;
  scan.warnings.push_back(warning(rows.count == 1 ? kTableOneRowWas() : kTableRowsWere(rows.count),
                                  quoted_line(text, rows.first, readable_cell(rows.first))));
}

}  // namespace

void read_point_list(const FileBytes& file, std::string_view columns, Scan& scan, const Progress& progress) {
  const std::string_view text = file.all();
  const ListLayout layout = find_list_layout(text, columns);
  scan.format = ScanFormat::asc;
  scan.columns = layout.choice.phrase;
  scan.stated_unit = layout.choice.unit;
  scan.warnings = layout.choice.warnings;

  const std::vector<std::string_view> shares = shares_of_lines(file, layout.first_byte);
  std::vector<PointRun> runs(shares.size());
  std::vector<ListAsides> asides_of_share(shares.size());
  PointStore store(scan.points, text.size());
  const auto read_share = [&](std::size_t i) {
    // The buffers are reused, so they stay in the processor's cache.
    thread_local std::vector<char> buffer;
    thread_local std::vector<Vec3> points;
    points.clear();
    const char* copy = file.passing(shares[i].data() - text.data(), shares[i].size(), buffer);
    asides_of_share[i] = ListShare(text, layout, points).read(shares[i], copy);
    runs[i] = store.copy_of(points);
  };
  in_parallel(shares.size(), read_share, progress, kReadingStage);

  ListAsides asides;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    for (std::size_t kind = 0; kind < asides.size(); ++kind)
      asides[kind].add(asides_of_share[i][kind], scan.points.size());
    scan.points.add(runs[i]);
  }
  scan.unmeasured = asides[kUnmeasuredRows].count;
  check_titles(text, layout, asides, scan);
  warn_of_rows(text, asides[kNominalRows], kTableNominalRowsSkipped, scan);
  warn_of_rows(text, asides[kCommentedRows], kTableCommentRowsSkipped, scan);
  warn_of_rows(text, asides[kStatisticsRows], kTableStatisticsRowsSkipped, scan);
  if (scan.points.size() + scan.unmeasured + asides[kNominalRows].count < layout.stated_points) {
    throw InputError(kTableFewerPointsThanStated(line_of(text, layout.count_line.data()),
                                                 layout.stated_points, text.size(),
                                                 scan.points.size() + scan.unmeasured));
  }
}

}  // namespace cradle
