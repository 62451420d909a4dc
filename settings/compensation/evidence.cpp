#include "settings/compensation/evidence.h"

#include <algorithm>

#include "core/error.h"
#include "core/times.h"
#include "core/words.h"
#include "settings/compensation/targets.h"
#include "settings/correcting/cut_difference.h"
#include "settings/correcting/dial_move.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

const Message<Key, Diagnostic, Text> kCorrectionNotUsed{
    "correction-not-used", "The correction of {} {}, and is not used on {}.", "Measure the first part."};
const Message<Text> kObservedOnNamesake{"observed-on-namesake",
                                        "is for another machine that was also named {}"};
const Message<Text> kObservedOnOtherMachine{"observed-on-other-machine", "is for the machine {}"};
const Message<Text> kObservedBeforeMachineChanged{"observed-before-machine-changed",
                                                  "is from before the machine changed on {}"};
const Message<Text> kObservedPerhapsBeforeMachineChanged{"observed-perhaps-before-machine-changed",
                                                         "may be from before the machine changed on {}"};
const Message<> kObservedWithOtherDesign{"observed-with-other-design", "is for another design"};
const Message<> kObservedWithOtherCutter{"observed-with-other-cutter", "is for another cutter"};
const Message<> kObservedAtOtherSettings{"observed-at-other-settings",
                                         "is for settings that are far from these"};

/// A machine adds much the same to flanks that are within this RMS of each other.
constexpr double kMostChangeOfFlank = 0.1;
/// A job file stays small, however many machines and cutters it has known.
constexpr std::size_t kMostObservations = 24;

bool is_same_machine(const std::string& name, const std::string& id, const Observation& observation) {
  return id.empty() || observation.machine_id.empty() ? machine_key(name) == machine_key(observation.machine)
                                                      : id == observation.machine_id;
}

/// The edge radius and the cutter's number do not change the flank.
bool has_same_blades(const Setup& one, const Setup& other) {
  const auto blades = [](const Setup& setup) {
    return setup.cutter().erase(Setting::edge_radius).erase(Setting::cutter_number);
  };
  return blades(one).agrees_with(blades(other)) &&
         one.has(Setting::blade_radius) == other.has(Setting::blade_radius);
}

}  // namespace

double as_kept(double length) { return std::round(length / kMicron * 100) / 100 * kMicron + 0.0; }

CutForm kept_form(CutForm form) {
  for (DeviationGrid& grid : form) grid = DeviationGrid::of([&](int node) { return as_kept(grid[node]); });
  return form;
}

Observation observation_of_dials(const Summary& summary, const SetupSheet& sheet, Observation::Kind kind,
                                 const Setup& dials) {
  const Machine& machine = summary.machines[sheet.member()];
  const std::string now = stored_moment();
  Observation observation{.kind = kind,
                          .machine = machine.name,
                          .machine_id = machine.id,
                          .cut_at = now,
                          .entered_at = now,
                          .design = flank_design_mark(summary.set.blank),
                          .dials = dials,
                          .counts_from = summary.context(sheet.member()).dials.in_basic_form(sheet.design)};
  if (kind == Observation::Kind::proven) return observation;
  observation.form = kept_form(form_of(sheet.target, sheet.sides()));
  return observation;
}

bool is_on(const Observation& observation, const Machine& machine) {
  return is_same_machine(machine.name, machine.id, observation);
}

bool is_same_machine(const Observation& one, const Observation& other) {
  return is_same_machine(one.machine, one.machine_id, other);
}

bool counts_on(const Observation& observation, const Machine& machine, const MachineState& state) {
  return is_on(observation, machine) && observation.cut_at >= state.period_start;
}

Diagnostic why_not_in_force(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                            const MachineState& state) {
  const MachineContext context = summary.context(sheet.member());
  const Machine& machine = context.machine;
  if (!is_on(observation, machine)) {
    return machine_key(observation.machine) == machine_key(machine.name)
               ? kObservedOnNamesake(machine.name)
               : kObservedOnOtherMachine(observation.machine);
  }
  if (!counts_on(observation, machine, state)) {
    const std::string day = shown_day(state.period_start);
    return observation.cut_at.empty() ? kObservedPerhapsBeforeMachineChanged(day)
                                      : kObservedBeforeMachineChanged(day);
  }
  if (!observation.design.empty() && observation.design != flank_design_mark(summary.set.blank))
    return kObservedWithOtherDesign();
  if (!has_same_blades(observation.counts_from, sheet.design)) return kObservedWithOtherCutter();
  SetupSheet bare = sheet;
  bare.target = {};
  const Setup design = context.printed_form(sheet.design, sheet.cut);
  std::optional<CutDifference> change;
  try {
    change = DesignCut(summary, bare).difference(observation.counts_from);
  } catch (const InputError&) {
    // The design's settings cut no tooth, which is for the verification to report.
  }
  const auto can_be_read = [&](Setting setting) { return context.dials.has(setting); };
  if (!change || in_mm(worst_flank_rms(change->form)) > kMostChangeOfFlank ||
      observation.dials.is_by_slides() != design.is_by_slides() ||
      !std::ranges::all_of(observation.dials.settings(), can_be_read) ||
      move_length(context, observation.counts_from, design) > kLongestMove)
    return kObservedAtOtherSettings();
  return {};
}

Diagnostic not_used_warning(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                            const MachineState& state) {
  return kCorrectionNotUsed(sheet.info().table, why_not_in_force(observation, summary, sheet, state),
                            summary.machines[sheet.member()].name);
}

const Observation* observation_in_force(const Summary& summary, const SetupSheet& sheet,
                                        const MachineState& state) {
  const std::vector<Observation>& all = sheet.given.observations;
  const auto found = std::find_if(all.rbegin(), all.rend(), [&](const Observation& one) {
    return one.kind != Observation::Kind::proven && !why_not_in_force(one, summary, sheet, state);
  });
  return found == all.rend() ? nullptr : &*found;
}

void enter(std::vector<Observation>& observations, const Observation& observation) {
  const auto is_rival = [&](const Observation& one) {
    // A summary is proven on one machine only.
    if (one.kind == Observation::Kind::proven || observation.kind == Observation::Kind::proven)
      return one.kind == observation.kind;
    return is_same_machine(one, observation) && one.design == observation.design &&
           has_same_blades(one.counts_from, observation.counts_from);
  };
  const auto is_later = [&](const Observation& one) { return one.entered_at > observation.entered_at; };
  if (std::ranges::any_of(observations,
                          [&](const Observation& one) { return is_rival(one) && is_later(one); }))
    return;
  std::erase_if(observations, is_rival);
  observations.insert(std::ranges::find_if(observations, is_later), observation);
  if (observations.size() > kMostObservations) observations.erase(observations.begin());
}

Observation* enter_typed_correction(const Summary& summary, SetupSheet& sheet) {
  const Compensation& typed = sheet.given.compensation;
  const Observation::Kind kind = typed.record ? Observation::Kind::not_known : Observation::Kind::by_hand;
  const MachineContext context = summary.context(sheet.member());
  const Setup dials = completed_sheet(context, sheet).printed;
  std::vector<Observation>& all = sheet.given.observations;
  if (std::ranges::any_of(all, [&](const Observation& one) {
        return one.kind != Observation::Kind::proven && (typed.record || one.kind == kind) &&
               one.dials.settings() == dials.settings() && one.dials.agrees_with(dials);
      }))
    return nullptr;

  Observation observation = observation_of_dials(summary, sheet, kind, dials);
  if (!typed.machine.empty() && machine_key(typed.machine) != machine_key(observation.machine)) {
    observation.machine = typed.machine;
    observation.machine_id.clear();
  }
  if (typed.record) {
    observation.cut_at = observation.entered_at = "";
    observation.form = typed.record->adds;
    observation.noise = mm(as_kept(in_mm(typed.record->noise())));
    observation.is_relative = true;
    observation = made_absolute(std::move(observation), summary, sheet);
  }
  enter(all, observation);
  const auto entered = std::ranges::find(all, observation.dials, &Observation::dials);
  return entered == all.end() ? nullptr : &*entered;
}

Observation made_absolute(Observation observation, const Summary& summary, const SetupSheet& sheet) {
  if (!observation.is_relative) return observation;
  const DesignCut design(summary, sheet);
  observation.is_relative = false;
  observation.design = flank_design_mark(summary.set.blank);
  observation.counts_from = design.context.dials.in_basic_form(observation.counts_from);
  // The design's settings may have been held in another form than the corrected dials.
  Setup printed = design.context.printed_form(observation.counts_from, sheet.cut);
  printed.add(observation.dials.changes_from(printed));
  if (observation.dials.settings() != printed.settings()) observation.dials = printed;
  std::optional<CutDifference> cut = design.difference(observation.dials);
  const std::optional<CutDifference> from = design.difference(observation.counts_from);
  if (observation.form.empty() || !cut || !from) {
    observation.form = observation_of_dials(summary, sheet, observation.kind, {}).form;
    return observation;
  }
  (*cut -= *from) += {observation.form};
  observation.form = kept_form(cut->form);
  return observation;
}

}  // namespace cradle
