#include "shop/upkeep/confirm_machine.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/words.h"
#include "jobs/files/machine_file.h"
#include "shop/find.h"
#include "shop/reprint.h"
#include "shop/upkeep/machines.h"

namespace cradle {

Job first_typed(Shop& shop, std::int64_t job) {
  const Revision first = load_revision(shop, {.job = job, .revision = 1});
  return read_job(first.job_text, first.name());
}

std::vector<Job> old_summaries_for(Shop& shop, const NamedMachine& machine) {
  std::vector<Job> jobs;
  if (!shop.has_database()) return jobs;
  for (const Listing& listing : find_jobs(shop, {.descending = false, .limit = kMostJobsAPage}).jobs) {
    const Revision first = load_revision(shop, {.job = listing.id, .revision = 1});
    if (first.job_text.find("settings") == std::string::npos) continue;
    try {
      Job job = read_job(first.job_text, first.name());
      // Settings that Cradle wrote are no evidence.
      if (first.job_text == job_text(job)) continue;
      const Machines machines = machines_of(first.machine);
      bool gives_some = false;
      for (const Member member : kMembers) {
        job.machine_names[member] = machines[member].name;
        gives_some = gives_some || (folded(machines[member].name) == folded(machine.name) &&
                                    job.request.holds_settings(member));
      }
      if (gives_some) jobs.push_back(std::move(job));
    } catch (const InputError&) {
      continue;  // an earlier release took a value that is in doubt
    }
  }
  return jobs;
}

ConfirmedMachine confirm_machine(const NamedMachine& machine, const std::vector<Job>& jobs,
                                 const MachineLookup& lookup) {
  std::vector<OldSummary> summaries;
  for (const Job& job : jobs) {
    OldSummary& summary = summaries.emplace_back(OldSummary{.name = job.source.name, .request = job.request});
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
