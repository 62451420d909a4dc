#include "summaries/render/stored_sheet.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "core/diagnostic_json.h"
#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kStoredSheetUnreadable{"stored-sheet-unreadable",
                                           "A stored sheet has a {} that cannot be read."};

// The words stand in the order of their enums.
constexpr std::array<std::string_view, 3> kStyleWords = {"numbers", "settings", "prose"};
constexpr std::array<std::string_view, 3> kAnchorWords = {"start", "middle", "end"};

void expect_in_sheet(bool holds, std::string_view what) {
  if (!holds) throw InputError(kStoredSheetUnreadable(what));
}

template <typename Enum>
Enum enum_named(const std::array<std::string_view, 3>& words, const Json& word) {
  const auto* const found = std::find(words.begin(), words.end(), word.string());
  expect_in_sheet(found != words.end(), "style");
  return static_cast<Enum>(found - words.begin());
}

template <typename Item, typename Writer>
Json json_of_each(const std::vector<Item>& items, Writer writer) {
  Json list = Json::array();
  for (const Item& item : items) list.add(writer(item));
  return list;
}

template <typename Reader>
auto read_each(const Json& list, Reader reader) {
  std::vector<decltype(reader(list))> items;
  for (const Json& item : list.items()) items.push_back(reader(item));
  return items;
}

Row texts_from(const Json& list) {
  return read_each(list, [](const Json& cell) { return cell.string(); });
}

// A colour map has thousands of shapes. As one line of numbers each, they load many times faster than as
// JSON objects: stroke and fill (-1 for none), width, closed, dashed, then x and y of each spot.
constexpr std::size_t kShapeHead = 5;

std::string shape_line(const Shape& shape) {
  const auto code = [](std::optional<Colour> colour) { return colour ? static_cast<int>(*colour) : -1; };
  std::string line = fmt::format("{} {} {} {:d} {:d}", code(shape.stroke), code(shape.fill), shape.width,
                                 shape.closed, shape.dashed);
  // Single precision is a hundredth of a micron on paper.
  for (const Spot& spot : shape.spots) {
    if (!std::isfinite(spot.x + spot.y)) continue;
    line += fmt::format(" {} {}", static_cast<float>(spot.x), static_cast<float>(spot.y));
  }
  return line;
}

Shape shape_from(const Json& json) {
  const std::string line = json.string();
  std::vector<double> numbers;
  for (std::size_t at = 0; at < line.size();) {
    double number = 0;
    const auto [end, error] = std::from_chars(line.data() + at, line.data() + line.size(), number);
    expect_in_sheet(error == std::errc() && std::abs(number) < 1e9, "drawing");
    numbers.push_back(number);
    at = static_cast<std::size_t>(end - line.data()) + 1;
  }
  expect_in_sheet(numbers.size() >= kShapeHead && (numbers.size() - kShapeHead) % 2 == 0, "drawing");
  const auto colour = [](double code) {
    return code < 0 ? std::nullopt : std::optional(static_cast<Colour>(code));
  };
  Shape shape{{}, colour(numbers[0]), colour(numbers[1]), numbers[2], numbers[3] != 0, numbers[4] != 0};
  for (std::size_t i = kShapeHead; i < numbers.size(); i += 2) {
    shape.spots.push_back({numbers[i], numbers[i + 1]});
  }
  return shape;
}

Json stored_label(const Label& label) {
  return std::vector<Json>{label.at.x,
                           label.at.y,
                           label.text,
                           label.size,
                           kAnchorWords.at(static_cast<std::size_t>(label.anchor)),
                           label.bold,
                           label.colour};
}

double paper_size_from(const Json& json) {
  expect_in_sheet(json.number() >= 0 && json.number() <= 1000, "size");
  return json.number();
}

Label label_from(const Json& json) {
  return {{json.at(0).number(), json.at(1).number()},
          json.at(2).string(),
          paper_size_from(json.at(3)),
          enum_named<Anchor>(kAnchorWords, json.at(4)),
          json.at(5).boolean(),
          static_cast<Colour>(json.at(6).integer())};
}

Json stored_figure(const Figure& figure) {
  return Json::object()
      .set("caption", figure.caption)
      .set("width", figure.width)
      .set("height", figure.height)
      .set("shapes", json_of_each(figure.shapes, shape_line))
      .set("labels", json_of_each(figure.labels, stored_label));
}

Figure figure_from(const Json& json) {
  return {json["caption"].string(), paper_size_from(json["width"]), paper_size_from(json["height"]),
          read_each(json["shapes"], shape_from), read_each(json["labels"], label_from)};
}

Json stored_kind(const Table& table) {
  Json sentences = Json::array();
  for (const auto& [row, sentence] : table.sentences)
    sentences.add(Json::object().set("row", row).set("sentence", stored_diagnostic(sentence)));
  return Json::object()
      .set("table", table.title)
      .set("heading", table.heading)
      .set("rows", table.rows)
      .set("style", kStyleWords.at(static_cast<std::size_t>(table.style)))
      .set("stands_for_figure", table.stands_for_figure)
      .set("sentences", sentences);
}

Json stored_kind(const Note& note) {
  return Json::object()
      .set("note", note.text)
      .set("alert", note.alert)
      .set("sentence", stored_diagnostic(note.sentence));
}

Json stored_kind(const Figures& row) {
  return Json::object().set("figures", json_of_each(row.figures, stored_figure));
}

Json stored_kind(const Signatures& lines) { return Json::object().set("signatures", lines.labels); }

Json stored_block(const Block& block) {
  return std::visit([](const auto& kind) { return stored_kind(kind); }, block);
}

Table table_from(const Json& json) {
  Table table{json["table"].string(), texts_from(json["heading"]), read_each(json["rows"], texts_from),
              enum_named<Table::Style>(kStyleWords, json["style"]), json["stands_for_figure"].boolean()};
  // A sheet that was stored before diagnostics had codes has only its text.
  if (json["sentences"].is_null()) return table;
  for (const Json& one : json["sentences"].items()) {
    const auto row = static_cast<std::size_t>(one["row"].integer());
    expect_in_sheet(row < table.rows.size() && !table.rows[row].empty(), "table");
    table.sentences[row] = diagnostic_from(one["sentence"]);
  }
  return table;
}

Block block_from(const Json& json) {
  if (!json["note"].is_null())
    return Note{json["note"].string(), json["alert"].boolean(), diagnostic_from(json["sentence"])};
  if (!json["figures"].is_null()) return Figures{read_each(json["figures"], figure_from)};
  if (!json["signatures"].is_null()) return Signatures{texts_from(json["signatures"])};
  return table_from(json);
}

Json stored_page(const Page& page) {
  return Json::object().set("title", page.title).set("blocks", json_of_each(page.blocks, stored_block));
}

Page page_from(const Json& json) { return {json["title"].string(), read_each(json["blocks"], block_from)}; }

}  // namespace

std::string sheet_text(const Report& report) {
  return Json::object()
      .set("title", report.title)
      .set("identity", report.identity)
      .set("stamps", report.stamps)
      .set("footer", report.footer)
      .set("pages", json_of_each(report.pages, stored_page))
      .set("data", report.data)
      .set("records", report.records)
      .dump(0);
}

Report sheet_from(const std::string& text) {
  const Json json = Json::parse(text);
  return {json["title"].string(),
          texts_from(json["identity"]),
          texts_from(json["stamps"]),
          json["footer"].string(),
          read_each(json["pages"], page_from),
          json["data"],
          read_each(json["records"], texts_from)};
}

}  // namespace cradle
