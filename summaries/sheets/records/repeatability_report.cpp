#include "summaries/sheets/records/repeatability_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/fitting/least_squares.h"
#include "core/text.h"
#include "summaries/json/characteristics.h"
#include "summaries/json/inspection_json.h"

namespace cradle {
namespace {

/// Repeated scans share the scanner's calibration, so they cannot show that it is better than this.
constexpr Length kLeastSavedUncertainty = mm(kMicron);

/// The sample standard deviation of two values or more.
double standard_deviation(std::vector<double> values) {
  const double mean = mean_of(values);
  for (double& value : values) value -= mean;
  return root_mean_square(values) * std::sqrt(values.size() / (values.size() - 1.0));
}

Length repeatability_of_nodes(const std::vector<NodeDeviations>& scans) {
  double worse = 0;
  for (const Side side : kSides) {
    std::vector<std::vector<double>> nodes(kNodes);
    for (const NodeDeviations& scan : scans) {
      for (std::size_t node = 0; node < std::min(scan[side].size(), nodes.size()); ++node) {
        if (const std::optional<Length>& deviation = scan[side][node])
          nodes[node].push_back(in_mm(*deviation));
      }
    }
    std::vector<double> deviations;
    for (const std::vector<double>& values : nodes) {
      if (values.size() > 1) deviations.push_back(standard_deviation(values));
    }
    if (!deviations.empty()) worse = std::max(worse, root_mean_square(deviations));
  }
  return mm(worse);
}

Row repeatability_row(const Repeatability::Line& line) {
  const std::string tolerance = fine_number(in_um(line.tolerance));
  if (!line.range || !line.deviation) return {line.label, tolerance, "", "not measured", ""};
  return {line.label, tolerance, fine_number(in_um(*line.range)), fine_number(in_um(*line.deviation)),
          print_number(600 * in_mm(*line.deviation) / in_mm(line.tolerance), 0) + " %"};
}

}  // namespace

Repeatability repeatability_from(const std::vector<InspectionRecord>& scans,
                                 const std::vector<NodeDeviations>& nodes) {
  Repeatability found{.of_nodes = repeatability_of_nodes(nodes)};
  found.scanner.rms = std::max(found.of_nodes, kLeastSavedUncertainty);
  std::vector<std::vector<Characteristic>> measured;
  measured.reserve(scans.size());
  for (const InspectionRecord& scan : scans) measured.push_back(characteristics_of(scan));
  for (const Characteristic& line : measured.back()) {
    const double tolerance = line.most.value_or(0) - line.least.value_or(0);
    if (tolerance <= 0) continue;
    std::vector<double> values;
    for (const std::vector<Characteristic>& of_scan : measured) {
      const std::optional<double> value = characteristic_keyed(of_scan, line.key).found;
      // A flank's worst node may be high in one scan and low in the next, and it is its size that is judged.
      if (value) values.push_back(line.check == PartCheckKind::form ? std::abs(*value) : *value);
    }
    Repeatability::Line& spread =
        found.lines.emplace_back(Repeatability::Line{line.key, line.label, values.size(), mm(tolerance)});
    if (values.size() < 2) continue;
    const Length deviation = mm(standard_deviation(values));
    spread.deviation = deviation;
    spread.range = mm(std::ranges::max(values) - std::ranges::min(values));
    Length& of_check = found.scanner.of_checks[line.check];
    of_check = std::max(of_check, deviation);
  }
  return found;
}

Report repeatability_report(const InspectedPart& part, const std::vector<InspectionRecord>& scans,
                            const Repeatability& found, bool saved) {
  Table table{.heading = {with_fine_unit("Characteristic, "), "Tolerance", "Range", "Repeatability",
                          "Share of tolerance"}};
  Json lines = Json::array();
  for (const Repeatability::Line& line : found.lines) {
    table.rows.push_back(repeatability_row(line));
    lines.add(Json::object()
                  .set("name", line.key)
                  .set("scans", line.scans)
                  .set("tolerance_um", micrometres_json(line.tolerance))
                  .set("range_um", micrometres_json(line.range))
                  .set("repeatability_um", micrometres_json(line.deviation)));
  }
  std::vector<std::string> names;
  names.reserve(scans.size());
  for (const InspectionRecord& scan : scans) names.push_back(scan.name());
  const std::string outcome = fmt::format(
      "The nodes repeat within {} RMS. {} {} RMS, or a characteristic's own repeatability where that is "
      "more.",
      fine_length(found.of_nodes, Units::mm),
      saved ? "The scanner's uncertainty is now" : "If this is saved, the scanner's uncertainty will be",
      fine_length(found.scanner.rms, Units::mm));
  const Note legend{
      "A tolerance is the width between its limits. Repeatability is one standard deviation, and its share "
      "is six standard deviations over the tolerance. By custom, a good gauge is under 10 %, and one over 30 "
      "% cannot judge the characteristic. Repeated scans do not show an error of calibration."};
  return {.title = "Repeatability",
          .identity = {fmt::format("{} scans of {} {}", scans.size(), part.member, part.serial),
                       joined(names, ", ")},
          .pages = {{"Repeatability of the scanner", {Note{outcome, true}, table, legend}}},
          .data = Json::object()
                      .set("inspections", names)
                      .set("nodes_um", micrometres_json(found.of_nodes))
                      .set("uncertainty_um", micrometres_json(found.scanner.rms))
                      .set("characteristics", lines)
                      .set("saved", saved)};
}

}  // namespace cradle
