#pragma once

#include "scans/formats/scan.h"
#include "summaries/render/report.h"

namespace cradle {

/// Says what a scan file holds: its format, counts, columns and bounds.
Report scan_report(const Scan& scan);

}  // namespace cradle
