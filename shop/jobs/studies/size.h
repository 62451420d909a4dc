#pragma once

#include <string>
#include <vector>

#include "jobs/files/vehicle_file.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// The smallest axle set that a vehicle allows.
struct SizedAxle {
  VehicleFile vehicle;
  Sizing sizing;
  Report sheet;
  std::vector<std::string> warnings;
  /// Of the sheet and of the job file.
  Units units = Units::mm;

  /// A job file for the size in round numbers, if that is asked for and there is one, or else for the least.
  [[nodiscard]] std::string job_file(bool rounded) const;
};

SizedAxle size_for(Shop& shop, const VehicleFile& vehicle, Units units = Units::mm);

}  // namespace cradle
