#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "shop/jobs/studies/size.h"

namespace cradle {
namespace {

const Message<> kRoundedWithoutWriteJob{"rounded-without-write-job",
                                        "--rounded chooses the size that --write-job writes.",
                                        "Add --write-job FILE."};
const Message<> kRoundedOptionHasNoSize{"rounded-option-has-no-size",
                                        "--rounded: no size in round numbers keeps the bounds.",
                                        "Leave the option out."};

ExitCode run_size(const Arguments& arguments) {
  // A slip in the options must stop the command before it writes a job.
  output_format(arguments);
  if (arguments.has("--rounded") && !arguments.has("--write-job"))
    throw InputError(kRoundedWithoutWriteJob());
  Shop shop(database_if_any(arguments));
  VehicleFile file = read_vehicle_file(*arguments.text("VEHICLE"));
  if (arguments.has("--iso")) file.vehicle.is_rated_by_iso = true;
  SizedAxle sized = size_for(shop, file, list_units(arguments));
  // Only the sheet follows the shop's units. The job file is the same in every shop.
  sized.units = Units::mm;
  if (arguments.has("--rounded") && !sized.sizing.rounded) throw InputError(kRoundedOptionHasNoSize());
  if (const auto path = arguments.text("--write-job"))
    write_file(*path, sized.job_file(arguments.has("--rounded")));
  write_report(arguments, sized.sheet);
  print_warnings(sized.warnings);
  return kDone;
}

const CommandEntry kSizeEntry(
    {"size", "Find the smallest axle set that a vehicle allows",
     options_of({{{"VEHICLE", "", "A vehicle file, such as examples/vehicle-4x4.toml", true},
                  {"--iso", "", "Find the stresses after ISO 10300, in place of J and Jw"},
                  {"--write-job", "FILE", "Write a job for the size found"},
                  {"--rounded", "", "Write the rounded size in place of the least"}},
                 output_options()}),
     run_size});

}  // namespace
}  // namespace cradle
