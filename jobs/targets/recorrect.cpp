#include "jobs/targets/recorrect.h"

#include <fmt/core.h>

#include "settings/aiming/dial_moves.h"
#include "settings/setup_sheet.h"
#include "settings/verifying/corrected_check.h"

namespace cradle {
namespace {

Job with_known_cut(const Job& job, const Summary& summary, const SetupSheet& sheet, const KnownCut& known,
                   const DialChoice& choice) {
  const Side side = sheet.sides.front();
  if (!known.adds) return with_correction(job, summary, sheet.member, side, known.dials);
  const SetupSheet standing = with_dials(summary.station(sheet.member), sheet, known.dials);
  const DesignCut design(summary, standing);
  std::optional<CutDifference> cut = design.difference(standing.printed);
  if (!cut)
    throw InputError(fmt::format("The corrected dials of {} no longer cut the whole tooth.", sheet.table),
                     sheet.table);
  *cut += {*known.adds};
  MeasuredCut left{.form = cut->form, .noise = mm(0.3 * kMicron)};
  if (known.adds_thickness) left.thickness = mm(cut->thickness) + *known.adds_thickness;
  const Setup dials =
      form_rms(left.form) <= known.good_enough ? standing.printed : dials_mending(design, left, {}, choice);
  return with_correction(job, summary, sheet.member, side, dials, record_on(design, *known.adds, dials));
}

}  // namespace

KnownCut known_cut(const Setup& dials, const std::optional<MachineRecord>& record) {
  if (!record) return {.dials = dials};
  return {.dials = dials,
          .adds = record->adds,
          .good_enough = mm(std::hypot(in_mm(record->left), 0.7 * kMicron))};
}

Job recorrected(Job job, const Machines& machines, const KnownCuts& known, const DialChoice& dials) {
  const std::vector<FinishingCut> cuts = finishing_cuts(job.request.design);
  for (const FinishingCut& cut : cuts) {
    SetupRequest& setup = job.request.finishing(cut.member, cut.sides.front());
    if (!known.contains(cut.table)) continue;
    setup.corrected = {};
    setup.record.reset();
  }
  Summary summary = summarize(job, machines);
  for (const FinishingCut& cut : cuts) {
    SetupSheet sheet = summary.sheet(cut.member, cut.sides.front());
    const DesignCut design(summary, sheet);
    // A move that is held was recorded against the flank and the target of its day.
    if (auto& move = sheet.given.for_target) {
      const Setup aimed = design.station.printed_form(sheet.design, sheet.table).add(move->by);
      move->record = record_on(design, move->record.adds, aimed).value_or(move->record);
    }
    if (auto& move = sheet.given.for_machine)
      move->record =
          record_on(design, move->record.adds, uncorrected(design.station, sheet)).value_or(move->record);
    summary.replace(sheet);
  }
  job = pinned(job, summary);
  for (const FinishingCut& cut : cuts) {
    if (known.contains(cut.table))
      job = with_known_cut(job, summary, summary.sheet(cut.member, cut.sides.front()), known.at(cut.table),
                           dials);
  }
  return job;
}

Job retargeted(const Job& job, const Summary& summary, Member member, const Target& target,
               KnownCuts measured, const DialChoice& dials) {
  Job changed = pinned(job, summary);
  changed.request.targets[member] = target;
  for (const SetupSheet* sheet : summary.finishing(member))
    changed.request.finishing(member, sheet->sides.front()).for_target.reset();
  const Job aimed = recorrected(changed, summary.machines, {});
  for (const SetupSheet* sheet : summary.finishing(member)) {
    const SetupRequest& given = sheet->given;
    if (measured.contains(sheet->table)) continue;
    KnownCut known = known_cut(sheet->printed, given.record);
    if (!given.is_corrected()) {
      // Only a correction may change the cutter.
      if (dials.freed.empty()) continue;
      known.adds =
          given.for_machine ? given.for_machine->record.adds : CutForm(sheet->sides.size() * kFormNodes);
    } else if (!given.record) {
      known.dials.add(aimed.request.finishing(member, sheet->sides.front()).moved()).add(given.moved(), -1);
    }
    measured[sheet->table] = known;
  }
  return recorrected(aimed, summary.machines, measured, dials);
}

}  // namespace cradle
