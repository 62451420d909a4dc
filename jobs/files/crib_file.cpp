#include "jobs/files/crib_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/reading.h"
#include "core/spreadsheet.h"
#include "core/text.h"
#include "core/words.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_quantity.h"

namespace cradle {
namespace {

const Message<Text> kCutterSizeLooksLikeInches{"cutter-size-looks-like-inches",
                                               "{} is too small for millimetres.",
                                               "Write its unit, or say that the units are inches."};
const Message<Text> kCutterSizeImpossible{"cutter-size-impossible", "{} is not a size that a cutter has.",
                                          "Check its unit."};
const Message<> kCribCutterLacksName{"crib-cutter-lacks-name", "a cutter needs a name."};
const Message<> kCribCutterLacksDiameter{"crib-cutter-lacks-diameter", "a cutter needs its diameter."};
const Message<> kCribCutterLacksBladeAngle{"crib-cutter-lacks-blade-angle",
                                           "a cutter needs an outside or an inside blade angle, or both."};
const Message<> kCribCutterLacksPointWidth{
    "crib-cutter-lacks-point-width",
    "a cutter with both blade angles is spread-blade, and needs its point width."};
const Message<> kCribCutterLacksSecondAngle{
    "crib-cutter-lacks-second-angle",
    "a cutter with a point width is spread-blade, and needs both blade angles.",
    "Give the width of a single blade as `blade_point`."};
const Message<> kCribCutterLacksEdgeRadius{"crib-cutter-lacks-edge-radius",
                                           "a cutter needs its edge radius, or 0 for a sharp one."};
const Message<> kCribLeastDiameterTooLarge{"crib-least-diameter-too-large", "it is more than the diameter."};
const Message<> kCribMostDiameterTooSmall{"crib-most-diameter-too-small", "it is less than the diameter."};
const Message<> kCribBladePointTooWide{"crib-blade-point-too-wide", "it is more than the point width."};
const Message<> kCribTopremIncomplete{"crib-toprem-incomplete", "Toprem needs both its depth and its angle."};
const Message<> kCribFileLacksHeading{
    "crib-file-lacks-heading",
    "no line is headed name, diameter, point_width, outside_blade_angle, inside_blade_angle and edge_radius.",
    "Save the sheet as CSV with those headings."};
const Message<Count, Count> kCribLineTooManyValues{"crib-line-too-many-values",
                                                   "the line has {} values, and the heading has {}.",
                                                   "A value with a comma in it needs quotes."};
const Message<> kCribFileIsWorkbook{"crib-file-is-workbook", "this is a workbook.", "Save its sheet as CSV."};
const Message<> kCribFileEncodingUnclear{"crib-file-encoding-unclear",
                                         "this line's letters cannot be read for certain.",
                                         "Save the sheet as CSV UTF-8."};
const Message<Count> kCribFileTooManyCutters{"crib-file-too-many-cutters",
                                             "the file has more than the limit of {} cutters."};
const Message<> kCribFileHasNoCutter{"crib-file-has-no-cutter", "the file has a heading, and no cutter."};
const Message<Text> kCribColumnGivenTwice{"crib-column-given-twice", "two columns give the {}."};
const Message<Text> kCribColumnNotRead{"crib-column-not-read", "the column {} is not read."};
const Message<Text, Count> kCribNameGivenTwice{"crib-name-given-twice", "{} is also the name on line {}."};

using CutterLength = std::optional<Length> CribCutter::*;
using CutterAngle = std::optional<Angle> CribCutter::*;

/// The smallest value, in millimetres, that any cutter has for this key. A smaller bare number was meant in
/// inches.
double least_likely(const std::string& key) {
  return key.ends_with("diameter") || key == "blade_radius" ? 25 : key == "edge_radius" ? 0.125 : 0.3;
}

Length cutter_length(const std::string& key, const std::string& text, std::optional<Units> units) {
  const TypedLength typed = read_typed_length(text, units.value_or(Units::mm));
  const double size = key == "blade_radius" ? std::abs(in_mm(typed.length)) : in_mm(typed.length);
  if (size > 0 && size < least_likely(key) && !typed.unit && !units) {
    throw InputError(kCutterSizeLooksLikeInches(in_quotes(text)));
  }
  const double most = key.ends_with("diameter") ? 1500 : key == "blade_radius" ? 1e6 : 25;
  if (size < (key.ends_with("diameter") ? 25 : 0) || size > most)
    throw InputError(kCutterSizeImpossible(in_quotes(text)));
  return typed.length;
}

void read_cutter_field(const CutterField& field, const std::string& text, std::optional<Units> units,
                       CribCutter& cutter) {
  // A spreadsheet often has 0 for none.
  if (const auto* length = std::get_if<CutterLength>(&field.value)) {
    const Length value = cutter_length(field.key, text, units);
    if (value != mm(0) || field.key == "edge_radius") cutter.** length = value;
  } else if (const auto* angle = std::get_if<CutterAngle>(&field.value)) {
    const Angle value = read_angle_up_to(text, degrees(field.key == "toprem_angle" ? 10 : 50));
    if (value != degrees(0)) cutter.** angle = value;
  } else if (field.key == "hand") {
    const std::size_t hand = read_choice(text, {kHandChoices[0], kHandChoices[1], "either|any|both"});
    if (hand < 2) cutter.hand = hand == 0 ? Hand::left : Hand::right;
  } else if (field.key == "use") {
    cutter.use = static_cast<CribCutter::Use>(
        read_choice(text, {"any|both", "roughing|rough|rougher", "finishing|finish|finisher"}));
  } else {
    (field.key == "name" ? cutter.name : cutter.notes) =
        one_line(text, field.key, field.key == "name" ? 60 : kMostReasonCharacters);
  }
}

void check_cutter(const CribCutter& cutter) {
  const auto require = [](bool holds, const char* key, const Message<>& fault) {
    if (!holds) throw InputError(fault().under(Key(key)), key);
  };
  const bool both = cutter.outside_blade_angle && cutter.inside_blade_angle;
  require(!cutter.name.empty(), "name", kCribCutterLacksName);
  require(cutter.diameter.has_value(), "diameter", kCribCutterLacksDiameter);
  require(cutter.outside_blade_angle || cutter.inside_blade_angle, "outside_blade_angle",
          kCribCutterLacksBladeAngle);
  require(!both || cutter.is_spread(), "point_width", kCribCutterLacksPointWidth);
  require(both || !cutter.is_spread(), "point_width", kCribCutterLacksSecondAngle);
  require(cutter.edge_radius.has_value(), "edge_radius", kCribCutterLacksEdgeRadius);
  require(cutter.least_diameter.value_or(mm(0)) <= cutter.diameter, "least_diameter",
          kCribLeastDiameterTooLarge);
  require(!cutter.most_diameter || cutter.most_diameter >= cutter.diameter, "most_diameter",
          kCribMostDiameterTooSmall);
  require(!cutter.is_spread() || cutter.blade_point <= cutter.point_width, "blade_point",
          kCribBladePointTooWide);
  require(cutter.toprem_depth.has_value() == cutter.toprem_angle.has_value(), "toprem_depth",
          kCribTopremIncomplete);
}

struct CribColumn {
  /// The key is empty for a column that is not read.
  std::string key;
  /// The unit that the heading states, if it states one.
  std::string unit;
};

/// "Point width (in)" and "point_width_in" are both point_width, in inches.
CribColumn crib_column(const std::string& heading) {
  std::string plain = folded(heading);
  std::ranges::replace_if(
      plain, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
  std::vector<std::string> words = split(plain, ' ');
  std::erase(words, "");
  CribColumn column;
  if (words.size() > 1 &&
      std::ranges::count(std::array{"in", "inch", "inches", "mm", "deg", "degrees"}, words.back()) > 0) {
    column.unit = words.back().starts_with("deg") ? "" : words.back();
    words.pop_back();
  }
  const std::string name = joined(words, "_");
  for (const CutterField& field : cutter_fields()) {
    if (name == field.key || std::ranges::count(field.aliases, name) > 0) column.key = field.key;
  }
  if (name == "units" || name == "unit") column.key = "units";
  return column;
}

std::vector<CribColumn> crib_columns(const SpreadsheetRow& heading) {
  std::vector<CribColumn> columns;
  std::ranges::transform(heading.cells, std::back_inserter(columns), crib_column);
  return columns;
}

/// Finds the separator with which an early row is a heading, and drops the rows above that heading.
Spreadsheet headed_sheet(const std::string& text) {
  for (const char separator : {',', ';', '\t'}) {
    Spreadsheet sheet = read_spreadsheet(text, separator);
    std::vector<SpreadsheetRow>& rows = sheet.rows;
    for (SpreadsheetRow& row : rows) row.drop_padding();
    for (std::ptrdiff_t i = 0; i < std::min<std::ptrdiff_t>(std::ssize(rows), 20); ++i) {
      const std::vector<CribColumn> columns = crib_columns(rows[i]);
      if (std::ranges::count(columns, "name", &CribColumn::key) > 0 &&
          std::ranges::count(columns, "diameter", &CribColumn::key) > 0)
        return {.rows = {rows.begin() + i, rows.end()}, .unclosed_line = sheet.unclosed_line};
    }
  }
  throw InputError(kCribFileLacksHeading());
}

/// Cradle's own CSV puts an apostrophe before a cell that a spreadsheet would run as a formula.
std::string without_guard(const std::string& cell) {
  return cell.size() > 1 && cell[0] == '\'' &&
                 std::string_view("=+-@").find(cell[1]) != std::string_view::npos
             ? cell.substr(1)
             : cell;
}

CribCutter cutter_in_row(const std::vector<CribColumn>& columns, const SpreadsheetRow& row,
                         std::optional<Units> units) {
  if (row.cells.size() > columns.size())
    throw InputError(kCribLineTooManyValues(row.cells.size(), columns.size()));
  std::map<std::string, std::string> typed;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (std::ranges::count(std::array{"", "-", "n/a", "none"}, folded(cell)) > 0) continue;
    const bool is_bare = cell.back() >= '0' && cell.back() <= '9';
    typed[columns[i].key] =
        without_guard(cell) + (is_bare && !columns[i].unit.empty() ? " " + columns[i].unit : "");
  }
  if (typed.contains("units")) units = read_units(typed["units"]);
  return read_cutter([&](const std::string& key) { return typed[key]; }, units);
}

}  // namespace

const std::vector<CutterField>& cutter_fields() {
  using C = CribCutter;
  static const std::vector<CutterField> fields = {
      {"name", "Name", "As it is marked", {"cutter", "cutter_name"}},
      {"diameter",
       "Diameter",
       "The mean diameter, or the point diameter of a single-side cutter",
       {"dia", "cutter_diameter", "point_diameter"},
       &C::diameter},
      {"point_width", "Point width", "Of a spread-blade cutter", {"pw"}, &C::point_width},
      {"outside_blade_angle",
       "Outside blade angle",
       "These blades cut a concave flank",
       {"outside_angle", "ob_angle"},
       &C::outside_blade_angle},
      {"inside_blade_angle",
       "Inside blade angle",
       "These blades cut a convex flank",
       {"inside_angle", "ib_angle"},
       &C::inside_blade_angle},
      {"edge_radius", "Edge radius", "0 for a sharp blade", {}, &C::edge_radius},
      {"hand", "Hand", "Of the work that it cuts (default: either)", {}, {}, {"either", "left", "right"}},
      {"blade_point", "Blade point", "The width of one blade's point", {}, &C::blade_point},
      {"least_diameter",
       "Least diameter",
       "The smallest that shims give",
       {"min_diameter", "diameter_min", "minimum_diameter"},
       &C::least_diameter},
      {"most_diameter",
       "Most diameter",
       "The largest that shims give",
       {"max_diameter", "diameter_max", "maximum_diameter"},
       &C::most_diameter},
      {"blade_radius", "Blade radius", "Of curved blades", {}, &C::blade_radius},
      {"toprem_depth", "Toprem depth", "Of blades with Toprem", {}, &C::toprem_depth},
      {"toprem_angle", "Toprem angle", "Of blades with Toprem", {}, &C::toprem_angle},
      {"use", "Use", "Default: any", {}, {}, {"any", "roughing", "finishing"}},
      {"notes", "Notes", "Such as where it is kept", {"note"}}};
  return fields;
}

CribCutter read_cutter(const std::function<std::string(const std::string&)>& typed,
                       std::optional<Units> units) {
  CribCutter cutter;
  for (const CutterField& field : cutter_fields()) {
    const std::string text(trimmed(typed(field.key)));
    try {
      if (!text.empty()) read_cutter_field(field, text, units, cutter);
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().under(Key(field.key)), field.key);
    }
  }
  check_cutter(cutter);
  return cutter;
}

CribFile read_crib(std::string_view bytes, const std::string& source, std::optional<Units> units) {
  CribFile file;
  std::size_t line = 0;
  try {
    if (bytes.starts_with("PK\x03\x04")) throw InputError(kCribFileIsWorkbook());
    if ((line = doubtfully_encoded_line(bytes)) > 0) throw InputError(kCribFileEncodingUnclear());
    const Spreadsheet sheet = headed_sheet(decode_text(bytes));
    if ((line = sheet.unclosed_line) > 0) throw InputError(kQuoteNeverClosed());
    const std::vector<SpreadsheetRow>& rows = sheet.rows;
    if (rows.size() > kMostCribCutters + 1) throw InputError(kCribFileTooManyCutters(kMostCribCutters));
    if (rows.size() == 1) throw InputError(kCribFileHasNoCutter());
    line = rows.front().line;
    const std::vector<CribColumn> columns = crib_columns(rows.front());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& heading = rows.front().cells[i];
      if (!columns[i].key.empty() && std::ranges::count(columns, columns[i].key, &CribColumn::key) > 1)
        throw InputError(kCribColumnGivenTwice(columns[i].key));
      if (columns[i].key.empty() && !heading.empty() && heading != "jobs")
        file.warnings.push_back(kCribColumnNotRead(in_quotes(heading)).at(source));
    }
    std::map<std::string, std::size_t> lines;
    for (const SpreadsheetRow& row : std::span(rows).subspan(1)) {
      line = row.line;
      const CribCutter& cutter = file.cutters.emplace_back(cutter_in_row(columns, row, units));
      if (const auto [first, is_new] = lines.emplace(folded(cutter.name), line); !is_new)
        throw InputError(kCribNameGivenTwice(in_quotes(cutter.name), first->second));
    }
  } catch (const InputError& error) {
    // The fault is in the file, and not in the field of a form that has the same key.
    throw InputError(
        error.diagnostic().about("").at(line == 0 ? source : fmt::format("{}:{}", source, line)));
  }
  return file;
}

Json cutter_json(const CribCutter& cutter) {
  Json json = Json::object().set("name", cutter.name);
  for (const CutterField& field : cutter_fields()) {
    if (const auto* length = std::get_if<CutterLength>(&field.value)) json.set(field.key, cutter.**length);
    if (const auto* angle = std::get_if<CutterAngle>(&field.value)) json.set(field.key, cutter.**angle);
    if (field.key == "hand") json.set("hand", cutter.hand ? Json(name_of(*cutter.hand)) : Json());
    if (field.key == "use") json.set("use", field.choices.at(static_cast<std::size_t>(cutter.use)));
  }
  return json.set("notes", cutter.notes);
}

CribCutter cutter_from(const Json& json) {
  CribCutter cutter;
  for (const CutterField& field : cutter_fields()) {
    const Json value = json[field.key];
    if (value.is_null()) continue;
    if (const auto* length = std::get_if<CutterLength>(&field.value)) {
      cutter.** length = mm(value.number());
    } else if (const auto* angle = std::get_if<CutterAngle>(&field.value)) {
      cutter.** angle = degrees(value.number());
    } else {
      read_cutter_field(field, value.string(), Units::mm, cutter);
    }
  }
  check_cutter(cutter);
  return cutter;
}

}  // namespace cradle
