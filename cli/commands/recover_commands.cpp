
#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/recording.h"
#include "cli/user_wording.h"
#include "core/files.h"
#include "core/text.h"
#include "scans/large_pages.h"
#include "shop/jobs/studies/recover.h"

namespace cradle {
namespace {

std::vector<Option> recovery_options(bool only_of_scan) {
  std::vector<Option> options;
  for (const RecoveryValue& value : recovery_values()) {
    if (only_of_scan && value.group != RecoveryValue::Group::scan) continue;
    const char* shown =
        std::array{"TEXT", "N", "LENGTH", "ANGLE", ""}.at(static_cast<std::size_t>(value.kind));
    options.push_back(
        {option_for_key(value.key), value.choices.empty() ? shown : joined(value.choices, "|"), value.help});
  }
  return options;
}

/// Puts the option at fault before an error's message.
ExitCode naming_options(const std::function<ExitCode()>& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (std::ranges::count(recovery_values(), error.key(), &RecoveryValue::key) == 0 &&
        error.key() != "gear_scan")
      throw;
    throw InputError(error.diagnostic().under(option_for_key(error.key())));
  }
}

ExitCode run_recover(const Arguments& arguments) {
  output_format(arguments);
  const std::string job_path = arguments.text("--write-job").value();
  const ByMember<std::optional<std::string>> paths{arguments.text("--pinion-scan"),
                                                   arguments.text("--gear-scan")};
  const RecoveryOrder order =
      read_recovery_order(typed_by_key(arguments), {paths.pinion.has_value(), paths.gear.has_value()});
  use_job_units(order.request.units);
  const MachineChoice choice = chosen_machines(arguments);
  require_writable(job_path);
  ByMember<std::optional<ScanFile>> files;
  for (const Member member : kMembers) {
    if (paths[member]) files[member] = {*paths[member], FileBytes::open(*paths[member])};
  }
  Shop shop(database_if_any(arguments));
  prefer_large_heap_pages();
  const Proposal recovered = recover_job(shop, files, order, choice, ProgressLine().callback());
  write_file(job_path, recovered.job_text);
  write_report(arguments, recovered.sheet);
  print_warnings(recovered.warnings);
  print_failures(job_path, recovered.failures);
  return recovered.passed() ? kDone : kNotMet;
}

ExitCode run_mate(const Arguments& arguments) {
  const OpenJob open = load_job(arguments);
  const RecoveryOrder order = read_mate_order(typed_by_key(arguments), open.job.request.units);
  const std::string path = arguments.text("SCAN").value();
  Shop shop(database_if_any(arguments));
  return run_proposal(arguments, shop, open, [&] {
    return mate_to_gear(shop, open, {path, FileBytes::open(path)}, order, ProgressLine().callback());
  });
}

const CommandEntry kRecoverEntry(
    {"recover", "Make a job from the scan of an old gear, an old pinion or both",
     options_of({{{"--gear-scan", "SCAN", "In any pose, with its back face and bore"},
                  {"--pinion-scan", "SCAN", "In any pose, with its shoulder and journal"},
                  {"--write-job", "FILE", "The job to write", true}},
                 recovery_options(false),
                 machine_options(),
                 {database_option()},
                 output_options()}),
     [](const Arguments& arguments) { return naming_options([&] { return run_recover(arguments); }); }});

const CommandEntry kMateEntry(
    {"mate", "Fit a job's pinion to a scanned gear",
     options_of({job_options(),
                 {{"SCAN", "", "The gear's scan, with its back face and bore", true}},
                 recovery_options(true),
                 proposal_options(),
                 output_options()}),
     [](const Arguments& arguments) { return naming_options([&] { return run_mate(arguments); }); }});

}  // namespace
}  // namespace cradle
