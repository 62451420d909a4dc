#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/jobs/save.h"
#include "shop/jobs/studies/develop.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/job_development.h"

namespace cradle {
namespace {

std::vector<Option> development_options(Side side) {
  const std::string prefix = fmt::format("--{}", mesh_name(side));
  return {
      {prefix + "-v", "LENGTH", "The tester's V that centred the pattern; plus adds offset"},
      {prefix + "-h", "LENGTH", "Its H; plus withdraws the pinion"},
      {prefix + "-g", "LENGTH", "Its gear move; plus withdraws the gear (default: what keeps the backlash)"},
      {prefix + "-seen", "U/V",
       "Where the pattern's center is: 20/50 is 20 % from the toe and 50 % from the root"},
      {prefix + "-wanted", "U/V", "Where it should be (default: where the design has it)"},
      {prefix + "-pattern", "MOVE[=STEPS]",
       "Which way to move it: heel, toe, tip, root, longer, shorter, wider, narrower, bias-in or bias-out",
       false, true}};
}

DevelopmentRequest development_request(const Arguments& arguments, Side side, Units units) {
  const std::string prefix = fmt::format("--{}", mesh_name(side));
  const std::string pattern = prefix + "-pattern";
  const auto steps = arguments.read(
      pattern, [&](const std::string&) { return read_pattern_steps(joined(arguments.all(pattern), ";")); });
  return {arguments.length(prefix + "-v", units),
          arguments.length(prefix + "-h", units),
          arguments.length(prefix + "-g", units),
          steps.value_or(decltype(steps)::value_type()),
          arguments.read(prefix + "-seen", read_tooth_mark),
          arguments.read(prefix + "-wanted", read_tooth_mark)};
}

ExitCode run_develop(const Arguments& arguments) {
  output_format(arguments);
  const OpenJob loaded = load_job(arguments);
  Shop shop(database_if_any(arguments));
  if (arguments.has("--save")) require_revisable(shop, loaded, authorship_of(arguments));
  const Units units = loaded.job.request.units;
  const BySide<DevelopmentRequest> requests{development_request(arguments, Side::concave, units),
                                            development_request(arguments, Side::convex, units)};
  const auto locked = arguments.read("--lock", [&](const std::string&) {
    return read_setting_list(joined(arguments.all("--lock"), ","), Member::pinion, loaded.job.request.design);
  });
  const Proposal developed =
      develop(shop, loaded, requests, locked.value_or(std::vector<Setting>()), arguments.has("--target"));
  if (arguments.has("--write-job") && developed.failures.empty())
    write_file(*arguments.text("--write-job"), developed.job_text);
  write_report(arguments, marked(loaded, developed.sheet));
  if (arguments.has("--save") && developed.failures.empty())
    print_saved(save_proposal(shop, loaded, developed, authorship_of(arguments)));
  print_warnings(developed.warnings);
  print_failures(loaded.job.source.name, developed.failures);
  return developed.failures.empty() ? kDone : kNotMet;
}

const CommandEntry kDevelopEntry(
    {"develop", "Correct the pinion from a rolling tester's V and H, or move its pattern",
     options_of(
         {job_options(),
          development_options(Side::concave),
          development_options(Side::convex),
          {{"--lock", "SETTING", "Leave this dial as it is", false, true},
           {"--target", "",
            "Another pattern is wanted: judge later parts against the new flank (default: a correction)"}},
          proposal_options(),
          output_options()}),
     run_develop});

}  // namespace
}  // namespace cradle
