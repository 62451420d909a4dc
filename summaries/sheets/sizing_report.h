#pragma once

// The sheet for the smallest axle set that a vehicle allows.

#include "jobs/files/vehicle_file.h"
#include "summaries/render/report.h"

namespace cradle {

/// Says what a reader must know before trusting the size. The report prints these too.
Diagnostics sizing_warnings(const VehicleFile& file, const Sizing& sizing);

Report sizing_report(const VehicleFile& file, const Sizing& sizing, Units units = Units::mm);

}  // namespace cradle
