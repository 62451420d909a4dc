#include "summaries/json/characteristics.h"

#include <algorithm>

#include "core/text.h"
#include "summaries/json/stored_inspection.h"

namespace cradle {
namespace {

Characteristic as_checked(Characteristic line, const StoredCheck& check) {
  line.is_size = !check.least && check.kind != PartCheckKind::tooth_thickness;
  line.least = line.is_size ? 0 : check.least;
  line.most = check.most;
  line.is_default_limit = check.is_default_limit;
  line.is_typed_limit = check.is_typed_limit;
  line.is_near_limit = check.is_near_limit;
  line.found = check.found;
  line.passed = check.passed;
  return line;
}

/// The check of form judges both flanks at once. This judges one flank's worst node against the same limit.
Characteristic form_of_flank(Characteristic line, Side side, const StoredChecks& stored) {
  if (const StoredCheck* form = stored.find(PartCheckKind::form)) line = as_checked(line, *form);
  const double worst_of_both = std::abs(line.found.value_or(0));
  line.is_size = false;
  line.found = stored.worst_nodes[side];
  line.most = stored.form_tolerance;
  line.passed.reset();
  if (!line.most) return line;
  line.least = -*line.most;
  if (line.found) line.passed = std::abs(*line.found) <= *line.most;
  line.is_near_limit = line.is_near_limit && std::abs(line.found.value_or(0)) > worst_of_both - 1e-6;
  return line;
}

}  // namespace

const std::vector<Characteristic>& all_characteristics() {
  static const std::vector<Characteristic> all = [] {
    using enum PartCheckKind;
    std::vector<Characteristic> lines{{"concave_form", "Form of the concave flank", form, Side::concave},
                                      {"convex_form", "Form of the convex flank", form, Side::convex}};
    // Exports have their columns in this order.
    for (const PartCheckKind kind :
         {tooth_form, thickness, single_pitch, cumulative_pitch, runout, root, fillet, face_cone, whole_depth,
          raised_metal, missing_metal, tip_path, tooth_thickness, datums}) {
      const PartCheckInfo& info = info_of(kind);
      lines.push_back(
          {std::string(info.key), std::string(kind == thickness ? "Tooth thickness" : info.title), kind});
    }
    return lines;
  }();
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
    if (line.side) {
      line = form_of_flank(line, *line.side, checks);
    } else if (const StoredCheck* check = checks.find(line.check)) {
      line = as_checked(line, *check);
    } else if (line.check == PartCheckKind::thickness && thickness) {
      line.found = *thickness * kMicron;  // the first release judged only the form
    } else {
      continue;
    }
    lines.push_back(std::move(line));
  }
  return lines;
}

Measures measures_shown(const InspectionRecord& inspection) {
  const StoredChecks checks(inspection);
  Measures measures = inspection.measures;
  if (checks.was_not_measured(PartCheckKind::form))
    measures.largest_deviation_um = measures.rms_um = std::nullopt;
  if (checks.was_not_measured(PartCheckKind::thickness)) measures.thickness_error_um.reset();
  if (checks.was_not_measured(PartCheckKind::runout)) measures.runout_um.reset();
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
