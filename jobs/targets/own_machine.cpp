#include "jobs/targets/own_machine.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/words.h"
#include "jobs/targets/recorrect.h"
#include "settings/finding/mesh_aim.h"

namespace cradle {
namespace {

/// A machine adds much the same to flanks that are within this RMS of each other.
constexpr double kMostChangeOfFlank = 0.1;

/// Empty if the correction no longer suits the job.
std::optional<Job> with_correction_back(const Job& job, const Machines& machines, const FinishingCut& cut,
                                        const SetAside& aside) {
  const Side side = cut.sides.front();
  const Summary now = summarize(job, machines, Cuts::finishing);
  SetupSheet sheet = now.sheet(cut.member, side);
  sheet.target = {};
  Job as_it_was = job;
  as_it_was.request.finishing(cut.member, side).held = aside.held;
  const Summary then = summarize(as_it_was, machines, Cuts::finishing);
  const Setup& design_then = then.sheet(cut.member, side).design;
  const std::optional<CutDifference> change = DesignCut(now, sheet).difference(design_then);
  if (!change) return std::nullopt;

  const bool same_cutter = design_then.cutter().changes_from(sheet.design) == Setup();
  const bool was_moved = std::ranges::count(now.moved, cut.table, &MovedCut::table) > 0;
  // Each of two moves may have missed by this much.
  const double same_flank = was_moved ? 2 * kEaseOffTolerance : 0.1 * kMicron;
  if (in_mm(worst_flank_rms(change->form)) <= same_flank &&
      (then.verification.passed() || !now.verification.passed())) {
    if (!same_cutter) as_it_was.request.finishing(cut.member, side).cutter = {};
    const Setup dials =
        then.station(cut.member).printed_form(design_then, cut.table).add(aside.moved).set(aside.corrected);
    return recorrected(as_it_was, machines, {{cut.table, known_cut(dials, aside.record)}});
  }
  if (!aside.record || !same_cutter || in_mm(worst_flank_rms(change->form)) > kMostChangeOfFlank)
    return std::nullopt;
  return recorrected(
      job, machines,
      {{cut.table, known_cut(Setup(sheet.printed).set(aside.corrected.cutter()), aside.record)}});
}

}  // namespace

std::vector<std::string> set_aside_corrections(Job& job, const Machines& machines) {
  std::vector<std::string> notes;
  for (const FinishingCut& cut : finishing_cuts(job.request.design)) {
    SetupRequest& setup = job.request.finishing(cut.member, cut.sides.front());
    const std::string owner = setup.corrected_on;
    if (owner.empty() || machine_key(owner) == machine_key(machines[cut.member].name)) continue;
    notes.push_back(fmt::format("The correction of {} is for the machine {}, and is not used on {}.",
                                cut.table, owner, machines[cut.member].name));
    setup.leave(owner);
  }
  return notes;
}

std::vector<std::string> bring_back_corrections(Job& job, const Machines& machines) {
  std::vector<std::string> notes;
  for (const FinishingCut& cut : finishing_cuts(job.request.design)) {
    const SetupRequest& setup = job.request.finishing(cut.member, cut.sides.front());
    const std::string& name = machines[cut.member].name;
    const auto is_here = [&](const SetAside& aside) {
      return machine_key(aside.machine) == machine_key(name);
    };
    const auto aside = std::ranges::find_if(setup.set_aside, is_here);
    if (aside == setup.set_aside.end() || setup.is_corrected()) continue;
    std::optional<Job> back;
    try {
      back = with_correction_back(job, machines, cut, *aside);
    } catch (const InputError&) {
      // Its settings are not for this design.
    }
    notes.push_back(back ? fmt::format("{} has its correction for {} again.", cut.table, name)
                         : fmt::format("{} has an earlier correction for {}, which is not used: its flank or "
                                       "cutter has changed since.",
                                       cut.table, name));
    if (!back) continue;
    job = std::move(*back);
    std::erase_if(job.request.finishing(cut.member, cut.sides.front()).set_aside, is_here);
  }
  return notes;
}

}  // namespace cradle
