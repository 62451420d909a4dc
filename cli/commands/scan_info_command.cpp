#include "cli/command.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "scans/formats/scan.h"
#include "summaries/sheets/inspection/scan_report.h"

namespace cradle {
namespace {

ExitCode run_scan_info(const Arguments& arguments) {
  output_format(arguments);
  const Scan scan =
      read_scan(arguments.text("SCAN").value_or(""),
                ReadOptions{.columns = arguments.text("--columns").value_or("")}, ProgressLine().callback());
  print_warnings(scan.warnings);
  write_report(arguments, scan_report(scan));
  return kDone;
}

const CommandEntry kScanInfoCommand(
    {"scan-info", "Say what a scan file holds",
     options_of({{{"SCAN", "", "An STL, PLY, OBJ, G3D, ASC, XYZ or CSV file, which may be gzipped or zipped",
                   true},
                  {"--columns", "X,Y,Z", "A table's columns of measured x, y and z, by number or heading"}},
                 output_options()}),
     run_scan_info});

}  // namespace
}  // namespace cradle
