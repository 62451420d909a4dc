#pragma once

// Reads the shop's cutters from a spreadsheet, a form or options, and writes and reads them as JSON.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/diagnostic.h"
#include "core/json.h"
#include "jobs/crib_cutter.h"

namespace cradle {

inline constexpr std::size_t kMostCribCutters = 5000;

/// One value of a cutter. The spreadsheet's columns, the options, the form and JSON all come from this table.
struct CutterField {
  std::string key;
  std::string label;
  std::string help;
  /// Other headings that a spreadsheet may give it.
  std::vector<std::string> aliases;
  std::variant<std::monostate, std::optional<Length> CribCutter::*, std::optional<Angle> CribCutter::*> value;
  std::vector<std::string> choices;
};
const std::vector<CutterField>& cutter_fields();

/// `typed` gives the text for a key, or an empty string. A bare length is in `units`, or else in millimetres
/// unless it looks like inches. Throws InputError with the field's key.
CribCutter read_cutter(const std::function<std::string(const std::string&)>& typed,
                       std::optional<Units> units = {});

struct CribFile {
  std::vector<CribCutter> cutters;
  Diagnostics warnings;
};
/// Reads a CSV file with a heading. Throws InputError with the file, the line and the cause.
CribFile read_crib(std::string_view bytes, const std::string& source, std::optional<Units> units = {});

Json cutter_json(const CribCutter& cutter);
CribCutter cutter_from(const Json& json);

}  // namespace cradle
