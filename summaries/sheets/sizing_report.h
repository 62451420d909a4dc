#pragma once

#include <string>
#include <vector>

#include "jobs/files/vehicle_file.h"
#include "summaries/render/report.h"

namespace cradle {

/// What a reader must know before trusting the size. The report prints these too.
std::vector<std::string> sizing_warnings(const VehicleFile& file, const Sizing& sizing);

Report sizing_report(const VehicleFile& file, const Sizing& sizing, Units units = Units::mm);

}  // namespace cradle
