#include "jobs/inspection.h"

#include <fmt/core.h>

#include "core/files.h"
#include "scans/measurement/deviation_cloud.h"
#include "scans/measurement/deviation_table.h"

namespace cradle {
namespace {

ScanUnits units_of_scan(const InspectionRequest& request, const Scan& scan) {
  return request.units.value_or(scan.stated_unit.empty() ? ScanUnits::mm
                                                         : scan_units_named(scan.stated_unit));
}

void warn_of_design(const Summary& summary, Comparison& comparison) {
  for (const Check& check : summary.verification.checks) {
    if (check.passed) continue;
    comparison.warnings.push_back(
        fmt::format("The job's own summary is not verified. {}: {}", check.name, check.detail));
  }
}

}  // namespace

Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form) {
  Tolerances tolerances = job.tolerances_of(member);
  if (form) tolerances.form = form;
  return tolerances;
}

Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress) {
  std::optional<Summary> summary;
  std::optional<FlankMap> map;
  Scan scan{.name = request.reading.name.empty() ? request.scan_path : request.reading.name};
  FileBytes file;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0) {
      map.emplace(summary.emplace(summary_of_job()).set[request.member]);
    } else if (!request.deviations) {
      file = FileBytes::open(request.scan_path);
      scan = read_scan(file, {.name = scan.name, .columns = request.reading.columns}, progress);
    }
  });
  Inspection inspection{.summary = std::move(summary).value(), .scan = std::move(scan), .file = file};
  const GearSet& set = inspection.summary.set;
  const CompareOptions options{{.mode = request.mode,
                                .units = units_of_scan(request, inspection.scan),
                                .mounting_distance = job.body(request.member).mounting_distance,
                                .spray = request.spray,
                                .job_units = job.request.units},
                               tolerances_with(job, request.member, request.tolerance)};
  if (request.deviations) {
    const auto text =
        std::make_shared<const std::string>(read_file(request.scan_path, kMostDeviationTableBytes));
    inspection.file = FileBytes(*text, text);
    const DeviationTable table =
        read_deviation_table(*text, inspection.scan.name, set.blank[request.member].teeth);
    inspection.scan.format = ScanFormat::asc;
    inspection.scan.columns = table.columns;
    inspection.comparison = compare_deviations(table, set, map.value(), options);
  } else {
    inspection.comparison = while_unchanged(
        file, [&] { return compare_scan(inspection.scan, set, map.value(), options, progress); });
  }
  warn_of_design(inspection.summary, inspection.comparison);
  return inspection;
}

void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress) {
  const FlankMap map(inspection.summary.set[inspection.comparison.member]);
  write_deviation_cloud(inspection.scan, map, inspection.comparison, sink, progress);
  inspection.file.require_unchanged();
}

}  // namespace cradle
