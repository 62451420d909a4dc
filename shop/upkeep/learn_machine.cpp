#include "shop/upkeep/learn_machine.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "db/inspection_list.h"
#include "db/shelves/machines.h"
#include "jobs/setup_correction.h"
#include "shop/targets/measured_parts.h"
#include "shop/upkeep/machines.h"
#include "summaries/json/summary_json.h"

namespace cradle {
namespace {

/// None for a part that says nothing of its machine.
std::vector<CutEvidence> evidence_in_part(const MeasuredPart& part) {
  const Summary& summary = *part.summary;
  const std::vector<const SetupSheet*> sheets = summary.finishing(part.member);
  // With another machine's corrections on its sheet, there is no knowing what was set.
  const bool dials_in_doubt =
      !part.was_cut_on(summary.machines[part.member]) && std::ranges::any_of(sheets, &SetupSheet::departs);
  std::vector<CutEvidence> cuts;
  if (part.is_hardened() || part.on_own_flanks || dials_in_doubt) return cuts;
  for (const SetupSheet* sheet : sheets) {
    const FlankOffset deviation = part.from_design.plus(-1, sheet->target);
    MeasuredCut measured{.form = form_of(deviation, sheet->sides)};
    if (!std::isnan(in_mm(deviation.thickness))) measured.thickness = deviation.thickness;
    leave_out_relief(summary.set[part.member], sheet->sides, measured);
    if (std::optional<CutEvidence> cut = evidence_of(DesignCut(summary, *sheet), measured))
      cuts.push_back(std::move(*cut));
  }
  return cuts;
}

/// It only saves time, so a database that cannot take it is no failure.
void keep_if_possible(Shop& shop, const std::vector<MachineEvidence>& worked_out) {
  try {
    if (!worked_out.empty()) shop.use([&](Connection& database) { keep_evidence(database, worked_out); });
  } catch (const SystemError&) {
    return;
  }
}

void store_error(Shop& shop, const std::string& machine, const StandingError& error,
                 const std::string& author) {
  const Json values = Json::object()
                          .set("dials", values_json(error.dials))
                          .set("formate", values_json(error.formate))
                          .set("step_day", error.step_day);
  shop.use([&](Connection& database) {
    store_standing_error(database, {.name = machine, .values = values, .author = author});
  });
}

std::optional<Shelved> shelved_error(Shop& shop, const std::string& machine) {
  return shop.use([&](Connection& database) { return find_standing_error(database, machine); });
}

bool is_in_force(const Shelved& saved) {
  return !saved.values["dials"].keys().empty() || !saved.values["formate"].keys().empty();
}

StandingError standing_error_in(const Shelved& saved) {
  return {.dials = values_from(saved.values["dials"]),
          .formate = values_from(saved.values["formate"]),
          .step_day = saved.values["step_day"].string()};
}

}  // namespace

MachineStudy study_machine(Shop& shop, const std::string& name, const std::string& since) {
  const std::string from = trimmed(since).empty() ? "" : start_of_day(since);
  const std::optional<NamedMachine> known = known_machine(shop, name);
  MachineStudy study{.machine = known ? known->name : std::string(trimmed(name))};
  std::vector<MachineEvidence> stored =
      shop.use([&](Connection& database) { return evidence_for(database, name, from); });
  if (!known && stored.empty()) load_machine(shop, name);  // throws, with the names that there are
  if (const auto saved = shelved_error(shop, name)) {
    study.saved_error = standing_error_in(*saved);
    if (is_in_force(*saved)) study.in_force_since = saved->changed_at;
  }

  std::vector<MachineEvidence> worked_out;
  study.learning = shop.calculate([&] {
    PartLoader loader(shop);
    std::vector<PartEvidence> evidence;
    for (MachineEvidence& one : stored) {
      std::optional<std::vector<CutEvidence>> cuts = read_evidence(one.evidence);
      try {
        if (!cuts) {
          one.evidence =
              print_evidence(evidence_in_part(loader.load({.job = one.job, .number = one.number})));
          cuts = read_evidence(worked_out.emplace_back(one).evidence);
        }
      } catch (const InputError&) {
        // Its revision's dials cut no whole tooth.
      }
      if (!cuts || cuts->empty()) {
        ++study.left_out;
        continue;
      }
      evidence.push_back({.job = one.job, .cuts = std::move(*cuts)});
      study.parts.push_back({.job = one.job, .number = one.number, .created_at = one.created_at});
    }
    return learn_standing_error(evidence, study.saved_error);
  });
  keep_if_possible(shop, worked_out);
  return study;
}

void save_standing_error(Shop& shop, MachineStudy& study, const std::string& author) {
  const Learning& learning = study.learning;
  StandingError error = learning.error;
  // A study of the latest parts alone does not see an earlier step.
  error.step_day = learning.steps.empty() ? study.saved_error.step_day
                                          : shown_day(study.parts[learning.steps.back().part].created_at);
  const bool is_outdated = learning.verdict == Learning::Verdict::is_true || !learning.steps.empty();
  if (learning.verdict == Learning::Verdict::learned) {
    study.saved =
        "Saved. New sheets and new revisions for this machine have its standing correction. No stored "
        "revision changes.";
  } else if (is_outdated && !study.in_force_since.empty()) {
    study.saved = "The standing correction that was in force no longer holds, and new sheets are without it.";
  } else {
    study.saved = "Nothing was saved.";
    return;
  }
  store_error(shop, study.machine, error, author);
  study.in_force_since = learning.verdict == Learning::Verdict::learned ? stored_time() : "";
}

void forget_standing_error(Shop& shop, const std::string& name, const std::string& author) {
  if (const auto saved = shelved_error(shop, name); !saved || !is_in_force(*saved))
    throw NotFound(fmt::format("The machine {} has no standing correction.", in_quotes(name)));
  store_error(shop, name, {}, author);
}

std::optional<StandingError> saved_standing_error(Shop& shop, const std::string& machine) {
  if (!shop.has_database()) return std::nullopt;
  const std::optional<Shelved> saved = shelved_error(shop, machine);
  return saved ? std::optional(standing_error_in(*saved)) : std::nullopt;
}

void note_evidence(Shop& shop, const InspectionRecord& inspection, const Json& result,
                   const Summary& summary) {
  try {
    keep_if_possible(
        shop, {{.job = inspection.part.job,
                .number = inspection.number,
                .evidence = print_evidence(evidence_in_part(measured_part(inspection, result, summary)))}});
  } catch (const InputError&) {
    return;  // the inspection stands without it
  }
}

}  // namespace cradle
