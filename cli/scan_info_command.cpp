#include "cli/command.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "scans/scan.h"
#include "summaries/scan_report.h"

namespace cradle {
namespace {

ExitCode run_scan_info(const Arguments& arguments) {
  output_format(arguments);
  const Scan scan = read_scan(arguments.text("SCAN").value_or(""), ProgressLine().callback());
  write_report(arguments, scan_report(scan));
  return kDone;
}

const CommandEntry kScanInfoCommand(
    {"scan-info", "Say what a scan file holds",
     options_of({{{"SCAN", "", "An STL, PLY, ASC, XYZ, CSV or G3D file", true}}, output_options()}),
     run_scan_info});

}  // namespace
}  // namespace cradle
