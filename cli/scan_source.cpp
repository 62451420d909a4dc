#include "cli/scan_source.h"

#include "cli/progress.h"
#include "core/files.h"
#include "jobs/files/typed_tolerance.h"
#include "scans/large_pages.h"
#include "summaries/sheets/inspection/correction_report.h"
#include "summaries/sheets/inspection/inspection_report.h"

namespace cradle {

std::vector<Option> inspection_options() {
  return {{"SCAN", "",
           "A scan in any pose, or probed points: STL, PLY, OBJ, G3D or a table, plain or compressed"},
          member_option(),
          {"--deviations", "FILE", "In place of a scan: a CSV of flank, column, row and deviation_um"},
          {"--align", "datum|best-fit|none", "What the scan is laid on (default datum)"},
          {"--scan-units", "mm|inch|m|cm|um", "The unit of the scan's coordinates (default mm)"},
          {"--columns", "X,Y,Z", "A table's measured columns, by number or heading (default: found)"},
          {"--tolerance", "LENGTH", "The most that a grid node may deviate (default: the job's, or 0.02 mm)"},
          {"--spray", "LENGTH", "The thickness of the matting spray, such as \"5 um\" (default none)"},
          {"--write-points", "FILE", "Write a PLY of the aligned points with their deviations"},
          {"--threads", "N", "Use at most this many cores (default all)"}};
}

std::string measurement_path(const Arguments& arguments) {
  const std::optional<std::string> deviations = arguments.text("--deviations");
  if (!deviations) {
    if (!arguments.has("SCAN")) throw InputError("SCAN is required, or --deviations FILE in its place.");
    return arguments.text("SCAN").value_or("");
  }
  for (const std::string option : {"SCAN", "--scan-units", "--columns", "--spray", "--write-points"}) {
    if (arguments.has(option))
      throw InputError(option + " is for a scan, and cannot go with --deviations. Leave one of them out.");
  }
  return *deviations;
}

Inspection inspect_as_asked(const Arguments& arguments, const LoadedJob& loaded) {
  const Units units = loaded.job.request.units;
  const InspectionRequest request{
      .scan_path = measurement_path(arguments),
      .member = member_of(arguments),
      .deviations = arguments.has("--deviations"),
      .mode = arguments.read("--align", align_mode_named).value_or(AlignMode::datum),
      .units = arguments.read("--scan-units", scan_units_named),
      .tolerance = arguments.read("--tolerance",
                                  [&](const std::string& typed) { return read_tolerance(typed, units); }),
      .spray = arguments.length("--spray", units).value_or(mm(0)),
      .reading = {.columns = arguments.text("--columns").value_or("")}};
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
