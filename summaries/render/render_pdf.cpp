#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/text.h"
#include "summaries/render/pdf_canvas.h"
#include "summaries/render/qr_code.h"
#include "summaries/render/render.h"

namespace cradle {
namespace {

const Message<Text> kPdfFontMissing{
    "pdf-font-missing", "No installed font has all the letters of {}, so they print as boxes.",
    "Install one that has, such as fonts-noto-core or fonts-noto-cjk, or print the HTML."};

constexpr double kMargin = 12;
constexpr double kCellPadding = 1.3;
constexpr double kBlockGap = 2.5;

/// Sets one page of a report, on as many sheets as it needs. With `drawing` off it only counts them.
class PageSetter {
 public:
  PageSetter(PdfCanvas& canvas, Spot paper, const Report& report, const QrCode& code, const Page& page,
             double zoom)
      : canvas_(canvas),
        paper_(paper),
        width_(paper.x - 2 * kMargin),
        report_(report),
        code_(code),
        page_(page),
        zoom_(zoom) {}

  int count_sheets() { return set(false); }

  int draw(int first_sheet, int all_sheets) {
    first_sheet_ = first_sheet;
    all_sheets_ = all_sheets;
    return set(true);
  }

 private:
  int set(bool drawing) {
    drawing_ = drawing;
    sheets_ = 0;
    start_sheet();
    for (const Block& block : page_.blocks) std::visit([this](const auto& part) { place(part); }, block);
    if (drawing_) canvas_.end_page();
    return sheets_;
  }

  [[nodiscard]] Font body(bool bold = false) const { return {3.25 * zoom_, bold}; }

  double write(const std::string& text, Font font, Spot at, double width, Anchor anchor = Anchor::start,
               Colour colour = kBlack) {
    return drawing_ ? canvas_.write(text, font, at, width, anchor, colour)
                    : canvas_.measure(text, font, width).y;
  }

  void rule(double weight, double left, double width, Colour colour = kBlack) {
    if (drawing_)
      canvas_.draw({.spots = {{left, y_}, {left + width, y_}}, .stroke = colour, .width = weight});
  }

  void box(double height, std::optional<Colour> fill) {
    const double right = kMargin + width_;
    if (!drawing_) return;
    canvas_.draw({{{kMargin, y_}, {right, y_}, {right, y_ + height}, {kMargin, y_ + height}},
                  kBlack,
                  fill,
                  0.5,
                  true});
  }

  void draw_code(Spot corner) {
    const double module = kQrCodeWidth / code_.size;
    for (const auto& [row, column, length] : code_.runs) {
      const Spot from{corner.x + module * column, corner.y + module * row};
      // Rows overlap a little, or a viewer would show a seam between them.
      const Spot to{from.x + module * length, from.y + 1.04 * module};
      canvas_.draw(
          {.spots = {from, {to.x, from.y}, to, {from.x, to.y}}, .stroke = std::nullopt, .fill = kBlack});
    }
  }

  void start_sheet() {
    const std::string heading = upper_case(page_.title);
    const Font large{5.2, true};
    const double room = width_ - (code_.size > 0 ? kQrCodeWidth + 4 : 0);
    const double heading_width = std::min(canvas_.measure(heading, large).x + 1, 0.6 * room);
    const double title_width = room - heading_width - 4;
    const Font title{canvas_.measure(report_.title, large).x > title_width ? 3.8 : large.size, true};
    y_ = kMargin - 1;
    y_ += std::max(write(heading, large, {kMargin + room - heading_width, y_}, heading_width, Anchor::end),
                   write(report_.title, title, {kMargin, y_}, title_width));
    if (!report_.identity.empty()) y_ += write(joined(report_.identity, "  |  "), {3.1}, {kMargin, y_}, room);
    if (code_.size > 0) {
      const Spot corner{kMargin + width_ - kQrCodeWidth, kMargin - 3};
      if (drawing_) draw_code(corner);
      y_ = std::max(y_, corner.y + kQrCodeWidth + 1);
    }
    y_ += 1;
    rule(0.6, kMargin, width_);
    y_ += 1.5;
    if (!report_.stamps.empty()) {
      const std::string stamps = joined(report_.stamps, "  |  ");
      const double height = canvas_.measure(stamps, large, width_).y + 1;
      box(height, kBlack);
      write(stamps, large, {kMargin, y_ + 0.5}, width_, Anchor::middle, kWhite);
      y_ += height + 1.5;
    }
    const Spot foot{kMargin, paper_.y - kMargin + 1};
    const bool boxes = !canvas_.text_lacking_a_font().empty();
    write(report_.footer + (boxes ? "  |  Boxes stand for letters that no installed font has." : ""), {2.6},
          foot, width_ - 30);
    write(fmt::format("Sheet {} of {}", first_sheet_ + sheets_++, all_sheets_), {2.6}, foot, width_,
          Anchor::end);
    top_ = y_;
  }

  /// Starts another sheet unless `height` fits on this one, and says whether it did.
  bool make_room(double height) {
    if (y_ + height <= paper_.y - kMargin || y_ == top_) return false;
    if (drawing_) canvas_.end_page();
    start_sheet();
    return true;
  }

  [[nodiscard]] Font cell_font(const Table& table, const Row& row, std::size_t column) const {
    if (&row == &table.heading || row.size() == 1) return body(true);
    if (table.style != Table::Style::settings) return body();
    return column > 0 ? Font{4.3 * zoom_, true} : Font{3.5 * zoom_};
  }

  [[nodiscard]] std::vector<double> unwrapped_widths(const Table& table) const {
    std::vector<double> widths;
    const auto widen = [&](const Row& row) {
      if (row.size() < 2) return;
      widths.resize(std::max(widths.size(), row.size()));
      for (std::size_t i = 0; i < row.size(); ++i) {
        widths[i] =
            std::max(widths[i], canvas_.measure(row[i], cell_font(table, row, i)).x + 2 * kCellPadding + 0.2);
      }
    };
    widen(table.heading);
    for (const Row& row : table.rows) widen(row);
    return widths;
  }

  /// A table of many short values has nothing to wrap, and a number must never break, so its type shrinks.
  void shrink_to_fit(const Table& table) {
    const auto is_short = [](const std::string& cell) { return character_count(cell) <= 14; };
    if (!std::ranges::all_of(table.rows, [&](const Row& row) { return std::ranges::all_of(row, is_short); }))
      return;
    for (int step = 0; step < 10; ++step, zoom_ *= 0.95) {
      const std::vector<double> widths = unwrapped_widths(table);
      if (std::accumulate(widths.begin(), widths.end(), 0.0) <= width_) return;
    }
  }

  [[nodiscard]] std::vector<double> column_widths(const Table& table) const {
    std::vector<double> widths = unwrapped_widths(table);
    if (widths.empty()) return {width_};
    const auto total = [&] { return std::accumulate(widths.begin(), widths.end(), 0.0); };
    // Only the widest columns wrap, so that numbers stay on one line.
    for (double most = width_; total() > width_; most *= 0.98) {
      for (double& width : widths) width = std::min(width, most);
    }
    const double spare = width_ - total();
    if (table.style == Table::Style::prose) {
      widths.back() += spare;
    } else {
      for (double& width : widths) width += spare / static_cast<double>(widths.size());
    }
    return widths;
  }

  void place_row(const Table& table, const Row& row, const std::vector<double>& widths) {
    const bool is_heading = &row == &table.heading || row.size() == 1;
    const auto inner = [&](std::size_t i) {
      return (row.size() == 1 ? width_ : widths[i]) - 2 * kCellPadding;
    };
    std::vector<double> heights;
    for (std::size_t i = 0; i < row.size(); ++i)
      heights.push_back(canvas_.measure(row[i], cell_font(table, row, i), inner(i)).y);
    if (heights.empty()) return;
    const double height = *std::max_element(heights.begin(), heights.end());
    // Settings get room for a finger and a pencil tick, which is the first thing given up on a full page.
    const double air =
        table.style == Table::Style::settings ? std::max(0.3, 1 - 5 * (1 - zoom_)) : 0.3 * zoom_;
    const double lead = air + (row.size() == 1 ? 1.2 * zoom_ : 0);
    if (make_room(lead + height + (is_heading ? 7 : 0)) && &row != &table.heading)
      place_row(table, table.heading, widths);
    y_ += lead;
    double x = kMargin + kCellPadding;
    for (std::size_t i = 0; i < row.size(); x += widths[i++]) {
      const bool prose = table.style == Table::Style::prose;
      write(row[i], cell_font(table, row, i), {x, y_ + (prose ? 0 : (height - heights[i]) / 2)}, inner(i),
            i == 0 || prose ? Anchor::start : Anchor::end);
    }
    y_ += height + air;
    rule(is_heading ? 0.3 : 0.1, kMargin, width_, is_heading ? kBlack : kGrey);
  }

  void place(const Table& table) {
    if (table.stands_for_figure) return;
    make_room(18);
    if (!table.title.empty()) y_ += write(table.title, {3.7 * zoom_, true}, {kMargin, y_}, width_);
    const double zoom = zoom_;
    shrink_to_fit(table);
    const std::vector<double> widths = column_widths(table);
    place_row(table, table.heading, widths);
    for (const Row& row : table.rows) place_row(table, row, widths);
    zoom_ = zoom;
    y_ += kBlockGap * zoom_;
  }

  void place(const Note& note) {
    const double inset = note.alert ? 1.5 : 0;
    const double height = canvas_.measure(note.text, body(note.alert), width_ - 2 * inset).y + 2 * inset;
    // A long note is split, so that it can run on to the next sheet.
    if (height > (paper_.y - top_) / 2 && note.text.size() > 200) {
      std::size_t half = note.text.find_first_of(" \n", note.text.size() / 2);
      if (half > note.text.size() * 3 / 4) half = note.text.size() / 2;
      while (!is_utf8(note.text.substr(0, half)) && half > 1) --half;
      place(Note{note.text.substr(0, half), note.alert});
      place(Note{std::string(trimmed(note.text.substr(half))), note.alert});
      return;
    }
    make_room(height);
    if (note.alert) box(height, std::nullopt);
    write(note.text, body(note.alert), {kMargin + inset, y_ + inset}, width_ - 2 * inset);
    y_ += height + 1.5 * zoom_;
  }

  void place(const Figures& row) {
    constexpr double kBetween = 4;
    double across = 0;
    for (const Figure& figure : row.figures) across += figure.width;
    const double room = width_ - kBetween * (static_cast<double>(row.figures.size()) - 1);
    const double fit = std::min(1.0, room / std::max(across, 1.0));
    const double scale = std::min(fit, zoom_);
    double caption = 0;
    double height = 0;
    for (const Figure& figure : row.figures) {
      caption = std::max(caption, canvas_.measure(figure.caption, body(true), figure.width * fit).y);
      height = std::max(height, figure.height * scale);
    }
    make_room(caption + height);
    double x = kMargin;
    for (const Figure& figure : row.figures) {
      write(figure.caption, body(true), {x, y_}, figure.width * fit);
      if (drawing_) canvas_.draw(figure, {x, y_ + caption}, scale);
      x += figure.width * fit + kBetween;
    }
    y_ += caption + height + kBlockGap * zoom_;
  }

  void place(const Signatures& signatures) {
    make_room(13);
    y_ += 9;
    const double pitch = (width_ + 5) / static_cast<double>(signatures.labels.size());
    double x = kMargin;
    for (const std::string& label : signatures.labels) {
      rule(0.25, x, pitch - 5);
      write(label, body(), {x, y_ + 0.3}, pitch - 5);
      x += pitch;
    }
    y_ += 5;
  }

  PdfCanvas& canvas_;
  Spot paper_;
  double width_;
  const Report& report_;
  const QrCode& code_;
  const Page& page_;
  double zoom_;
  bool drawing_ = false;
  double y_ = 0;
  double top_ = 0;
  int sheets_ = 0;
  int first_sheet_ = 1;
  int all_sheets_ = 1;
};

}  // namespace

std::string render_pdf(const Report& report, Paper paper, Diagnostics& warnings) {
  const Spot size = paper == Paper::a4 ? Spot{210, 297} : Spot{215.9, 279.4};
  PdfCanvas canvas(size, report.title);
  const QrCode code = qr_code(report.url());
  std::vector<PageSetter> setters;
  int sheets = 0;
  for (const Page& page : report.pages) {
    // A setter wants one sheet for each member, so a page that just overflows is set a little smaller.
    double zoom = 1;
    int fewest = PageSetter(canvas, size, report, code, page, zoom).count_sheets();
    for (const double smaller : {0.97, 0.93, 0.87, 0.81}) {
      if (fewest == 2 && PageSetter(canvas, size, report, code, page, smaller).count_sheets() == 1) {
        zoom = smaller;
        fewest = 1;
      }
    }
    setters.emplace_back(canvas, size, report, code, page, zoom);
    sheets += fewest;
  }
  int next = 1;
  for (PageSetter& setter : setters) next += setter.draw(next, sheets);
  if (!canvas.text_lacking_a_font().empty())
    warnings.push_back(kPdfFontMissing(in_quotes(canvas.text_lacking_a_font())));
  return canvas.finish();
}

}  // namespace cradle
