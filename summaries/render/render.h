#pragma once

// The writers of each format, and the pieces of HTML that the service's pages share with them.

#include <string>
#include <string_view>

#include "summaries/render/report.h"

namespace cradle {

std::string render_text(const Report& report);
std::string render_csv(const Report& report);
/// Writes a whole HTML document that needs no other file.
std::string render_html(const Report& report, Paper paper);
std::string render_pdf(const Report& report, Paper paper, Diagnostics& warnings);

/// Writes one line of CSV (RFC 4180). A cell that a spreadsheet would run as a formula gets an apostrophe
/// before it.
std::string csv_line(const Row& cells);

/// Escapes text so that it is safe in an element and in a quoted attribute.
std::string html_text(std::string_view text);

/// The parts of `render_html`, for a page that shows a report within its own frame.
std::string html_style();
/// `for_screen` adds to each page a heading that only a screen shows.
std::string html_pages(const Report& report, bool for_screen = false);
std::string html_block(const Block& block);

std::string svg_figure(const Figure& figure);
/// Returns an empty string for an empty address.
std::string svg_qr_code(const std::string& url);

}  // namespace cradle
