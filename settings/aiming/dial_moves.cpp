#include "settings/aiming/dial_moves.h"

#include <fmt/core.h>

#include "core/error.h"
#include "settings/setup_sheet.h"
#include "settings/verifying/corrected_check.h"

namespace cradle {
namespace {

DialMove move_against(const Summary& summary, SetupSheet sheet, const Setup& fault) {
  sheet.printed = uncorrected(summary.station(sheet.member), sheet);
  const DesignCut design(summary, sheet);
  const std::optional<CutDifference> cut = design.difference(Setup(sheet.printed).add(fault));
  std::optional<MachineRecord> record;
  Setup dials;
  if (cut) {
    dials = dials_mending(
        design, {.form = cut->form, .noise = mm(0.3 * kMicron), .thickness = mm(cut->thickness)}, fault);
    record = record_of_measurement(design, cut->form, dials);
  }
  if (!record)
    throw InputError(
        fmt::format("The dials of {} cannot be aimed: the blade would miss the tooth.", sheet.table),
        sheet.table);
  if (fault == Setup()) record->adds.assign(record->adds.size(), 0);
  return {.by = dials.changes_from(sheet.printed), .record = *record};
}

}  // namespace

Setup dials_mending(const DesignCut& design, const MeasuredCut& left, const Setup& fault,
                    const DialChoice& dials) {
  const std::optional<FaultyMachine> machine = FaultyMachine::with(design, fault, left.form);
  if (!machine || worst_flank_rms(left.form) <= left.noise) return design.sheet.printed;
  return corrective_move(design, left, {*machine}, dials).setup;
}

void add_dial_moves(Summary& summary, const ByMember<StandingError>& errors) {
  for (const Member member : kMembers) {
    for (const SetupSheet* found : summary.finishing(member)) {
      SetupSheet sheet = *found;
      SetupRequest& given = sheet.given;
      const Setup& error = errors[member].of(sheet.printed);
      const bool aims = sheet.target.is_given() && !given.for_target;
      const bool cancels = error != Setup() && !given.for_machine;
      if (aims) {
        SetupSheet on_true_machine = sheet;
        on_true_machine.given.for_machine.reset();
        given.for_target = move_against(summary, on_true_machine, {});
      }
      if (cancels && !given.is_corrected()) given.for_machine = move_against(summary, sheet, error);
      if (cancels && given.is_corrected() && !given.record) {
        summary.warnings.push_back(
            fmt::format("The machine's standing correction is not added to {}: its correction by hand is "
                        "taken to include it.",
                        sheet.table));
      }
      if (given.is_corrected() && !errors[member].step_day.empty()) {
        summary.warnings.push_back(
            fmt::format("The machine changed on {}. If the correction of {} is older, it no longer holds: "
                        "remove it, or measure the first part.",
                        errors[member].step_day, sheet.table));
      }
      if (aims || cancels) summary.replace(completed_sheet(summary.station(member), sheet));
    }
  }
}

}  // namespace cradle
