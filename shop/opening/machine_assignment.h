#pragma once

// Decides which machine cuts each member of a job, and moves the job there if its settings are for another.

#include <functional>
#include <optional>
#include <string>

#include "jobs/job.h"
#include "records/revisions.h"
#include "settings/summary.h"
#include "shop/shop.h"

namespace cradle {

/// The machines that a call asks for, whatever the job names.
struct MachineChoice : ByMember<std::optional<NamedMachine>> {
  MachineChoice() = default;
  MachineChoice(const std::optional<NamedMachine>& both) : ByMember{both, both} {}
  MachineChoice(const NamedMachine& both) : ByMember{both, both} {}

  [[nodiscard]] bool any() const { return pinion || gear; }
};

/// Finds the machine that a job names. Throws InputError if there is none.
using MachineLookup = std::function<NamedMachine(const std::string& name)>;

struct PlacedJob {
  Job job;
  Machines machines;
  /// The job was moved or renamed, so its own file no longer describes it.
  bool rewritten = false;
  /// Warnings for the job's sheet.
  Diagnostics notes;
  /// Warnings for the sheet that say that a correction or a target no longer holds.
  Diagnostics set_aside;
  /// Notices for whoever saves the job. They do not go on the sheet.
  Diagnostics notices;

  /// Returns `set_aside` followed by `notes`.
  [[nodiscard]] Diagnostics warnings() const;
};

/// Settles which machine cuts each member, and gives the job what the shop knows of those machines today.
///
/// A job's settings are for the machine of the revision that has them, if `base` or one before it does; else
/// for the machine that the job names. If it names none they are for the chosen one, provided that has their
/// dials; else for that of `base`; else for the shop's No. 116. Where the chosen machine is another, or has
/// been described otherwise since, the job is moved to it.
PlacedJob place_job(Shop& shop, PlacedJob placed, const MachineChoice& choice, const MachineLookup& lookup,
                    const Revision* base = nullptr);
/// Settles the machines of a job file that follows no revision.
PlacedJob place_job(Shop& shop, Job job, const MachineChoice& choice, const MachineLookup& lookup);
/// Looks a name up among the stored and built-in machines.
MachineLookup machines_of_shop(Shop& shop);

/// Gives the request what the shop knows today of these machines, and of any on which the job was proven.
void give_machine_states(Shop& shop, Request& request, const Machines& machines);

/// The revision's machines as they are named and described today. One that is not stored, or is removed or
/// another shop's, is as the revision has it.
Machines machines_now(Shop& shop, const Revision& revision);

/// Returns the job with settings that cut the flanks of `summary` on the machines `to`.
PlacedJob move_job(Job job, const Summary& summary, const Machines& to);

/// Returns `machines`, with each chosen machine in its place.
Machines with_choice(Shop& shop, Machines machines, const MachineChoice& choice);

/// The name by which a job file can find the machine. It is empty for a machine file that gives no name,
/// since that has a built-in machine's name and would not be found by it.
std::string name_in_job(const Machine& machine);

/// Whether the two have one identity, and are described alike to the digits that a machine file keeps.
bool is_same_machine(const Machine& one, const Machine& other);

}  // namespace cradle
