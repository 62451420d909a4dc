#include "shop/parts/repeatability.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/least_squares.h"
#include "core/printing.h"
#include "core/text.h"
#include "core/words.h"
#include "db/inspections.h"
#include "records/characteristics.h"
#include "shop/admin/preferences.h"
#include "shop/stored/inspections.h"
#include "summaries/json/inspection_json.h"

namespace cradle {
namespace {

constexpr std::size_t kFewestScansToSave = 3;
/// Repeated scans share the scanner's calibration, so they cannot show that it is better than this.
constexpr Length kLeastSavedUncertainty = mm(kMicron);

/// The sample standard deviation of two values or more.
double standard_deviation(std::vector<double> values) {
  const double mean = mean_of(values);
  for (double& value : values) value -= mean;
  return root_mean_square(values) * std::sqrt(values.size() / (values.size() - 1.0));
}

/// The RMS over the nodes of the worse flank of each node's standard deviation.
Length repeatability_of_nodes(Shop& shop, const std::vector<InspectionRecord>& scans) {
  std::vector<Json> flanks;
  flanks.reserve(scans.size());
  for (const InspectionRecord& scan : scans) flanks.push_back(comparison_on_record(shop, scan)["flanks"]);
  double worse = 0;
  for (const Side side : kSides) {
    std::vector<std::vector<double>> nodes(kNodes);
    for (const Json& both : flanks) {
      const std::vector<Json> grid = both[name_of(side)]["grid"].items();
      for (std::size_t node = 0; node < std::min(grid.size(), nodes.size()); ++node) {
        if (!grid[node]["deviation_um"].is_null())
          nodes[node].push_back(grid[node]["deviation_um"].number() * kMicron);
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

}  // namespace

std::vector<InspectionRecord> scans_of_same_part(Shop& shop, const InspectionRecord& chosen) {
  const InspectedPart& part = chosen.part;
  const auto stage_of = [](const InspectedPart& one) { return one.stage.empty() ? "soft" : one.stage; };
  std::vector<InspectionRecord> scans = shop.use([&](Connection& database) {
    return inspections_of_serial(database, part.job, part.member, part.serial);
  });
  std::erase_if(scans, [&](const InspectionRecord& one) {
    if (one.part.revision != part.revision || folded(one.part.lot) != folded(part.lot) ||
        stage_of(one.part) != stage_of(part))
      return true;
    const Json kind = comparison_on_record(shop, one)["scan"]["kind"];
    return !kind.is_null() && kind.string() != "scan";
  });
  return scans;
}

Report repeatability_of(Shop& shop, const InspectionReference& one_scan, bool save) {
  const InspectionRecord chosen = load_inspection(shop, one_scan.job, one_scan.number);
  const std::vector<InspectionRecord> scans = scans_of_same_part(shop, chosen);
  if (scans.size() < 2) {
    throw InputError(
        fmt::format("Repeatability needs several scans of one part, and no two are on record for that of {}. "
                    "Put the part on the scanner "
                    "afresh for each, and inspect them with the same serial number, lot and stage.",
                    chosen.name()));
  }
  if (save && scans.size() < kFewestScansToSave)
    throw InputError(
        "Two scans are too few to give the scanner's uncertainty. Scan the part once more at least; ten "
        "times is usual.");

  const Length of_nodes = repeatability_of_nodes(shop, scans);
  ScannerUncertainty scanner{.rms = std::max(of_nodes, kLeastSavedUncertainty)};
  Table table{.heading = {with_fine_unit("Characteristic, "), "Tolerance", "Range", "Repeatability",
                          "Share of tolerance"}};
  Json lines = Json::array();
  for (const Characteristic& line : characteristics_of(scans.back())) {
    std::vector<double> values;
    for (const InspectionRecord& scan : scans) {
      const std::optional<double> found = characteristic_keyed(characteristics_of(scan), line.key).found;
      // A flank's worst node may be high in one scan and low in the next, and it is its size that is judged.
      if (found) values.push_back(line.key.starts_with("con") ? std::abs(*found) : *found);
    }
    const double tolerance = line.most.value_or(0) - line.least.value_or(0);
    if (tolerance <= 0) continue;
    Json entry = Json::object()
                     .set("name", line.key)
                     .set("scans", values.size())
                     .set("tolerance_um", micrometres_json(mm(tolerance)));
    if (values.size() < 2) {
      table.rows.push_back({line.label, fine_number(tolerance / kMicron), "", "not measured", ""});
      lines.add(entry.set("range_um", Json()).set("repeatability_um", Json()));
      continue;
    }
    const Length deviation = mm(standard_deviation(values));
    const Length range = mm(std::ranges::max(values) - std::ranges::min(values));
    Length& of_check = scanner.of_checks[line.key.starts_with("con") ? "form" : line.key];
    of_check = std::max(of_check, deviation);
    table.rows.push_back({line.label, fine_number(tolerance / kMicron), fine_number(in_um(range)),
                          fine_number(in_um(deviation)),
                          print_number(600 * in_mm(deviation) / tolerance, 0) + " %"});
    lines.add(
        entry.set("range_um", micrometres_json(range)).set("repeatability_um", micrometres_json(deviation)));
  }
  if (save) set_scanner_uncertainty(shop, scanner);

  std::vector<std::string> names;
  names.reserve(scans.size());
  for (const InspectionRecord& scan : scans) names.push_back(scan.name());
  const std::string outcome = fmt::format(
      "The nodes repeat within {:.1f} µm RMS. {} {:.1f} µm RMS, or a characteristic's own repeatability "
      "where that is more.",
      in_um(of_nodes),
      save ? "The scanner's uncertainty is now" : "If this is saved, the scanner's uncertainty will be",
      in_um(scanner.rms));
  return {.title = "Repeatability",
          .identity = {fmt::format("{} scans of {} {}", scans.size(), chosen.part.member, chosen.part.serial),
                       joined(names, ", ")},
          .pages = {{"Repeatability of the scanner",
                     {Note{outcome, true}, table,
                      Note{"A tolerance is the width between its limits. Repeatability is one standard "
                           "deviation, and its share is six of "
                           "those. Under 10 % is customary for a good gauge, and over 30 % for one that "
                           "cannot judge the "
                           "characteristic. Repeated scans do not show an error of calibration, which they "
                           "all share."}}}},
          .data = Json::object()
                      .set("inspections", names)
                      .set("nodes_um", micrometres_json(of_nodes))
                      .set("uncertainty_um", micrometres_json(scanner.rms))
                      .set("characteristics", lines)
                      .set("saved", save)};
}

}  // namespace cradle
