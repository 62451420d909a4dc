#include "records/characteristics.h"

#include <algorithm>

#include "core/text.h"

namespace cradle {
namespace {

std::optional<double> from_microns(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.number() * kMicron);
}

bool is_set(const Json& flag) { return !flag.is_null() && flag.boolean(); }

Characteristic as_checked(Characteristic line, const Json& check) {
  const Json limit = check["limit"];
  line.is_size = !limit.is_array() && line.key != "tooth_thickness";
  if (line.is_size) line.least = 0;
  if (limit.is_array()) line.least = limit.at(0).number();
  line.most = (limit.is_array() ? limit.at(1) : limit).number();
  line.is_default_limit = is_set(check["default_limit"]);
  line.is_typed_limit = is_set(check["typed_limit"]);
  line.is_near_limit = is_set(check["near_limit"]);
  if (check["passed"].is_null()) return line;
  line.found = check["found"].number();
  line.passed = check["passed"].boolean();
  return line;
}

/// The checks of a recorded inspection. The first release stored none.
class StoredChecks {
 public:
  explicit StoredChecks(const InspectionRecord& inspection)
      : brief_(Json::parse(inspection.brief.empty() ? "{}" : inspection.brief)),
        checks_(brief_["checks"].is_array() ? brief_["checks"].items() : std::vector<Json>()) {}

  /// Null if there is none.
  [[nodiscard]] Json named(std::string_view name) const {
    const auto check = std::ranges::find(checks_, name, [](const Json& one) { return one["name"].string(); });
    return check == checks_.end() ? Json() : *check;
  }

  [[nodiscard]] bool was_not_measured(std::string_view name) const {
    const Json check = named(name);
    return !check.is_null() && check["passed"].is_null();
  }

  /// An earlier release passed each tooth's form on any one flank, and gave an empty flank a worst node of
  /// zero. Its record tells that only by the checks of the pitch and of the nodes.
  [[nodiscard]] bool is_from_earlier_release() const {
    return !checks_.empty() && named("raised_metal").is_null();
  }

  [[nodiscard]] Characteristic flank(Characteristic line) const {
    const Json form = named("form");
    if (!form.is_null()) line = as_checked(line, form);
    const double worst = std::abs(line.found.value_or(0));
    line.is_size = false;
    line.found = from_microns(brief_[line.key.substr(0, line.key.find('_')) + "_um"]);
    line.most = from_microns(brief_["tolerance_um"]);
    line.passed.reset();
    if (!line.most) return line;
    line.least = -*line.most;
    const bool is_in_doubt =
        is_from_earlier_release() && (was_not_measured("form") || !is_set(named("coverage")["passed"]));
    if (line.found && std::abs(*line.found) <= *line.most && is_in_doubt) line.found.reset();
    if (line.found) line.passed = std::abs(*line.found) <= *line.most;
    line.is_near_limit = line.is_near_limit && std::abs(line.found.value_or(0)) > worst - 1e-6;
    return line;
  }

 private:
  Json brief_;
  std::vector<Json> checks_;
};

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
                                                  {"whole_depth", "Whole depth"},
                                                  {"raised_metal", "Raised metal"},
                                                  {"missing_metal", "Missing metal"},
                                                  {"tip_path", "Metal in the path of the mate's tip"},
                                                  {"tooth_thickness", "Thickest tooth"},
                                                  {"datums", "Place of the datums"}};
  return all;
}

Characteristic characteristic_keyed(const std::vector<Characteristic>& lines, const std::string& key) {
  const auto line = std::ranges::find(lines, key, &Characteristic::key);
  return line == lines.end() ? Characteristic() : *line;
}

std::vector<Characteristic> characteristics_of(const InspectionRecord& inspection) {
  const StoredChecks checks(inspection);
  std::vector<Characteristic> lines;
  for (Characteristic line : all_characteristics()) {
    const std::optional<double> thickness = inspection.measures.thickness_error_um;
    if (line.key.starts_with("con")) {
      line = checks.flank(line);
    } else if (const Json check = checks.named(line.key); !check.is_null()) {
      line = as_checked(line, check);
    } else if (line.key == "thickness" && thickness) {
      line.found = *thickness * kMicron;  // the first release judged only the form
    } else {
      continue;
    }
    if (line.key == "tooth_form" && line.passed == true && checks.is_from_earlier_release() &&
        checks.was_not_measured("single_pitch")) {
      line.found.reset();
      line.passed.reset();
    }
    lines.push_back(std::move(line));
  }
  return lines;
}

Measures measures_shown(const InspectionRecord& inspection) {
  const StoredChecks checks(inspection);
  Measures measures = inspection.measures;
  if (checks.was_not_measured("form")) measures.largest_deviation_um = measures.rms_um = std::nullopt;
  if (checks.was_not_measured("thickness")) measures.thickness_error_um.reset();
  if (checks.was_not_measured("runout")) measures.runout_um.reset();
  return measures;
}

std::vector<std::string> not_measured_in(const std::vector<Characteristic>& lines) {
  std::vector<std::string> labels;
  for (const Characteristic& line : lines) {
    if (!line.found) labels.push_back(lower_case(line.label));
  }
  return labels;
}

}  // namespace cradle
