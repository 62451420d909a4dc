
#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "jobs/values/typed_quantity.h"
#include "shop/jobs/studies/crown.h"
#include "shop/jobs/studies/rate.h"

namespace cradle {
namespace {

ExitCode run_rate(const Arguments& arguments) {
  output_format(arguments);
  const OpenJob loaded = load_job(arguments);
  Shop shop(database_if_any(arguments));
  const RatingOutcome outcome = rate(
      shop, loaded, {.torque = torque_of(arguments, loaded.job), .rpm = arguments.read("--rpm", read_rpm)});
  write_report(arguments, outcome.sheet);
  print_warnings(outcome.rated.warnings);
  for (const Diagnostic& failure : outcome.rated.failures) print_message(failure.at(loaded.job.source.name));
  const ExitCode verified = report_failed_fit(loaded.job, outcome.summary);
  return outcome.rated.failures.empty() ? verified : kNotMet;
}

ExitCode run_crown(const Arguments& arguments) {
  const OpenJob loaded = load_job(arguments);
  const auto size = [&](const char* option) {
    return arguments.read(
        option, [&](const std::string& typed) { return read_error_size(typed, loaded.job.request.units); });
  };
  const TypedLoad load{
      .torque = torque_of(arguments, loaded.job),
      .crowning = {.offset_error = size("--offset-error"),
                   .pinion_axial_error = size("--pinion-axial-error"),
                   .gear_axial_error = size("--gear-axial-error"),
                   .shaft_angle_error = arguments.read("--shaft-angle-error", read_angle_size),
                   .motion_error_urad = arguments.read("--motion-error", read_motion_limit)}};
  Shop shop(database_if_any(arguments));
  return run_proposal(arguments, shop, loaded, [&] { return crown(shop, loaded, load); });
}

const CommandEntry kRateEntry({"rate", "Rate the teeth for pitting and bending, after ISO 10300",
                               options_of({job_options(),
                                           {torque_option(),
                                            {"--rpm", "NUMBER", "The pinion's speed (default: the job's)"}},
                                           output_options()}),
                               run_rate});

const CommandEntry kCrownEntry(
    {"crown", "Propose the pinion's crowning for a load, clear of the edges",
     options_of({job_options(),
                 {torque_option(),
                  {"--offset-error", "LENGTH", "Either way (default: the job's, or 0.01 of the module)"},
                  {"--pinion-axial-error", "LENGTH", "Either way, with the default of --offset-error"},
                  {"--gear-axial-error", "LENGTH", "Either way, with the default of --offset-error"},
                  {"--shaft-angle-error", "ANGLE", "Either way (default: the job's, or 0)"},
                  {"--motion-error", "URAD", "The most at the lightest load (default: the job's, or 150)"}},
                 proposal_options(),
                 output_options()}),
     run_crown});

}  // namespace
}  // namespace cradle
