#include "shop/placing/place_job.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/words.h"
#include "jobs/files/machine_file.h"
#include "jobs/targets/own_machine.h"
#include "settings/move.h"
#include "settings/typed_setup.h"
#include "shop/placing/own_corrections.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

bool reads_member(const Machine& machine, const Request& request, Member member) {
  const auto reads = [&](const SetupRequest& setup) {
    return can_read(machine, setup.held) && can_read(machine, setup.corrected);
  };
  return reads(request.roughing[member]) &&
         std::ranges::all_of(kSides, [&](Side side) { return reads(request.finishing(member, side)); });
}

Machine named_in_job(const Job& job, Member member, const MachineChoice& choice, const MachineLookup& lookup,
                     const Revision* base) {
  const std::string& name = job.machine_names[member];
  if (choice[member] && folded(choice[member]->name) == folded(name)) return machine_of(*choice[member]);
  // A revision keeps its own copy, until another is asked for.
  if (base != nullptr && read_job(base->pinned_text, base->name()).machine_names[member] == name)
    return machines_of(base->machine)[member];
  try {
    return machine_of(lookup(name));
  } catch (const InputError& error) {
    const std::string key = fmt::format("{}.machine", name_of(member));
    throw job.source.locate(InputError(fmt::format("{}: {}", key, error.what()), key));
  }
}

/// Empty for a job that holds no settings and cannot be cut where it is, and so has no flanks to keep.
std::optional<Summary> flanks_to_keep(const Job& job, const Machines& machines) {
  const bool holds = job.request.holds_settings();
  try {
    Summary summary = summarize(job, machines, Cuts::finishing);
    return holds || summary.verification.passed() ? std::optional(std::move(summary)) : std::nullopt;
  } catch (const InputError&) {
    if (holds) throw;
    return std::nullopt;
  }
}

/// For a job whose settings are for `home`.
PlacedJob placed_on(Job job, const Machines& home, const Machines& to) {
  if (to.gear == home.gear && to.pinion == home.pinion) return {.job = std::move(job), .machines = home};
  if (const std::optional<Summary> summary = flanks_to_keep(job, home))
    return move_job(std::move(job), *summary, to);
  for (const Member member : kMembers) {
    if (to[member] != home[member]) job.machine_names[member] = name_in_job(to[member]);
  }
  return {.job = std::move(job), .machines = to, .rewritten = true};
}

}  // namespace

std::string name_in_job(const Machine& machine) {
  const Machine* built_in = built_in_machine_named(machine.name);
  return built_in != nullptr && machine.name == built_in->name && !is_same_machine(*built_in, machine)
             ? ""
             : machine.name;
}

bool is_same_machine(const Machine& one, const Machine& other) {
  return one == other || machine_text(one) == machine_text(other);
}

Machines with_choice(Machines machines, const MachineChoice& choice) {
  for (const Member member : kMembers) {
    if (!choice[member]) continue;
    const Machine chosen = machine_of(*choice[member]);
    if (!is_same_machine(chosen, machines[member])) machines[member] = chosen;
  }
  return machines;
}

PlacedJob move_job(Job job, const Summary& summary, const Machines& to) {
  job.request = job.source.locating([&] { return moved_to(job.request, summary, to); });
  job.source.typed.clear();
  for (const Member member : kMembers) {
    if (to[member] != summary.machines[member]) job.machine_names[member] = name_in_job(to[member]);
  }
  return {.job = std::move(job), .machines = to, .rewritten = true};
}

PlacedJob place_job(Shop& shop, Job job, const MachineChoice& choice, const MachineLookup& lookup,
                    const Revision* base, const Settled& settled) {
  Machines home = base != nullptr ? machines_of(base->machine) : gleason_116();
  for (const Member member : kMembers) {
    if (!job.machine_names[member].empty()) {
      home[member] = named_in_job(job, member, choice, lookup, base);
    } else if (choice[member]) {
      const Machine chosen = machine_of(*choice[member]);
      if (reads_member(chosen, job.request, member) || !reads_member(home[member], job.request, member))
        home[member] = chosen;
    }
  }
  if (is_same_machine(home.gear, home.pinion)) home.gear = home.pinion;

  if (base != nullptr) tie_corrections(shop, job, *base, settled.member);
  const std::vector<std::string> notes = set_aside_corrections(job, home);
  PlacedJob placed = placed_on(std::move(job), home, with_choice(home, choice));
  placed.notes = notes;
  return with_own_corrections(shop, std::move(placed), base, settled.keeps_dials);
}

}  // namespace cradle
