#include "jobs/files/crib_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/reading.h"
#include "core/spreadsheet.h"
#include "core/text.h"
#include "core/words.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

using CutterLength = std::optional<Length> CribCutter::*;
using CutterAngle = std::optional<Angle> CribCutter::*;

/// In millimetres. No cutter has a smaller one, so a bare number under it was meant in inches.
double least_likely(const std::string& key) {
  return key.ends_with("diameter") || key == "blade_radius" ? 25 : key == "edge_radius" ? 0.125 : 0.3;
}

Length cutter_length(const std::string& key, const std::string& text, std::optional<Units> units) {
  const TypedLength typed = read_typed_length(text, units.value_or(Units::mm));
  const double size = key == "blade_radius" ? std::abs(in_mm(typed.length)) : in_mm(typed.length);
  if (size > 0 && size < least_likely(key) && !typed.unit && !units) {
    throw InputError(in_quotes(text) +
                     " is too small for millimetres. Write its unit, or say that the units are inches.");
  }
  const double most = key.ends_with("diameter") ? 1500 : key == "blade_radius" ? 1e6 : 25;
  if (size < (key.ends_with("diameter") ? 25 : 0) || size > most)
    throw InputError(in_quotes(text) + " is not a size that a cutter has. Check its unit.");
  return typed.length;
}

void read_cutter_field(const CutterField& field, const std::string& text, std::optional<Units> units,
                       CribCutter& cutter) {
  // A spreadsheet often has 0 for none.
  if (const auto* length = std::get_if<CutterLength>(&field.value)) {
    const Length value = cutter_length(field.key, text, units);
    if (value != mm(0) || field.key == "edge_radius") cutter.** length = value;
  } else if (const auto* angle = std::get_if<CutterAngle>(&field.value)) {
    const Angle value = read_angle(text);
    const double most = field.key == "toprem_angle" ? 10 : 50;
    if (value < degrees(0) || value > degrees(most))
      throw InputError(fmt::format("{} is not from 0° to {}°.", in_quotes(text), most));
    if (value != degrees(0)) cutter.** angle = value;
  } else if (field.key == "hand") {
    const std::size_t hand =
        read_choice(text, {"left|lh|l|left-hand|l.h.", "right|rh|r|right-hand|r.h.", "either|any|both"});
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
  const auto require = [](bool holds, const char* key, const char* need) {
    if (!holds) throw InputError(fmt::format("{}: {}", key, need), key);
  };
  const bool both = cutter.outside_blade_angle && cutter.inside_blade_angle;
  require(!cutter.name.empty(), "name", "a cutter needs a name.");
  require(cutter.diameter.has_value(), "diameter", "a cutter needs its diameter.");
  require(cutter.outside_blade_angle || cutter.inside_blade_angle, "outside_blade_angle",
          "a cutter needs an outside or an inside blade angle, or both.");
  require(!both || cutter.is_spread(), "point_width",
          "a cutter with both blade angles is spread-blade, and needs its point width.");
  require(both || !cutter.is_spread(), "point_width",
          "a cutter with a point width is spread-blade, and needs both blade angles. The width of one blade "
          "is its blade_point.");
  require(cutter.edge_radius.has_value(), "edge_radius",
          "a cutter needs its edge radius, or 0 for a sharp one.");
  require(cutter.least_diameter.value_or(mm(0)) <= cutter.diameter, "least_diameter",
          "it is more than the diameter.");
  require(!cutter.most_diameter || cutter.most_diameter >= cutter.diameter, "most_diameter",
          "it is less than the diameter.");
  require(!cutter.is_spread() || cutter.blade_point <= cutter.point_width, "blade_point",
          "it is more than the point width.");
  require(cutter.toprem_depth.has_value() == cutter.toprem_angle.has_value(), "toprem_depth",
          "Toprem needs both its depth and its angle.");
}

struct CribColumn {
  /// Empty for a column that is not read.
  std::string key;
  /// As its heading states it.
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

/// The rows from the heading on.
std::vector<SpreadsheetRow> headed_rows(const std::string& text) {
  for (const char separator : {',', ';', '\t'}) {
    std::vector<SpreadsheetRow> rows = spreadsheet_rows(text, separator);
    for (std::ptrdiff_t i = 0; i < std::min<std::ptrdiff_t>(std::ssize(rows), 20); ++i) {
      const std::vector<CribColumn> columns = crib_columns(rows[i]);
      if (std::ranges::count(columns, "name", &CribColumn::key) > 0 &&
          std::ranges::count(columns, "diameter", &CribColumn::key) > 0)
        return {rows.begin() + i, rows.end()};
    }
  }
  throw InputError(
      "no line is headed name, diameter, point_width, outside_blade_angle, inside_blade_angle and "
      "edge_radius. Save the sheet as CSV with those headings.");
}

/// Cradle's own CSV puts an apostrophe before a cell that a spreadsheet would run.
std::string without_guard(const std::string& cell) {
  return cell.size() > 1 && cell[0] == '\'' &&
                 std::string_view("=+-@").find(cell[1]) != std::string_view::npos
             ? cell.substr(1)
             : cell;
}

CribCutter cutter_in_row(const std::vector<CribColumn>& columns, const SpreadsheetRow& row,
                         std::optional<Units> units) {
  if (row.cells.size() > columns.size())
    throw InputError(
        fmt::format("the line has {} values, and the heading {}. A value with a comma in it needs quotes.",
                    row.cells.size(), columns.size()));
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
       "These cut a convex one",
       {"inside_angle", "ib_angle"},
       &C::inside_blade_angle},
      {"edge_radius", "Edge radius", "0 for a sharp blade", {}, &C::edge_radius},
      {"hand", "Hand", "Of the work that it cuts (default: either)", {}, {}, {"either", "left", "right"}},
      {"blade_point", "Blade point", "The width of one blade's point", {}, &C::blade_point},
      {"least_diameter",
       "Least diameter",
       "That shims give",
       {"min_diameter", "diameter_min", "minimum_diameter"},
       &C::least_diameter},
      {"most_diameter",
       "Most diameter",
       "That shims give",
       {"max_diameter", "diameter_max", "maximum_diameter"},
       &C::most_diameter},
      {"blade_radius", "Blade radius", "Of curved blades", {}, &C::blade_radius},
      {"toprem_depth", "Toprem depth", "Of blades with Toprem", {}, &C::toprem_depth},
      {"toprem_angle", "Toprem angle", "Of those", {}, &C::toprem_angle},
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
      throw InputError(fmt::format("{}: {}", field.key, error.what()), field.key);
    }
  }
  check_cutter(cutter);
  return cutter;
}

CribFile read_crib(std::string_view bytes, const std::string& source, std::optional<Units> units) {
  CribFile file;
  std::size_t line = 0;
  try {
    if (bytes.starts_with("PK\x03\x04")) throw InputError("this is a workbook. Save its sheet as CSV.");
    if ((line = doubtfully_encoded_line(bytes)) > 0)
      throw InputError("its letters cannot be read for certain. Save the sheet as CSV UTF-8.");
    const std::vector<SpreadsheetRow> rows = headed_rows(decode_text(bytes));
    if (rows.size() > kMostCribCutters + 1)
      throw InputError(fmt::format("it has more than the limit of {} cutters.", kMostCribCutters));
    if (rows.size() == 1) throw InputError("it has a heading, and no cutter.");
    line = rows.front().line;
    const std::vector<CribColumn> columns = crib_columns(rows.front());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& heading = rows.front().cells[i];
      if (!columns[i].key.empty() && std::ranges::count(columns, columns[i].key, &CribColumn::key) > 1)
        throw InputError(fmt::format("two columns give the {}.", columns[i].key));
      if (columns[i].key.empty() && !heading.empty() && heading != "jobs")
        file.warnings.push_back(fmt::format("{}: the column {} is not read.", source, in_quotes(heading)));
    }
    std::map<std::string, std::size_t> lines;
    for (const SpreadsheetRow& row : std::span(rows).subspan(1)) {
      line = row.line;
      const CribCutter& cutter = file.cutters.emplace_back(cutter_in_row(columns, row, units));
      if (const auto [first, is_new] = lines.emplace(folded(cutter.name), line); !is_new)
        throw InputError(
            fmt::format("{} is also the name on line {}.", in_quotes(cutter.name), first->second));
    }
  } catch (const InputError& error) {
    throw InputError(line == 0 ? fmt::format("{}: {}", source, error.what())
                               : fmt::format("{}:{}: {}", source, line, error.what()));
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
