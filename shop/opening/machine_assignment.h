#pragma once

#include <functional>
#include <optional>
#include <string>

#include "jobs/job.h"
#include "records/job_records.h"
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

/// The machine of a name that a job gives. Throws InputError.
using MachineLookup = std::function<NamedMachine(const std::string& name)>;

struct PlacedJob {
  Job job;
  Machines machines;
  /// It was moved or renamed, so its own file no longer describes it.
  bool rewritten = false;
  /// Warnings for its sheet.
  std::vector<std::string> notes;
  /// The same, where they say that a correction or a target no longer holds.
  std::vector<std::string> set_aside;
  /// For whoever saves it, and not for the sheet.
  std::vector<std::string> notices;

  /// Both kinds of warning.
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// Settles which machine cuts each member, and gives the job what the shop knows of those machines today.
///
/// A job's settings are for the machine of the revision that has them, if `base` or one before it does; else
/// for the machine that the job names. If it names none they are for the chosen one, provided that has their
/// dials; else for that of `base`; else for the shop's No. 116. Where the chosen machine is another, or has
/// been described otherwise since, the job is moved to it.
PlacedJob place_job(Shop& shop, PlacedJob placed, const MachineChoice& choice, const MachineLookup& lookup,
                    const Revision* base = nullptr);
/// The same for a job file on its own.
PlacedJob place_job(Shop& shop, Job job, const MachineChoice& choice, const MachineLookup& lookup);
/// Looks a name up among the stored and built-in machines.
MachineLookup machines_of_shop(Shop& shop);

/// Gives the request what the shop knows today of these machines, and of any on which the job was proven.
void give_machine_states(Shop& shop, Request& request, const Machines& machines);

/// The revision's machines as they are named and described today. One that is not stored, or is removed or
/// another shop's, is as the revision has it.
Machines machines_now(Shop& shop, const Revision& revision);

/// A job whose settings are for `from`, with the same flanks on `to`.
PlacedJob move_job(Job job, const Summary& summary, const Machines& to);

/// `machines`, with those that are chosen in their place.
Machines with_choice(Shop& shop, Machines machines, const MachineChoice& choice);

/// Empty for a machine file that gives no name: it has a built-in one's, which would not find it again.
std::string name_in_job(const Machine& machine);

/// The same machine, and described alike to the digits that a machine file keeps.
bool is_same_machine(const Machine& one, const Machine& other);

}  // namespace cradle
