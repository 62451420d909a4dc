#include <algorithm>

#include "core/text.h"
#include "summaries/render/render.h"

namespace cradle {
namespace {

constexpr std::size_t kTextWidth = 96;

/// Users' text must not move the terminal's cursor or start a line that looks like a setting.
std::string on_one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; }, ' ');
  return text;
}

std::string wrapped(const std::string& text, std::size_t start, const std::string& indent) {
  std::string lines;
  std::size_t column = start;
  for (const std::string& word : split(on_one_line(text), ' ')) {
    if (!lines.empty() && column + 1 + character_count(word) > std::max(kTextWidth, indent.size() + 30)) {
      lines += "\n" + indent;
      column = indent.size();
    } else if (!lines.empty()) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += character_count(word);
  }
  return lines;
}

std::string text_of(const Table& table) {
  std::vector<Row> rows = table.rows;
  if (!table.heading.empty()) rows.insert(rows.begin(), table.heading);
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    if (row.size() < 2) continue;
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], character_count(row[i]));
  }
  std::string text = table.title.empty() ? "" : on_one_line(table.title) + "\n";
  for (const Row& row : rows) {
    if (row.size() == 1) {
      text += " " + on_one_line(row[0]) + ":\n";
      continue;
    }
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - character_count(row[i]), ' ');
      line += i == 0 ? "  " : "   ";
      if (table.style == Table::Style::prose && i + 1 == row.size()) {
        line += wrapped(row[i], character_count(line), std::string(character_count(line), ' '));
      } else {
        line += i == 0 || table.style == Table::Style::prose ? on_one_line(row[i]) + padding
                                                             : padding + on_one_line(row[i]);
      }
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + "\n";
  }
  return text + "\n";
}

std::string text_of(const Note& note) {
  const std::string mark = note.alert ? "** " : "";
  return mark + wrapped(note.text, mark.size(), mark) + "\n\n";
}

std::string text_of(const Figures& /*figures*/) { return {}; }

std::string text_of(const Signatures& signatures) {
  return joined(signatures.labels, " __________  ") + " __________\n\n";
}

}  // namespace

std::string render_text(const Report& report) {
  const std::string rule = std::string(kTextWidth, '=') + "\n";
  std::string text;
  for (const Page& page : report.pages) {
    text += rule + on_one_line(report.title) + (report.title.empty() || page.title.empty() ? "" : "  |  ") +
            upper_case(on_one_line(page.title)) + "\n";
    if (!report.identity.empty()) text += wrapped(joined(report.identity, " | "), 0, "") + "\n";
    for (const std::string& stamp : report.stamps) text += "*** " + on_one_line(stamp) + " ***\n";
    text += rule + "\n";
    for (const Block& block : page.blocks)
      text += std::visit([](const auto& part) { return text_of(part); }, block);
  }
  return report.footer.empty() ? text : text + on_one_line(report.footer) + "\n";
}

}  // namespace cradle
