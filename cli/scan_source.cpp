#include "cli/scan_source.h"

#include "cli/progress.h"
#include "core/files.h"
#include "scans/large_pages.h"
#include "summaries/correction_report.h"
#include "summaries/inspection_report.h"

namespace cradle {

std::vector<Option> inspection_options() {
  return {{"SCAN", "", "An STL, PLY, ASC, XYZ, CSV or G3D file, in any pose", true},
          member_option(),
          {"--align", "datum|best-fit|none", "What the scan is laid on (default datum)"},
          {"--scan-units", "mm|inch|m", "The unit of the scan's coordinates (default mm)"},
          {"--tolerance", "LENGTH", "The most that a grid node may deviate (default 0.02 mm)"},
          {"--spray", "LENGTH", "The thickness of the matting spray, such as \"5 um\" (default none)"},
          {"--write-points", "FILE", "Write a PLY of the aligned points with their deviations"},
          {"--threads", "N", "Use at most this many cores (default all)"}};
}

Inspection inspect_as_asked(const Arguments& arguments, const LoadedJob& loaded) {
  const Units units = loaded.job.request.units;
  InspectionRequest request{arguments.text("SCAN").value_or(""), member_of(arguments)};
  CompareOptions& options = request.options;
  options.mode = arguments.read("--align", align_mode_named).value_or(options.mode);
  options.units = arguments.read("--scan-units", scan_units_named).value_or(options.units);
  options.tolerance = arguments.length("--tolerance", units).value_or(options.tolerance);
  options.spray = arguments.length("--spray", units).value_or(options.spray);
  std::optional<OutputFile> points;
  if (const auto path = arguments.text("--write-points")) points.emplace(*path);

  prefer_large_heap_pages();
  ProgressLine line;
  std::optional<Inspection> inspection;
  with_threads(static_cast<int>(arguments.whole("--threads", 1, 1024).value_or(0)), [&] {
    const Inspection& made =
        inspection.emplace(inspect_scan(loaded.job, loaded.machine, request, line.callback()));
    if (!points) return;
    write_deviation_cloud(
        made, [&](std::string_view bytes) { points->write(bytes); }, line.callback());
    points->commit();
  });
  return std::move(inspection).value();
}

Findings findings_of(const Job& job, const Inspection& inspection, const JobCorrection& correction) {
  return {inspection_report(job, inspection), correction_report(job, inspection, correction),
          correction.has_changes() ? job_text(correction.job) : ""};
}

}  // namespace cradle
