#pragma once

#include <functional>
#include <optional>
#include <string>

#include "jobs/job.h"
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
  /// What became of its corrections.
  std::vector<std::string> notes;
};

/// What a job file that Cradle has just written settles.
struct Settled {
  /// Its dials were shown to the user, so no newer standing correction goes into them.
  bool keeps_dials = false;
  /// Whose corrections were made just now.
  std::optional<Member> member;
};

/// Settles which machine cuts each member.
///
/// A job's settings are for the machine that it names. If it names none they are for the chosen one, provided
/// that has their dials; else for that of `base`, the revision that it follows; else for the built-in No.
/// 116. Where the chosen machine is another, the job is moved to it.
/// Each correction is used only on its own machine, and a set-up that has none gets its machine's standing
/// one.
PlacedJob place_job(Shop& shop, Job job, const MachineChoice& choice, const MachineLookup& lookup,
                    const Revision* base = nullptr, const Settled& settled = {});

/// A job whose settings are for `from`, with the same flanks on `to`.
PlacedJob move_job(Job job, const Summary& summary, const Machines& to);

/// `machines`, with those that are chosen in their place.
Machines with_choice(Machines machines, const MachineChoice& choice);

/// Empty for a machine file that gives no name: it has a built-in one's, which would not find it again.
std::string name_in_job(const Machine& machine);

/// Equal to the digits that a machine file keeps.
bool is_same_machine(const Machine& one, const Machine& other);

}  // namespace cradle
