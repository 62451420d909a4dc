#include "shop/machines/confirm_machine.h"

#include "core/error.h"
#include "core/words.h"
#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/origins.h"
#include "shop/opening/machine_assignment.h"
#include "shop/stored/find_jobs.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<> kSummaryNotFromPaper{"summary-not-from-paper",
                                     "Cradle calculated or recovered these settings, so they only repeat "
                                     "what it takes the machine's conventions to be.",
                                     "Give a summary that was typed from the old paper."};

/// Settings that Cradle calculated or recovered only repeat the conventions that it assumed, so they are left
/// out. Settings of unknown origin count only if the user has named the sheet.
Job with_typed_settings_only(Job job, bool is_named) {
  for (const CutInfo& cut : finishing_cuts(job.request.design)) {
    SetupRequest& setup = job.request.setup(cut.kind);
    Setup given = Setup(setup.typed).set(is_named ? setup.of_unknown_origin : Setup());
    setup.held = setup.held.cutter().set(given);
  }
  return job;
}

Job typed_in(const Revision& first) {
  Job job = read_job(first.job_text, first.name());
  if (!first.uses.is_version_1) return job;
  for (auto& [key, read] : job.origins)
    read.origin = read.origin == Origin::typed ? Origin::not_known : read.origin;
  note_typed_settings(job);
  return job;
}

}  // namespace

Job first_typed(Shop& shop, std::int64_t job) {
  return typed_in(load_revision(shop, {.job = job, .revision = 1}));
}

std::vector<Job> old_summaries_for(Shop& shop, const NamedMachine& machine) {
  std::vector<Job> jobs;
  if (!shop.has_database()) return jobs;
  const std::string id = identified(shop, machine).id;
  for (const Listing& listing : find_jobs(shop, {.descending = false, .limit = kMostJobsAPage}).jobs) {
    const Revision first = load_revision(shop, {.job = listing.id, .revision = 1});
    if (first.job_text.find("settings") == std::string::npos) continue;
    try {
      Job job = with_typed_settings_only(typed_in(first), false);
      const Machines machines = machines_of(first);
      bool gives_some = false;
      for (const Member member : kMembers) {
        // The machine may have been renamed since.
        const bool is_here = machines[member].id == id;
        job.machine_names[member] = is_here ? machine.name : machines_now(shop, first)[member].name;
        gives_some = gives_some || (is_here && job.request.holds_settings(member));
      }
      if (gives_some) jobs.push_back(std::move(job));
    } catch (const InputError&) {
      continue;  // an earlier release took a value that is refused today
    }
  }
  return jobs;
}

ConfirmedMachine confirm_machine(const NamedMachine& machine, const std::vector<Job>& jobs,
                                 const MachineLookup& lookup) {
  std::vector<OldSummary> summaries;
  for (const Job& job : jobs) {
    const Request request = with_typed_settings_only(job, true).request;
    if (job.request.holds_settings() && !request.holds_settings()) {
      throw InputError(kSummaryNotFromPaper().at(job.source.name));
    }
    OldSummary& summary = summaries.emplace_back(OldSummary{.name = job.source.name, .request = request});
    for (const Member member : kMembers) {
      const std::string& name = job.machine_names[member];
      if (name.empty() || folded(name) == folded(machine.name)) continue;
      const NamedMachine named = job.source.locating([&] { return lookup(name); });
      if (folded(named.name) != folded(machine.name)) summary.elsewhere[member] = machine_of(named);
    }
  }
  ConfirmedMachine confirmed{confirm_conventions(machine_of(machine), summaries), machine};
  confirmed.machine.text = with_confirmed_table(machine.text, confirmed.confirmation.machine);
  machine_of(confirmed.machine);  // never hand back a file that cannot be read
  return confirmed;
}

}  // namespace cradle
