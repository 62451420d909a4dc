#include "jobs/inspection.h"

#include <fmt/core.h>

#include "scans/deviation_cloud.h"

namespace cradle {
namespace {

void warn_of_design(const Summary& summary, Comparison& comparison) {
  for (const Check& check : summary.verification.checks) {
    if (check.passed) continue;
    comparison.warnings.push_back(
        fmt::format("The job's own summary is not verified. {}: {}", check.name, check.detail));
  }
}

}  // namespace

Inspection inspect_scan(const Job& job, const Machine& machine, const InspectionRequest& request,
                        const Progress& progress) {
  std::optional<Summary> summary;
  std::optional<FlankMap> map;
  Scan scan;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0) {
      map.emplace(summary.emplace(summarize(job, machine, Cuts::finishing)).set[request.member]);
    } else {
      scan = read_scan(request.scan_path, progress, request.scan_name);
    }
  });
  Inspection inspection{std::move(summary).value(), std::move(scan)};
  CompareOptions options = request.options;
  options.mounting_distance = job.body(request.member).mounting_distance;
  inspection.comparison =
      compare_scan(inspection.scan, inspection.summary.set, map.value(), options, progress);
  warn_of_design(inspection.summary, inspection.comparison);
  return inspection;
}

void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress) {
  const FlankMap map(inspection.summary.set[inspection.comparison.member]);
  write_deviation_cloud(inspection.scan, map, inspection.comparison, sink, progress);
}

}  // namespace cradle
