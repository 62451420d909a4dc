#include "cli/recording.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "shop/jobs/save.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

const Message<Diagnostic> kRevisionFailsToday{"revision-fails-today", "not verified by today's checks. {}",
                                              "Revise the job."};
const Message<Text, Diagnostic, Count> kLatestRevisionOutOfDate{
    "latest-revision-out-of-date", "{} is OUT OF DATE. {}",
    "Make the new revision with cradle job refresh @{2}."};
const Message<Text, Diagnostic, Count, Count> kEarlierRevisionOutOfDate{
    "earlier-revision-out-of-date", "{} is OUT OF DATE. {}", "The latest revision is @{2}.{3}."};
const Message<> kNothingToSave{"nothing-to-save", "There is nothing to save."};

Option save_option() { return {"--save", "", "Save the new settings as the stored job's next revision"}; }

}  // namespace

std::vector<Option> recording_options() {
  return {{"--record", "", "Keep the inspection in the stored job's history"},
          {"--serial", "TEXT", "The part's serial number; implies --record"},
          {"--lot", "TEXT", "Its lot; implies --record"},
          {"--cut-on", "NAME", "The machine that cut it (default: the revision's); implies --record"},
          author_option()};
}

std::vector<Option> revising_options() {
  return {save_option(), reason_option(), tester_option(), author_option()};
}

std::vector<Option> correcting_options() {
  return options_of({{save_option(), reason_option(), tester_option()}, recording_options()});
}

std::optional<PartLabel> label_of(const Arguments& arguments, const std::string& scan_path) {
  if (!arguments.has("--record") && !arguments.has("--serial") && !arguments.has("--cut-on") &&
      !arguments.has("--lot") && !arguments.has("--save"))
    return std::nullopt;
  return PartLabel{.serial = arguments.text("--serial").value_or(""),
                   .machine = arguments.text("--cut-on").value_or(""),
                   .scan_name = std::filesystem::path(scan_path).filename(),
                   .author = authorship_of(arguments).author,
                   .lot = arguments.text("--lot").value_or("")};
}

void print_saved(const Revision& revision) {
  fmt::print(stderr, "Saved as {}{}\n", revision.name(),
             revision.is_verified_today() ? "" : ", NOT VERIFIED");
  print_objections(revision);
}

void print_objections(const Revision& revision) {
  if (!revision.fails_today.empty())
    print_message(kRevisionFailsToday(in_one(failure_diagnostics(revision.fails_today))).at(revision.name()));
  if (revision.out_of_date.empty()) return;
  const Listing& job = revision.job;
  const Diagnostic reasons = in_one(revision.out_of_date);
  print_message(revision.number == job.revision
                    ? kLatestRevisionOutOfDate(revision.name(), reasons, job.id)
                    : kEarlierRevisionOutOfDate(revision.name(), reasons, job.id, job.revision));
}

Option freeing_option() {
  return {"--free", "SETTING", "Let this change too: cutter, ratio, or one setting of the cutter", false,
          true};
}

std::vector<Option> proposal_options() {
  return options_of({{{"--write-job", "FILE", "Write the job with the new settings"}}, revising_options()});
}

ExitCode run_proposal(const Arguments& arguments, Shop& shop, const OpenJob& open,
                      const std::function<Proposal()>& propose) {
  output_format(arguments);
  const std::optional<std::string> job_path = arguments.text("--write-job");
  if (job_path) require_writable(*job_path);
  if (arguments.has("--save")) require_revisable(shop, open, authorship_of(arguments));
  Proposal proposal = propose();
  if (job_path && !proposal.job_text.empty()) {
    require_tester_kept(proposal.undoes_tester, authorship_of(arguments));
    write_file(*job_path, proposal.job_text);
  }
  if (arguments.has("--save") && !proposal.job_text.empty()) {
    const Revision saved = save_proposal(shop, open, proposal, authorship_of(arguments));
    print_saved(saved);
    proposal.sheet = stamped(std::move(proposal.sheet), saved);
    proposal.sheet.data.set("saved_revision", saved.number);
  } else {
    if (proposal.job_text.empty() && (job_path || arguments.has("--save"))) print_message(kNothingToSave());
    if (open.stored) proposal.sheet = stamped_as_proposal(std::move(proposal.sheet), *open.stored);
  }
  write_report(arguments, proposal.sheet);
  print_warnings(proposal.warnings);
  print_failures(open.job.source.name, proposal.failures);
  return proposal.passed() ? kDone : kNotMet;
}

}  // namespace cradle
