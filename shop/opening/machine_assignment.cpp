#include "shop/opening/machine_assignment.h"

#include <algorithm>
#include <map>

#include "core/words.h"
#include "db/tables/machines.h"
#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/origins.h"
#include "settings/calculating/move.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/evidence.h"
#include "settings/typed_setup.h"
#include "shop/opening/inheritance.h"
#include "shop/stored/machine_periods.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Text> kMasterOfOtherFlanks{
    "master-of-other-flanks", "The {}'s master was measured against other flanks, and is set aside."};
const Message<> kValuesCalculatedAgain{
    "values-calculated-again",
    "The design or the contact has changed, so the values that Cradle had calculated are calculated again."};
const Message<> kStandingCorrectionUnread{"standing-correction-unread",
                                          "No machine's standing correction is applied."};

/// At most this many revisions are searched for the one whose settings a file has.
constexpr std::int64_t kMostRevisionsSearched = 30;

bool reads_member(const Machine& machine, const Request& request, Member member) {
  const auto reads = [&](const SetupRequest& setup) {
    return can_read(machine, setup.held) && can_read(machine, setup.compensation.corrected);
  };
  return reads(request.roughing[member]) &&
         std::ranges::all_of(kSides, [&](Side side) { return reads(request.finishing(member, side)); });
}

Machine named_in_job(Shop& shop, const Job& job, Member member, const MachineChoice& choice,
                     const MachineLookup& lookup) {
  const std::string& name = job.machine_names[member];
  if (choice[member] && folded(choice[member]->name) == folded(name))
    return identified(shop, *choice[member]);
  try {
    return identified(shop, lookup(name));
  } catch (const InputError& error) {
    const std::string key = fmt::format("{}.machine", name_of(member));
    throw job.source.locate(InputError(error.diagnostic().under(Key(key)), key));
  }
}

/// How many of the member's held machine settings the other request has too, from 0 to 1.
double share_held_alike(const Request& request, const Request& other, Member member) {
  double count = 0;
  double alike = 0;
  for (const Side side : kSides) {
    const Setup& held = request.finishing(member, side).held;
    const Setup& theirs = other.finishing(member, side).held;
    for (const Setting setting : held.settings()) {
      if (info_of(setting).is_cutter() || held.value(setting) == 0) continue;
      ++count;
      alike += theirs.has(setting) && Setup().set(setting, held.value(setting)).agrees_with(theirs) ? 1 : 0;
    }
  }
  return count > 0 ? alike / count : 0;
}

bool holds_only_given_settings(const Request& request, Member member) {
  return std::ranges::all_of(kSides, [&](Side side) {
    const SetupRequest& setup = request.finishing(member, side);
    return std::ranges::all_of(setup.held.settings(), [&](Setting setting) {
      const bool is_dial = info_of(setting).group == SettingInfo::Group::dial;
      return !is_dial || setting == Setting::cradle_angle || setup.held.value(setting) == 0 ||
             setup.was_given(setting);
    });
  });
}

/// Whether anything was measured against the member's flanks, which must then stay where they are.
bool has_measurements(const Request& request, Member member) {
  const auto is_observed = [&](Side side) {
    return std::ranges::any_of(request.finishing(member, side).observations,
                               [](const Observation& one) { return one.kind != Observation::Kind::proven; });
  };
  return request.targets[member].master.is_given() || request.measured[member].is_given() ||
         std::ranges::any_of(kSides, is_observed);
}

/// The revisions of a stored job, as far as they say which machine a file's settings are for.
class SettingsHistory {
 public:
  SettingsHistory(Shop& shop, const Revision& base)
      : shop_(shop), base_(base), now_(machines_now(shop, base)) {}

  [[nodiscard]] const Machines& now() const { return now_; }
  const Job& job_of_base() { return revision(base_.number).second; }

  /// The machine, as it was described then, of the latest verified revision that has these very settings.
  std::optional<Machine> machine_of(const Request& request, Member member) {
    if (!request.holds_settings(member)) return std::nullopt;
    for (std::int64_t number = base_.number;
         number > std::max<std::int64_t>(0, base_.number - kMostRevisionsSearched); --number) {
      const auto& [earlier, job] = revision(number);
      if (earlier.verified && share_held_alike(request, job.request, member) == 1)
        return machines_of(earlier)[member];
    }
    return std::nullopt;
  }

  /// Whether the member's settings are the base revision's own, with perhaps some edits.
  bool continues_base(const Request& request, Member member) {
    if (!request.holds_settings(member)) return false;
    return !holds_only_given_settings(request, member) ||
           (base_.verified && share_held_alike(request, job_of_base().request, member) >= 0.5);
  }

 private:
  const std::pair<Revision, Job>& revision(std::int64_t number) {
    if (!read_.contains(number)) {
      Revision earlier = number == base_.number ? base_ : revision_as_stored(shop_, base_.job.id, number);
      Job job = read_job(earlier.pinned_text, earlier.name(), true);
      read_[number] = {std::move(earlier), std::move(job)};
    }
    return read_[number];
  }

  Shop& shop_;
  const Revision& base_;
  Machines now_;
  std::map<std::int64_t, std::pair<Revision, Job>> read_;
};

/// The summary whose flanks a move must keep. There is none for a job that holds no settings and cannot be
/// cut where it is.
std::optional<Summary> flanks_to_keep(const Job& job, const Machines& machines) {
  const bool holds = job.request.holds_settings();
  try {
    Summary summary = summarize(job, machines);
    return holds || summary.verification.passed() ? std::optional(std::move(summary)) : std::nullopt;
  } catch (const InputError&) {
    if (holds) throw;
    return std::nullopt;
  }
}

/// Moves a job whose settings are for `home` to the machines `to`, if they differ.
void move_if_needed(Shop& shop, PlacedJob& placed, const Machines& home, const Machines& to) {
  placed.machines = to;
  const auto stays = [&](Member member) { return is_same_machine(home[member], to[member]); };
  if (std::ranges::all_of(kMembers, stays)) return;
  Machines destination = to;
  for (const Member member : kMembers) {
    if (stays(member)) destination[member] = home[member];
  }
  give_machine_states(shop, placed.job.request, home);
  const std::optional<Summary> summary = flanks_to_keep(placed.job, home);
  const Job before = placed.job;
  if (summary) {
    placed.job = move_job(placed.job, *summary, destination).job;
    // A correction that is left behind on another machine needs no warning. All else that was set aside does.
    for (const Member member : kMembers) {
      for (const SetupSheet* sheet : summary->finishing(member)) {
        if (stays(member) || (!to[member].id.empty() && to[member].id == home[member].id))
          append(placed.set_aside, sheet->set_aside);
      }
      if (before.request.targets[member].master.is_given() && !summary->targets[member].master.is_given())
        placed.set_aside.push_back(kMasterOfOtherFlanks(name_of(member)));
    }
  }
  for (const Member member : kMembers) {
    const bool is_another =
        to[member].id != home[member].id || (to[member].id.empty() && to[member].name != home[member].name);
    placed.job.machine_names[member] = is_another ? name_in_job(to[member]) : before.machine_names[member];
    const bool has_new_settings = std::ranges::any_of(
        placed.job.request.moved, [&](const MovedCut& moved) { return moved.info().member == member; });
    placed.rewritten = placed.rewritten || is_another || has_new_settings;
  }
}

void place(Shop& shop, PlacedJob& placed, const MachineChoice& choice, const MachineLookup& lookup,
           const Revision* base) {
  Job& job = placed.job;
  update_records(shop, placed, base);
  std::optional<SettingsHistory> history;
  if (base != nullptr) history.emplace(shop, *base);
  Machines home;
  Machines to;
  for (const Member member : kMembers) {
    const std::string& name = job.machine_names[member];
    // The name may be one that the revision's machine had then.
    const bool names_another =
        !name.empty() && !(history && history->job_of_base().machine_names[member] == name);
    const Machine own = names_another ? named_in_job(shop, job, member, choice, lookup)
                        : history     ? history->now()[member]
                                      : identified(shop, load_machine(shop, "116"));
    to[member] = choice[member] ? identified(shop, *choice[member]) : own;

    const std::optional<Machine> then = history ? history->machine_of(job.request, member) : std::nullopt;
    if (then) {
      // A dial that was typed is a reading, and stays one when the machine is described better.
      const bool stays_typed = then->id == to[member].id && holds_only_given_settings(job.request, member) &&
                               !has_measurements(job.request, member);
      home[member] = stays_typed ? to[member] : *then;
    } else if (history && history->continues_base(job.request, member) &&
               !(names_another && holds_only_given_settings(job.request, member))) {
      home[member] = names_another ? own : history->now()[member];
    } else {
      const bool is_chosens = name.empty() && (reads_member(to[member], job.request, member) ||
                                               !reads_member(own, job.request, member));
      home[member] = is_chosens || (own.id == to[member].id && !own.id.empty()) ? to[member] : own;
    }
    if (!history && name.empty()) {
      // A file that names no machine is taken to be this one's, wherever it was written.
      for (const Side side : kSides) {
        std::erase_if(job.request.finishing(member, side).observations, [&](const Observation& one) {
          return one.kind == Observation::Kind::proven && choice[member] && !is_on(one, home[member]);
        });
      }
    }
    if (!name.empty() && !names_another && to[member].id == own.id && folded(name) != folded(own.name) &&
        folded(machines_of(*base)[member].name) != folded(own.name)) {
      job.machine_names[member] = own.name;
      placed.rewritten = true;
    }
  }
  move_if_needed(shop, placed, home, to);
  for (const CutInfo& cut : finishing_cuts(job.request.design)) {
    // A machine that has been renamed is still the one that the dials are for.
    std::string& name = job.request.setup(cut.kind).compensation.machine;
    if (name == home[cut.member].name && !to[cut.member].id.empty() &&
        home[cut.member].id == to[cut.member].id)
      name = to[cut.member].name;
  }
  give_machine_states(shop, placed.job.request, placed.machines);
}

}  // namespace

Diagnostics PlacedJob::warnings() const {
  Diagnostics all = set_aside;
  append(all, notes);
  return all;
}

std::string name_in_job(const Machine& machine) {
  const Machine* built_in = built_in_machine_named(machine.name);
  return built_in != nullptr && machine.name == built_in->name &&
                 machine_text(*built_in) != machine_text(machine)
             ? ""
             : machine.name;
}

bool is_same_machine(const Machine& one, const Machine& other) {
  return one == other || (one.id == other.id && machine_text(one) == machine_text(other));
}

MachineLookup machines_of_shop(Shop& shop) {
  return [&shop](const std::string& name) { return load_machine(shop, name); };
}

Machines with_choice(Shop& shop, Machines machines, const MachineChoice& choice) {
  for (const Member member : kMembers) {
    if (!choice[member]) continue;
    const Machine chosen = identified(shop, *choice[member]);
    if (!is_same_machine(chosen, machines[member])) machines[member] = chosen;
  }
  return machines;
}

Machines machines_now(Shop& shop, const Revision& revision) {
  Machines machines = machines_of(revision);
  for (const Member member : kMembers) {
    Machine& machine = machines[member];
    const auto stored = shop.use([&](Connection& database) { return machine_with_id(database, machine.id); });
    if (!stored || !stored->is_stored || stored->is_removed) continue;
    Machine now = machine_of(stored->machine);
    now.id = machine.id;
    if (!is_same_machine(now, machine)) machine = now;
  }
  return machines;
}

void give_machine_states(Shop& shop, Request& request, const Machines& machines) {
  for (const Member member : kMembers) {
    request.machine_states[member] = member == Member::gear && machines.gear == machines.pinion
                                         ? request.machine_states.pinion
                                         : state_of(shop, machines[member]);
    request.error_when_proven[member].reset();
    for (const Side side : kSides) {
      for (const Observation& one : request.finishing(member, side).observations) {
        if (one.kind == Observation::Kind::proven)
          request.error_when_proven[member] = standing_error_when(shop, one.machine_id, one.cut_at);
      }
    }
  }
}

PlacedJob move_job(Job job, const Summary& summary, const Machines& to) {
  job = pinned(job, summary);
  job.request = job.source.locating([&] { return moved_to(job.request, summary, to); });
  job.source.typed.clear();
  note_typed_settings(job);
  for (const Member member : kMembers) {
    if (to[member] == summary.machines[member]) continue;
    job.machine_names[member] = name_in_job(to[member]);
    job.request.machine_states[member] = {};
  }
  return {.job = std::move(job), .machines = to, .rewritten = true};
}

PlacedJob place_job(Shop& shop, PlacedJob placed, const MachineChoice& choice, const MachineLookup& lookup,
                    const Revision* base) {
  if (placed.job.is_recalculated) {
    placed.rewritten = true;
    placed.notices.push_back(kValuesCalculatedAgain());
  }
  try {
    if (base == nullptr && shop.has_database()) shop.use([](Connection&) {});
  } catch (const SystemError& error) {
    // A job file needs no database.
    placed.notes.push_back(kStandingCorrectionUnread().then(error.diagnostic()));
    Shop none("");
    place(none, placed, choice, lookup, nullptr);
    return placed;
  }
  place(shop, placed, choice, lookup, base);
  return placed;
}

PlacedJob place_job(Shop& shop, Job job, const MachineChoice& choice, const MachineLookup& lookup) {
  return place_job(shop, PlacedJob{.job = std::move(job)}, choice, lookup);
}

}  // namespace cradle
