#include "shop/machines/learn_machine.h"

#include <algorithm>

#include "core/digest.h"
#include "core/text.h"
#include "core/times.h"
#include "db/inspection_list.h"
#include "db/tables/machines.h"
#include "shop/opening/measured_parts.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machine_periods.h"
#include "shop/stored/machines.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {
namespace {

const Message<Text> kStudyOvertaken{
    "study-overtaken", "Somebody has just recorded a change of {}. Nothing was saved.", "Study it again."};
const Message<> kStudyNotSaved{"study-not-saved", "Nothing was saved."};
const Message<> kStudySaved{"study-saved", "Saved."};
const Message<> kStudyShowsChange{"study-shows-change",
                                  "The machine has changed, so its stored sheets are out of date, and jobs' "
                                  "earlier corrections no longer count."};
const Message<> kStandingCorrectionSaved{"standing-correction-saved",
                                         "Saved. New sheets and new revisions for this machine have its "
                                         "standing correction. No stored revision changes."};
const Message<> kStandingCorrectionEnded{
    "standing-correction-ended",
    "The standing correction that was in force no longer holds, and new sheets are without it."};
const Message<Text> kStandingCorrectionMissing{"standing-correction-missing",
                                               "The machine {} has no standing correction."};
const Message<Text> kStandingCorrectionRelearned{
    "standing-correction-relearned",
    "The standing correction of {} has been learned again from its other parts, for new sheets. No stored "
    "revision changes."};
const Message<Text> kStandingCorrectionUnsupported{"standing-correction-unsupported",
                                                   "The standing correction of {} is out of force, since its "
                                                   "other parts do not show it. No stored revision changes."};

/// A part's evidence depends on how its machine is described. Stored evidence starts with this heading, so
/// that it is worked out again if the description changes.
std::string heading_for(const std::optional<Machine>& described) {
  std::string text;
  if (!described) return "as cut\n";
  for (const Hand hand : {Hand::left, Hand::right}) {
    for (const Setting dial : kScaledSettings)
      text += fmt::format("{:.9f} ", in_radians(described->scale(dial, hand).zero));
  }
  text += fmt::format("{:.6f} {:.9f}", in_mm(described->link_span), in_radians(described->wedge_angle));
  return Sha256().add(text).hex().substr(0, 12) + "\n";
}

/// What the part shows of its machine, as that is `described` today. The list is empty if the part shows
/// nothing.
std::vector<CutEvidence> evidence_in_part(const MeasuredPart& part, const std::optional<Machine>& described) {
  const Summary& summary = *part.summary;
  const Machine& on_sheet = summary.machines[part.member];
  const std::vector<const SetupSheet*> sheets = summary.finishing(part.member);
  // With another machine's corrections on its sheet, there is no knowing what was set.
  const bool dials_unknown = !part.was_cut_on(on_sheet) && std::ranges::any_of(sheets, &SetupSheet::departs);
  std::vector<CutEvidence> cuts;
  if (part.is_hardened() || part.on_own_flanks || part.has_misplaced_datum || dials_unknown ||
      is_other_mechanism(on_sheet, described.value_or(on_sheet)))
    return cuts;
  // This is the part as it would have come out if its sheet had used today's description, and the machine had
  // added the same error.
  const FlankOffset form = part.added_by_machine(described.value_or(on_sheet), {})
                               .plus(1, cut_by_printed_dials(summary, part.member, on_sheet));
  for (const SetupSheet* sheet : sheets) {
    const FlankOffset deviation = form.plus(-1, sheet->target);
    MeasuredCut measured{.form = form_of(deviation, sheet->sides())};
    if (!std::isnan(in_mm(deviation.thickness))) measured.thickness = deviation.thickness;
    leave_out_relief(summary.set[part.member], sheet->sides(), measured);
    if (std::optional<CutEvidence> cut = evidence_of(DesignCut(summary, *sheet), measured))
      cuts.push_back(std::move(*cut));
  }
  return cuts;
}

/// Stored evidence only saves time, so it is no failure if the database cannot take it.
void keep_if_possible(Shop& shop, const std::vector<MachineEvidence>& worked_out) {
  try {
    if (!worked_out.empty()) shop.use([&](Connection& database) { keep_evidence(database, worked_out); });
  } catch (const SystemError&) {
    return;
  }
}

std::optional<Machine> description_in(const NamedMachine& machine) {
  return machine.text.empty() ? std::nullopt : std::optional(machine_of(machine));
}

/// Stores the standing error, and starts a new period first if the study shows that the machine has changed.
/// Returns whether it started one.
bool store_study(Shop& shop, const MachineStudy& study, const StandingError& error,
                 const std::string& author) {
  const std::vector<Learning::Step>& steps = study.learning.steps;
  const std::string changed = steps.empty() ? study.since : study.parts[steps.back().part].cut_at;
  shop.use([&](Connection& database) {
    database.write([&] {
      const std::string id = enter_machine(database, {study.machine, study.machine_text});
      if (periods_of(database, id).back().number != study.period.number)
        throw Conflict(kStudyOvertaken(study.machine));
      if (!changed.empty())
        start_period(database, id,
                     {.since = changed,
                      .recorded_at = stored_moment(),
                      .reason = "changed, as its parts show",
                      .author = author});
      store_standing_error(database, id, standing_error_json(error), stored_time());
    });
  });
  return !changed.empty();
}

}  // namespace

NamedMachine machine_of_shop(Shop& shop, const std::string& name) {
  const std::optional<NamedMachine> known = known_machine(shop, name);
  return known ? *known : load_machine(shop, name);  // throws, with the names that there are
}

MachineStudy study_machine(Shop& shop, const std::string& name, const std::string& since) {
  return study_machine(shop, machine_of_shop(shop, name), since);
}

MachineStudy study_machine(Shop& shop, const NamedMachine& machine, const std::string& since,
                           const std::string& seen_by) {
  const std::string from = trimmed(since).empty() ? "" : moment_of(start_of_day(since));
  const std::optional<Machine> described = description_in(machine);
  MachineStudy study{.machine = machine.name, .machine_text = machine.text};
  std::vector<MachineEvidence> stored = shop.use([&](Connection& database) {
    const std::string id = machine_id_for(database, machine.name);
    study.period = periods_of(database, id, machine.name).back();
    return evidence_for(database, id, study.period.since);
  });
  if (std::erase_if(stored, [&](const MachineEvidence& one) { return one.cut_at < from; }) > 0)
    study.since = from;
  if (!seen_by.empty())
    std::erase_if(stored, [&](const MachineEvidence& one) { return one.first_seen_at > seen_by; });
  StandingError cancelled = standing_error_in(study.period);
  if (cancelled.is_given()) study.in_force_since = study.period.error_saved_at;
  if (cancelled.is_given() && described && cancelled.described_as) {
    // The estimate is one for both hands, so a zero that differs between them counts by its mean.
    for (const Hand hand : {Hand::left, Hand::right}) {
      const Setup entered = zeros_entered(*cancelled.described_as, *described, hand);
      for (const Setting dial : entered.settings())
        cancelled.dials.set(dial, cancelled.dials.value_or(dial, 0) + entered.value(dial) / 2);
    }
  }

  const std::string heading = heading_for(described);
  std::vector<MachineEvidence> worked_out;
  study.learning = shop.calculate([&] {
    PartLoader loader(shop);
    std::vector<PartEvidence> evidence;
    for (MachineEvidence& one : stored) {
      const auto kept = [&] {
        return one.evidence.starts_with(heading) ? read_evidence(one.evidence.substr(heading.size()))
                                                 : std::nullopt;
      };
      std::optional<std::vector<CutEvidence>> cuts = kept();
      try {
        if (!cuts) {
          const InspectionRecord record = load_inspection(shop, one.job, one.number);
          one.evidence = heading + print_evidence(record.part.warning
                                                      ? std::vector<CutEvidence>()
                                                      : evidence_in_part(loader.load(record), described));
          worked_out.push_back(one);
          cuts = kept();
        }
      } catch (const InputError&) {
        // Its revision's dials cut no whole tooth.
      }
      if (!cuts || cuts->empty()) {
        ++study.left_out;
        continue;
      }
      evidence.push_back({.job = one.job, .cuts = std::move(*cuts)});
      study.parts.push_back({.job = one.job, .number = one.number, .cut_at = one.cut_at});
    }
    return learn_standing_error(evidence, cancelled);
  });
  study.learning.error.described_as = described;
  keep_if_possible(shop, worked_out);
  return study;
}

void save_standing_error(Shop& shop, MachineStudy& study, const std::string& author) {
  const Learning& learning = study.learning;
  const bool is_learned = learning.verdict == Learning::Verdict::learned;
  const bool was_in_force = !study.in_force_since.empty();
  const bool has_changed = !learning.steps.empty() || (!study.since.empty() && study.is_conclusive());
  if (!is_learned && !has_changed && !(was_in_force && learning.verdict == Learning::Verdict::is_true)) {
    study.saved = kStudyNotSaved();
    return;
  }
  study.saved = is_learned     ? kStandingCorrectionSaved()
                : was_in_force ? kStandingCorrectionEnded()
                               : kStudySaved();
  if (store_study(shop, study, learning.error, author)) study.saved = study.saved.then(kStudyShowsChange());
  study.in_force_since = is_learned ? stored_time() : "";
}

bool forget_standing_error(Shop& shop, const NamedMachine& machine, const std::string& author) {
  const MachineStudy study = study_machine(shop, machine);
  if (study.in_force_since.empty()) throw NotFound(kStandingCorrectionMissing(in_quotes(machine.name)));
  return store_study(shop, study, {}, author);
}

Diagnostic learn_without(Shop& shop, const InspectionRecord& voided) {
  const InspectedPart& part = voided.part;
  const auto machine =
      shop.use([&](Connection& database) { return machine_with_id(database, part.machine_id); });
  if (!machine || machine->is_removed || !part.is_soft()) return {};
  const MachinePeriod period =
      shop.use([&](Connection& database) { return periods_of(database, machine->id).back(); });
  if (period.error.is_null() || part.cut_at < period.since || voided.created_at > period.error_saved_at)
    return {};

  const Learning learning = study_machine(shop, machine->machine, "", period.error_saved_at).learning;
  const bool holds = learning.verdict == Learning::Verdict::learned;
  shop.use([&](Connection& database) {
    database.write([&] {
      // What somebody has saved meanwhile is already without the voided part.
      const MachinePeriod now = periods_of(database, machine->id).back();
      if (now.number == period.number && now.error_saved_at == period.error_saved_at)
        store_standing_error(database, machine->id, holds ? standing_error_json(learning.error) : Json(),
                             period.error_saved_at);
    });
  });
  return (holds ? kStandingCorrectionRelearned : kStandingCorrectionUnsupported)(machine->machine.name);
}

void note_evidence(Shop& shop, const InspectionRecord& inspection, const MeasuredPart& part) {
  if (inspection.part.machine_id.empty() || inspection.part.warning) return;
  try {
    const auto machine =
        shop.use([&](Connection& database) { return machine_with_id(database, inspection.part.machine_id); });
    const std::optional<Machine> described = description_in(machine.value().machine);
    keep_if_possible(
        shop, {{.job = inspection.part.job,
                .number = inspection.number,
                .evidence = heading_for(described) + print_evidence(evidence_in_part(part, described))}});
  } catch (const InputError&) {
    return;  // the inspection stands without it
  }
}

}  // namespace cradle
