#include "shop/records/characteristics.h"

#include <algorithm>

namespace cradle {
namespace {

std::optional<double> from_microns(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.number() * kMicron);
}

Characteristic as_checked(Characteristic line, const Json& check) {
  const Json limit = check["limit"];
  line.least = limit.is_array() ? limit.at(0).number() : 0;
  line.most = (limit.is_array() ? limit.at(1) : limit).number();
  line.is_default_limit = !check["default_limit"].is_null() && check["default_limit"].boolean();
  if (!check["found"].is_null()) line.found = check["found"].number();
  if (!check["passed"].is_null()) line.passed = check["passed"].boolean();
  return line;
}

}  // namespace

const std::vector<Characteristic>& all_characteristics() {
  static const std::vector<Characteristic> all = {{"concave_form", "Form of the concave flank"},
                                                  {"convex_form", "Form of the convex flank"},
                                                  {"tooth_form", "Form of each tooth"},
                                                  {"thickness", "Tooth thickness"},
                                                  {"single_pitch", "Single pitch"},
                                                  {"cumulative_pitch", "Cumulative pitch"},
                                                  {"runout", "Runout"},
                                                  {"root", "Root"},
                                                  {"fillet", "Fillets"},
                                                  {"face_cone", "Face cone"},
                                                  {"whole_depth", "Whole depth"}};
  return all;
}

Characteristic characteristic_keyed(const std::vector<Characteristic>& lines, const std::string& key) {
  const auto line = std::ranges::find(lines, key, &Characteristic::key);
  return line == lines.end() ? Characteristic() : *line;
}

std::vector<Characteristic> characteristics_of(const InspectionRecord& inspection) {
  const Json brief = Json::parse(inspection.brief.empty() ? "{}" : inspection.brief);
  const std::vector<Json> checks = brief["checks"].is_array() ? brief["checks"].items() : std::vector<Json>();
  std::vector<Characteristic> lines;
  for (Characteristic line : all_characteristics()) {
    const bool is_flank = line.key.starts_with("con");
    const auto check = std::ranges::find(checks, is_flank ? "form" : line.key,
                                         [](const Json& one) { return one["name"].string(); });
    if (check != checks.end()) line = as_checked(line, *check);
    if (is_flank) {
      line.found = from_microns(brief[line.key.substr(0, line.key.find('_')) + "_um"]);
      line.most = from_microns(brief["tolerance_um"]);
      if (line.most) line.least = -*line.most;
      const bool judged = line.found && line.most && (line.passed || checks.empty());
      line.passed = judged ? std::optional(std::abs(*line.found) <= *line.most) : std::nullopt;
    } else if (check == checks.end()) {
      // The first release judged only the form.
      const std::optional<double> thickness = inspection.measures.thickness_error_um;
      if (line.key != "thickness" || !thickness) continue;
      line.found = *thickness * kMicron;
    }
    lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace cradle
