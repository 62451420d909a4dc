#include "shop/size.h"

#include "summaries/sheets/sizing_report.h"

namespace cradle {

std::string SizedAxle::job_file(bool rounded) const {
  return job_text(job_for_size(vehicle, (rounded ? sizing.rounded.value_or(sizing.best) : sizing.best).size));
}

SizedAxle size_for(Shop& shop, const VehicleFile& vehicle) {
  const Sizing sizing = shop.calculate([&] { return size_axle(vehicle); });
  return {.vehicle = vehicle,
          .sizing = sizing,
          .sheet = sizing_report(vehicle, sizing),
          .warnings = sizing_warnings(vehicle, sizing)};
}

}  // namespace cradle
