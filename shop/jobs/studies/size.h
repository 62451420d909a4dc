#pragma once

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/files/vehicle_file.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// The smallest axle set that a vehicle allows.
struct SizedAxle {
  VehicleFile vehicle;
  Sizing sizing;
  Report sheet;
  Diagnostics warnings;
  /// The units of the sheet and of the job file.
  Units units = Units::mm;

  /// Returns a job file for the smallest size. With `rounded` it is for the size in round numbers, if there
  /// is one.
  [[nodiscard]] std::string job_file(bool rounded) const;
};

SizedAxle size_for(Shop& shop, const VehicleFile& vehicle, Units units = Units::mm);

}  // namespace cradle
