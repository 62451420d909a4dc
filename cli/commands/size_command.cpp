#include "cli/output.h"
#include "core/files.h"
#include "summaries/sheets/sizing_report.h"

namespace cradle {
namespace {

void write_sized_job(const Arguments& arguments, const VehicleFile& file, const Sizing& sizing) {
  if (arguments.has("--rounded") && !sizing.rounded)
    throw InputError("--rounded: no size in round numbers keeps the bounds. Leave the option out.");
  write_file(*arguments.text("--write-job"),
             job_text(job_for_size(file, (arguments.has("--rounded") ? *sizing.rounded : sizing.best).size)));
}

ExitCode run_size(const Arguments& arguments) {
  // A slip in the options must stop the command before it writes a job.
  output_format(arguments);
  if (arguments.has("--rounded") && !arguments.has("--write-job"))
    throw InputError("--rounded chooses the size that --write-job writes. Add --write-job FILE.");
  const VehicleFile file = read_vehicle_file(*arguments.text("VEHICLE"));
  const Sizing sizing = size_axle(file);
  if (arguments.has("--write-job")) write_sized_job(arguments, file, sizing);
  write_report(arguments, sizing_report(file, sizing));
  print_warnings(sizing_warnings(file, sizing));
  return kDone;
}

const CommandEntry kSizeEntry(
    {"size", "Find the smallest axle set that a vehicle allows",
     options_of({{{"VEHICLE", "", "A vehicle file, such as examples/vehicle-4x4.toml", true},
                  {"--write-job", "FILE", "Write a job for the size found"},
                  {"--rounded", "", "Write the rounded size in place of the least"}},
                 output_options()}),
     run_size});

}  // namespace
}  // namespace cradle
