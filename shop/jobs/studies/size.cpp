#include "shop/jobs/studies/size.h"

#include "core/error.h"
#include "jobs/files/job_file.h"
#include "summaries/sheets/sizing_report.h"

namespace cradle {

std::string SizedAxle::job_file(bool rounded) const {
  Job job = job_for_size(vehicle, (rounded ? sizing.rounded.value_or(sizing.best) : sizing.best).size);
  job.request.units = units;
  return job_text(job);
}

SizedAxle size_for(Shop& shop, const VehicleFile& vehicle, Units units) {
  const Sizing sizing =
      shop.calculate([&] { return with_job_units(units, [&] { return size_axle(vehicle); }); });
  return {.vehicle = vehicle,
          .sizing = sizing,
          .sheet = sizing_report(vehicle, sizing, units),
          .warnings = in_units(sizing_warnings(vehicle, sizing), units),
          .units = units};
}

}  // namespace cradle
