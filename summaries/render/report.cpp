#include "summaries/render/report.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "summaries/render/render.h"

namespace cradle {

Format format_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "text") return Format::text;
  if (word == "json") return Format::json;
  if (word == "csv") return Format::csv;
  if (word == "html") return Format::html;
  if (word == "pdf") return Format::pdf;
  throw InputError(fmt::format("{} is not a format. Use text, json, csv, html or pdf.", in_quotes(name)));
}

Paper paper_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "a4") return Paper::a4;
  if (word == "letter") return Paper::letter;
  throw InputError(fmt::format("{} is not a paper size. Use a4 or letter.", in_quotes(name)));
}

std::string render(const Report& report, Format format, Paper paper) {
  std::vector<std::string> on_the_sheet_too;
  return render(report, format, paper, on_the_sheet_too);
}

std::string render(const Report& report, Format format, Paper paper, std::vector<std::string>& warnings) {
  if (format == Format::json) return report.data.dump() + "\n";
  if (format == Format::csv) return render_csv(report);
  if (format == Format::html) return render_html(report, paper);
  if (format == Format::pdf) return render_pdf(report, paper, warnings);
  return render_text(report);
}

}  // namespace cradle
