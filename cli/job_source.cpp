#include "cli/job_source.h"

#include "cli/database_option.h"
#include "cli/output.h"
#include "cli/user_wording.h"
#include "jobs/files/job_file.h"
#include "jobs/values/typed_quantity.h"
#include "shop/jobs/studies/solids.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Count, Count, Count> kLatestRevisionIsDraft{
    "latest-revision-is-draft", "@{0} is revision {1}, a draft. The released one is @{0}.{2}."};

}  // namespace

std::vector<Option> job_options() {
  return options_of({{{"JOB", "", "A job file, or a stored job: @12, or @12.3 for its revision 3", true}},
                     machine_options(),
                     {database_option()}});
}

OpenJob load_job(const Arguments& arguments, bool warns_of_draft) {
  const std::string name = *arguments.text("JOB");
  const MachineChoice choice = chosen_machines(arguments);
  if (!is_stored_job(name)) {
    Shop shop(database_if_any(arguments));
    const Job job = read_job_file(name);
    use_job_units(job.request.units);
    PlacedJob placed = place_job(shop, job, choice, machines_beside(arguments, name));
    print_warnings(placed.notices);
    print_warnings(placed.warnings());
    return {.job = std::move(placed.job), .machines = std::move(placed.machines)};
  }
  Shop shop(database_path(arguments));
  OpenJob open = open_stored_job(shop, read_job_reference(name), choice);
  use_job_units(open.job.request.units);
  print_warnings(open.warnings);
  if (warns_of_draft && open.stored) print_warnings(draft_warning(*open.stored, read_job_reference(name)));
  return open;
}

OpenJob load_stored_job(const Arguments& arguments, Shop& shop) {
  OpenJob open = open_stored_job(shop, reference_of(arguments));
  use_job_units(open.job.request.units);
  return open;
}

Revision load_named_revision(const Arguments& arguments, Shop& shop) {
  Revision revision = load_revision(shop, reference_of(arguments));
  use_job_units(units_of(revision));
  return revision;
}

Diagnostics draft_warning(const Revision& revision, const JobReference& asked) {
  const std::int64_t released = revision.job.released_revision.value_or(revision.number);
  if (asked.revision || released == revision.number) return {};
  return {kLatestRevisionIsDraft(asked.job, revision.number, released)};
}

std::vector<Option> target_options() {
  return {{"--stage", "soft|hard", "Use the target of a soft part, or of a finished one (default)"},
          {"--design", "", "The design's flanks, even where the target is another"}};
}

Diagnostics shape_as_asked(const Arguments& arguments, Summary& summary, const std::vector<Member>& members) {
  const Stage stage = arguments.read("--stage", stage_named).value_or(Stage::hard);
  return arguments.has("--design") ? Diagnostics() : shape_to_targets(summary, members, stage);
}

Option member_option() { return {"--member", "pinion|gear", "Which member", true}; }

Member member_of(const Arguments& arguments) { return *arguments.read("--member", member_named); }

Option torque_option() {
  return {"--torque", "TORQUE",
          "The pinion's torque, such as \"250 N m\" or \"180 lbf ft\". A bare one is in N m, or lbf in for "
          "an inch job"};
}

std::optional<double> torque_of(const Arguments& arguments, const Job& job) {
  return arguments.read("--torque",
                        [&](const std::string& typed) { return read_torque(typed, job.request.units); });
}

ExitCode report_failed_checks(const Job& job, const Summary& summary) {
  print_failures(job.source.name, summary.verification.failures());
  return summary.verification.passed() ? kDone : kNotMet;
}

ExitCode report_failed_fit(const Job& job, const Summary& summary) {
  const ExitCode verified = report_failed_checks(job, summary);
  return job.request.holds_settings() && job.request.moved.empty() ? kDone : verified;
}

}  // namespace cradle
