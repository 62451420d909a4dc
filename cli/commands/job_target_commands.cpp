#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/recording.h"
#include "core/text.h"
#include "shop/jobs/studies/change_target.h"

namespace cradle {
namespace {

const Message<> kMasterOptionMissing{"master-option-missing",
                                     "Give --inspection N to adopt a master, or --remove with its member."};

ExitCode run_job_master(const Arguments& arguments) {
  if (arguments.has("--inspection") == arguments.has("--remove")) throw InputError(kMasterOptionMissing());
  Shop shop(database_path(arguments));
  const OpenJob open = load_stored_job(arguments, shop);
  const auto inspection = arguments.read("--inspection", [&](const std::string& typed) {
    return read_inspection_reference(typed, reference_of(arguments).job);
  });
  return run_proposal(arguments, shop, open, [&] {
    return inspection ? adopt_master(shop, open, *inspection, arguments.has("--sample"),
                                     joined(arguments.all("--free"), ","))
                      : remove_from_target(shop, open, arguments.read("--remove", member_named).value(),
                                           &Target::master);
  });
}

ExitCode run_job_heat_treatment(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const OpenJob open = load_stored_job(arguments, shop);
  return run_proposal(arguments, shop, open, [&] {
    return arguments.has("--remove")
               ? remove_from_target(shop, open, member_of(arguments), &Target::heat_treatment)
               : learn_heat_treatment(shop, open, member_of(arguments), arguments.text("--lot").value_or(""),
                                      joined(arguments.all("--free"), ","));
  });
}

ExitCode run_job_withdraw(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const OpenJob open = load_stored_job(arguments, shop);
  return run_proposal(arguments, shop, open,
                      [&] { return withdraw_corrections(shop, open, member_of(arguments)); });
}

const CommandEntry kJobWithdraw({"job withdraw",
                                 "Take a member's own corrections on its machine out of force",
                                 options_of({{reference_option(), member_option(), database_option()},
                                             revising_options(),
                                             output_options()}),
                                 run_job_withdraw});
const CommandEntry kJobMaster(
    {"job master", "Adopt an inspected part as the one that later parts are judged against",
     options_of({{reference_option(),
                  {"--inspection", "N", "Its inspection, or @12/3 for one of another job"},
                  {"--sample", "", "It was not cut with this job's dials, so move them toward it"},
                  freeing_option(),
                  {"--remove", "pinion|gear", "Go back to the design for this member"},
                  database_option()},
                 proposal_options(),
                 output_options()}),
     run_job_master});
const CommandEntry kJobHeatTreatment(
    {"job heat-treatment", "Learn the change from parts inspected soft and hard, and give the soft dials",
     options_of({{reference_option(),
                  member_option(),
                  {"--lot", "TEXT", "Only the parts of this lot"},
                  freeing_option(),
                  {"--remove", "", "Allow for no change"},
                  database_option()},
                 proposal_options(),
                 output_options()}),
     run_job_heat_treatment});

}  // namespace
}  // namespace cradle
