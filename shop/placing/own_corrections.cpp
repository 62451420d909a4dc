#include "shop/placing/own_corrections.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/words.h"
#include "jobs/targets/own_machine.h"
#include "shop/inspect.h"
#include "shop/reprint.h"
#include "shop/upkeep/learn_machine.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

SetupRequest pinned_setup(const Revision& revision, const FinishingCut& cut) {
  return read_job(revision.pinned_text, revision.name()).request.finishing(cut.member, cut.sides.front());
}

/// Of a cut that has a correction in this revision.
std::string machine_of_correction(Shop& shop, Revision revision, const FinishingCut& cut) {
  const SetupRequest setup = pinned_setup(revision, cut);
  if (!setup.corrected_on.empty()) return setup.corrected_on;
  for (;;) {
    if (revision.made.inspection) {
      const InspectedPart part = load_inspection(shop, revision.job.id, *revision.made.inspection).part;
      if (part.member == name_of(cut.member)) {
        if (const auto known = known_machine(shop, part.machine)) return known->name;
        break;
      }
    }
    // Going back to an earlier revision repeats its correction, so any earlier one may be the first.
    std::optional<Revision> earlier;
    for (std::int64_t number = revision.number - 1; number > 0 && !earlier; --number) {
      Revision other = load_revision(shop, {.job = revision.job.id, .revision = number});
      if (pinned_setup(other, cut).corrected == setup.corrected) earlier = std::move(other);
    }
    if (!earlier) break;
    revision = std::move(*earlier);
  }
  return machines_of(revision.machine)[cut.member].name;
}

/// For a job that returns to a machine with a file that does not say what it had there.
void recall_correction(Shop& shop, const Revision& base, const FinishingCut& cut, const std::string& machine,
                       SetupRequest& setup) {
  const auto is_there = [&](const std::string& name) { return machine_key(name) == machine_key(machine); };
  if (setup.is_corrected() || is_there(machines_of(base.machine)[cut.member].name) ||
      std::ranges::any_of(setup.set_aside, is_there, &SetAside::machine))
    return;
  for (std::int64_t number = base.number - 1; number > 0; --number) {
    const Revision earlier = load_revision(shop, {.job = base.job.id, .revision = number});
    if (!is_there(machines_of(earlier.machine)[cut.member].name)) continue;
    SetupRequest then = pinned_setup(earlier, cut);
    if (!then.is_corrected() || !is_there(machine_of_correction(shop, earlier, cut))) return;
    then.leave(machine);
    setup.set_aside.push_back(then.set_aside.back());
    return;
  }
}

void give_standing_errors(Shop& shop, PlacedJob& placed) {
  Request& request = placed.job.request;
  for (const Member member : kMembers) {
    const std::optional<StandingError> error = saved_standing_error(shop, placed.machines[member].name);
    if (!error) continue;
    request.standing_errors[member] = *error;
    for (const Side side : kSides) {
      // A correction was made on top of the move that it has.
      if (SetupRequest& setup = request.finishing(member, side); !setup.is_corrected())
        setup.for_machine.reset();
    }
  }
}

}  // namespace

void tie_corrections(Shop& shop, Job& job, const Revision& base, const std::optional<Member>& except) {
  for (const FinishingCut& cut : finishing_cuts(job.request.design)) {
    SetupRequest& setup = job.request.finishing(cut.member, cut.sides.front());
    if (cut.member == except || !setup.is_corrected()) continue;
    const SetupRequest before = pinned_setup(base, cut);
    const bool is_same = before.corrected.settings() == setup.corrected.settings() &&
                         before.corrected.changes_from(setup.corrected) == Setup();
    if (is_same && (before.corrected_on.empty() || setup.corrected_on.empty()))
      setup.corrected_on = machine_of_correction(shop, base, cut);
  }
}

std::vector<std::string> doubts_about_corrections(Shop& shop, const Revision& revision) {
  std::vector<std::string> doubts;
  if (revision.pinned_text.find(".corrected]") == std::string::npos) return doubts;
  const Request request = read_job(revision.pinned_text, revision.name()).request;
  for (const FinishingCut& cut : finishing_cuts(request.design)) {
    if (!request.finishing(cut.member, cut.sides.front()).is_corrected()) continue;
    const std::string made_on = machine_of_correction(shop, revision, cut);
    const std::string printed_for = machines_of(revision.machine)[cut.member].name;
    if (machine_key(made_on) == machine_key(printed_for)) continue;
    doubts.push_back(
        fmt::format("The correction of {} was made on {}, and this sheet prints it for {}. Revise the job "
                    "before cutting there.",
                    cut.table, made_on, printed_for));
  }
  return doubts;
}

PlacedJob with_own_corrections(Shop& shop, PlacedJob placed, const Revision* base, bool keeps_dials) {
  placed.rewritten = placed.rewritten || !placed.notes.empty();
  if (keeps_dials) return placed;
  try {
    give_standing_errors(shop, placed);
  } catch (const SystemError& error) {
    // A job file needs no database.
    if (base != nullptr) throw;
    placed.notes.push_back(fmt::format("No machine's standing correction is applied. {}", error.what()));
  }
  for (const FinishingCut& cut : finishing_cuts(placed.job.request.design)) {
    if (base != nullptr)
      recall_correction(shop, *base, cut, placed.machines[cut.member].name,
                        placed.job.request.finishing(cut.member, cut.sides.front()));
  }
  for (std::string& note : bring_back_corrections(placed.job, placed.machines)) {
    placed.notes.push_back(std::move(note));
    placed.rewritten = true;
  }
  return placed;
}

}  // namespace cradle
