#include "shop/machines/choose_machine.h"

#include <algorithm>

#include "core/error.h"
#include "settings/calculating/summarize.h"
#include "settings/verifying/machine_check.h"
#include "shop/stored/machines.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kMachineVerified{"machine-verified", "Verified."};
const Message<FineLength> kMachineVerifiedWithin{"machine-verified-within",
                                                 "Verified, within {} RMS of the job's flanks."};

std::vector<Machine> machines_to_try(Shop& shop) {
  std::vector<Machine> machines;
  if (shop.has_database()) {
    for (const StoredMachine& stored : all_machines(shop))
      machines.push_back(identified(shop, stored.machine));
  }
  if (!machines.empty()) return machines;
  for (const BuiltInMachine& built_in : built_in_machines())
    machines.push_back(identified(shop, load_machine(shop, built_in.key)));
  return machines;
}

/// `home` is the job's summary, if it has flanks to keep. The other member goes to a machine that can cut
/// anything, so that a failure is this member's or the design's.
Summary tried_on(const Job& job, const std::optional<Summary>& home, const Machine& machine, Member member) {
  Machines machines = *built_in_machine_named("basic");
  machines[member] =
      home && is_same_machine(machine, home->machines[member]) ? home->machines[member] : machine;
  Job tried = home ? move_job(job, *home, machines).job : job;
  tried.request.is_stored = false;
  return summarize(tried, machines, Cuts::finishing);
}

MachineVerdict verdict_on(const Job& job, const std::optional<Summary>& home, const Machine& machine,
                          Member member) {
  MachineVerdict verdict{.machine = machine.name, .member = member};
  try {
    const Summary summary = tried_on(job, home, machine, member);
    for (const MovedCut& moved : summary.moved) {
      if (moved.info().member == member)
        verdict.residual = std::max(moved.rms, verdict.residual.value_or(mm(0)));
    }
    const std::vector<Check>& checks = summary.verification.checks;
    const auto failed = std::ranges::find(checks, false, &Check::passed);
    if (failed != checks.end()) {
      verdict.detail = failed->named_detail();
      return verdict;
    }
    verdict.detail = verdict.residual ? kMachineVerifiedWithin(*verdict.residual) : kMachineVerified();
    const Capacity capacity = capacity_for(summary, member);
    verdict.can_cut = capacity.unknown ? std::nullopt : std::optional(true);
    verdict.detail =
        verdict.detail.then(capacity.unknown).then(in_one(capacity.past_unconfirmed)).in(summary.units);
  } catch (const InputError& error) {
    verdict.detail = error.diagnostic().cause_only().in(job.request.units);
  }
  return verdict;
}

}  // namespace

std::vector<MachineVerdict> which_machines(Shop& shop, const OpenJob& open) {
  const std::vector<Machine> machines = machines_to_try(shop);
  return shop.calculate([&] {
    blank_of(open.job);  // a design that cannot exist is no machine's fault
    const std::optional<Summary> home =
        open.job.request.holds_settings() ? std::optional(regenerate(open)) : std::nullopt;
    std::vector<MachineVerdict> verdicts;
    for (const Machine& machine : machines) {
      for (const Member member : {Member::gear, Member::pinion})
        verdicts.push_back(verdict_on(open.job, home, machine, member));
    }
    return verdicts;
  });
}

}  // namespace cradle
