#include "settings/compensation/compensation.h"

#include <algorithm>

#include "blanks/design_mark.h"
#include "core/digest.h"
#include "core/words.h"
#include "settings/compensation/evidence.h"
#include "settings/compensation/targets.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

const Message<Key, Text> kStandingCorrectionLapsed{
    "standing-correction-lapsed",
    "The standing correction that {} had is no longer in force on {}, and is not used."};
const Message<Key> kDialsOfUnknownOrigin{
    "dials-of-unknown-origin",
    "It is not known whether the dials of {} were typed from an old summary, so the machine's standing "
    "correction is not added to them.",
    "Measure the first part."};

/// All that one set-up's printed dials follow from, beyond its design and its target.
struct Grounds {
  const Observation* observation = nullptr;
  /// What the machine's standing error adds to the dials.
  Setup fault;
  /// An old summary on its own machine prints as it was typed.
  bool is_as_typed = false;
};

Grounds grounds_of(const Summary& summary, const SetupSheet& sheet, const Request& request) {
  const MachineContext context = summary.context(sheet.member());
  const MachineState& state = request.machine_states[sheet.member()];
  const SetupRequest& given = sheet.given;
  Grounds grounds{.observation = observation_in_force(summary, sheet, state)};
  const auto proven = std::ranges::find(given.observations, Observation::Kind::proven, &Observation::kind);
  const bool is_typed = gives_every_dial(sheet, Setup(given.typed).set(given.of_unknown_origin));
  const bool is_at_home = proven == given.observations.end() || counts_on(*proven, context.machine, state);
  const Target& target = summary.targets[sheet.member()];
  const bool has_own_target = target.master.is_given() || target.heat_treatment.is_given();
  grounds.is_as_typed = is_typed && is_at_home && !has_own_target;
  // A summary that may or may not be an old one is taken to allow for its machine already.
  if (!is_typed || proven != given.observations.end() || target.master.is_given())
    grounds.fault = fault_on(context, sheet, context.printed_form(sheet.design, sheet.cut), state.error);
  return grounds;
}

std::string basis_of(const Summary& summary, const SetupSheet& sheet, const Grounds& grounds) {
  const MachineContext context = summary.context(sheet.member());
  std::string text = design_mark(summary.set.blank) + (grounds.is_as_typed ? " as typed " : " ");
  const auto add_setup = [&](const Setup& setup) {
    for (const Setting setting : setup.settings())
      text += std::string(info_of(setting).key) + rounded_for_digest(setup.value(setting), 1e-6);
    text += ";";
  };
  const auto add_length = [&](double length) { text += rounded_for_digest(length, kMicron / 100); };
  const auto add_offset = [&](const FlankOffset& offset) {
    std::ranges::for_each(all_nodes(form_of(offset, sheet.sides())), add_length);
    add_length(in_mm(offset.thickness));
  };
  add_setup(context.printed_form(sheet.design, sheet.cut));
  add_setup(context.dials.in_basic_form(sheet.design));
  add_setup(grounds.fault);
  add_offset(sheet.target);
  if (const Observation* observation = grounds.observation) {
    text += name_of(observation->kind);
    add_setup(observation->dials);
    add_setup(context.dials.in_basic_form(observation->dials));
    std::ranges::for_each(all_nodes(observation->form), add_length);
    for (const std::optional<Length>& length : {observation->thickness, observation->root})
      add_length(length ? in_mm(*length) : NAN);
    if (observation->is_hard) add_offset(summary.targets[sheet.member()].heat_treatment);
    // A correction may have changed the ratio, whose gears the machine may have lost since.
    if (observation->dials.is_generated() && !context.machine.mechanism.cnc)
      text += rounded_for_digest(
          context.nearest_settable(Setting::ratio_of_roll, observation->dials.value(Setting::ratio_of_roll)),
          1e-8);
  }
  return Sha256().add(text).hex().substr(0, 12);
}

/// Dials that a person typed for this very design and target are printed as they are, even if they cut no
/// tooth. The verification then says so.
bool is_set_by_hand(const Summary& summary, const SetupSheet& sheet, const Observation& observation) {
  const Observation today = observation_of_dials(summary, sheet, observation.kind, {});
  return observation.kind == Observation::Kind::by_hand &&
         today.counts_from.agrees_with(observation.counts_from) &&
         std::ranges::equal(all_nodes(today.form), all_nodes(observation.form),
                            [](double one, double other) { return std::abs(one - other) < 1e-7; });
}

/// The sheet with its compensation calculated afresh. `fitted` is the fit for the observation, if that has
/// been made already.
SetupSheet compensated(const Summary& summary, SetupSheet sheet, const Grounds& grounds,
                       std::optional<CompensatedDials> fitted) {
  const MachineContext context = summary.context(sheet.member());
  const Setup design = context.printed_form(sheet.design, sheet.cut);
  Compensation& result = sheet.given.compensation = {};
  const auto take = [&](const CompensatedDials& last) {
    result.record = last.record;
    const double least = sheet.cuts_both() ? kLeastThicknessLeft : kLeastRealThickness;
    const bool is_left = last.thickness_left && std::abs(in_mm(*last.thickness_left)) > least;
    result.thickness_left = is_left ? last.thickness_left : std::nullopt;
  };
  if (grounds.is_as_typed) {
    if (sheet.target.is_given())
      result.record = {.adds = observation_of_dials(summary, sheet, Observation::Kind::part, {}).form,
                       .thickness = sheet.cuts_both() ? Length(-sheet.target.thickness) : mm(0)};
  } else {
    if (sheet.target.is_given()) {
      const CompensatedDials on_true_machine = compensate_for_fault(summary, sheet, {});
      result.for_target = on_true_machine.move.setup.changes_from(design);
      take(on_true_machine);
    }
    if (grounds.fault != Setup()) {
      const CompensatedDials on_this_machine = compensate_for_fault(summary, sheet, grounds.fault);
      result.for_machine = on_this_machine.move.setup.changes_from(uncorrected(context, sheet));
      take(on_this_machine);
    }
  }
  if (const Observation* observation = grounds.observation) {
    result.corrected_by = observation->kind;
    result.source = observation->source;
    if (is_set_by_hand(summary, sheet, *observation)) {
      result.corrected = correction_for(context, sheet, observation->dials);
    } else {
      if (!fitted)
        fitted = compensate_for_observation(summary, sheet, *observation,
                                            summary.targets[sheet.member()].heat_treatment);
      result.corrected = correction_for(context, sheet, fitted->move.setup);
      take(*fitted);
    }
    if (observation->kind == Observation::Kind::by_hand && result.is_corrected()) result.record.reset();
  }
  if (result.record || result.is_corrected()) {
    result.machine = context.machine.name;
    result.basis = basis_of(summary, sheet, grounds);
  }
  return completed_sheet(context, std::move(sheet));
}

/// Adds a warning to the sheet for each correction that the job's file had in force, and that no longer
/// holds.
void note_what_is_set_aside(const Summary& summary, SetupSheet& sheet, const Compensation& before,
                            const Grounds& grounds, const MachineState& state) {
  const std::string& machine = summary.machines[sheet.member()].name;
  if (grounds.observation != nullptr) return;
  if (before.for_machine != Setup() && grounds.fault == Setup() &&
      machine_key(before.machine) == machine_key(machine)) {
    sheet.set_aside.push_back(kStandingCorrectionLapsed(sheet.info().table, machine));
  }
  const std::vector<Observation>& all = sheet.given.observations;
  const auto was_in_force = std::find_if(all.rbegin(), all.rend(), [&](const Observation& one) {
    return one.kind != Observation::Kind::proven &&
           (before.machine.empty() || machine_key(one.machine) == machine_key(before.machine));
  });
  if (!before.is_corrected() || was_in_force == all.rend()) return;
  sheet.set_aside.push_back(not_used_warning(*was_in_force, summary, sheet, state));
}

SetupSheet compensated_sheet(Summary& summary, SetupSheet sheet, const Request& request) {
  const MachineContext context = summary.context(sheet.member());
  const MachineState& state = request.machine_states[sheet.member()];
  std::vector<Observation>& all = sheet.given.observations;
  const Compensation before = sheet.given.compensation;
  sheet.set_aside.clear();
  const auto grounds_now = [&] {
    if (const Observation* found = observation_in_force(summary, sheet, state);
        found != nullptr && found->is_relative)
      all[found - all.data()] = made_absolute(*found, summary, sheet);
    return grounds_of(summary, sheet, request);
  };
  Grounds grounds = grounds_now();
  const bool is_current = !before.basis.empty() && before.basis == basis_of(summary, sheet, grounds);
  // With no database to ask, the standing correction that the file was written with is all that is known.
  const bool is_best_known = !state.is_known && before.for_machine != Setup() &&
                             machine_key(before.machine) == machine_key(context.machine.name) &&
                             (is_current || grounds.observation == nullptr) && !before.is_corrected();
  if (before.record && (is_current || is_best_known)) {
    sheet.given.compensation.machine = context.machine.name;
    return completed_sheet(context, std::move(sheet));
  }
  if (before.is_corrected() && (before.basis.empty() || is_current)) {
    const Observation* entered = enter_typed_correction(summary, sheet);
    grounds = grounds_now();
    // Dials that came with their record are checked against it as they stand, so that a slip in them shows.
    if (entered != nullptr && entered == grounds.observation && before.record) {
      Compensation& kept = sheet.given.compensation;
      kept.corrected_by = entered->kind;
      kept.machine = context.machine.name;
      kept.basis = basis_of(summary, sheet, grounds);
      return completed_sheet(context, std::move(sheet));
    }
  }
  note_what_is_set_aside(summary, sheet, before, grounds, state);
  append(summary.set_aside, sheet.set_aside);
  if (grounds.is_as_typed && grounds.observation == nullptr && sheet.given.of_unknown_origin != Setup() &&
      state.error.of(sheet.design) != Setup()) {
    summary.warnings.push_back({kDialsOfUnknownOrigin(sheet.info().table), cuts_to_warn(sheet.cut)});
  }
  return compensated(summary, sheet, grounds, std::nullopt);
}

}  // namespace

void compensate(Summary& summary, const Request& request) {
  for (const Member member : kMembers) {
    for (const SetupSheet* sheet : summary.finishing(member)) {
      summary.replace(request.is_stored ? completed_sheet(summary.context(member), *sheet)
                                        : compensated_sheet(summary, *sheet, request));
    }
  }
}

SetupSheet with_observation(const Summary& summary, SetupSheet sheet, const Request& request,
                            const Observation& observation, const CompensatedDials& fitted) {
  enter(sheet.given.observations, observation);
  return compensated(summary, sheet, grounds_of(summary, sheet, request), fitted);
}

}  // namespace cradle
