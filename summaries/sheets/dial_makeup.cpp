#include "summaries/sheets/dial_makeup.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "settings/compensation/evidence.h"
#include "settings/setup_sheet.h"
#include "summaries/json/inspection_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/sheets/setting_changes.h"

namespace cradle {
namespace {

const Message<> kTargetIsDesign{"target-is-design", "the design"};
const Message<> kTargetIsMaster{"target-is-master", "the master"};
const Message<Text> kTargetIsProvenCut{"target-is-proven-cut", "what {} cuts from the proven summary"};
const Message<Diagnostic> kTargetLessHeatTreatment{"target-less-heat-treatment",
                                                   "{}, less the change in heat treatment"};
const Message<Diagnostic, Text> kTargetWithSource{"target-with-source", "{} ({})"};
const Message<Text, Diagnostic> kMemberIsCutToTarget{
    "member-is-cut-to-target", "The {} is cut to {}. The first part's thickness allows for that."};

struct DialPart {
  const char* key;
  const char* heading;
  Setup changes;
};

std::array<DialPart, 3> parts_of_dials(const MachineContext& context, const SetupSheet& sheet) {
  return {{{"target", "For the target", sheet.given.compensation.for_target},
           {"machine", "For the machine", sheet.given.compensation.for_machine},
           {"job", "Job's correction", sheet.printed.changes_from(uncorrected(context, sheet))}}};
}

std::string origin_of_correction(const Compensation& compensation) {
  switch (compensation.corrected_by.value()) {
    case Observation::Kind::part:
      return fmt::format("The job's correction is from {}.",
                         compensation.source.empty() ? "a measured part" : compensation.source);
    case Observation::Kind::tester:
      return "The job's correction is from the tester.";
    case Observation::Kind::by_hand:
      return "The job's correction was made by hand.";
    default:
      return "An earlier release stored the job's correction, and did not say where it came from.";
  }
}

Table makeup_table(const MachineContext& context, const SetupSheet& sheet) {
  const Machine& machine = context.machine;
  const Setup design = context.printed_form(sheet.design, sheet.cut);
  const std::array<DialPart, 3> parts = parts_of_dials(context, sheet);
  Table table{.title = fmt::format("{}, on {}", capitalised(sheet.info().title), machine.name),
              .heading = {"", "Design"}};
  for (const DialPart& part : parts) {
    if (part.changes != Setup()) table.heading.emplace_back(part.heading);
  }
  table.heading.emplace_back("Set");
  for (const Setting setting : machine.settings_in_order()) {
    if (!sheet.departs_in(setting) || !design.has(setting)) continue;
    const Digits digits = machine.digits(setting);
    Row& row = table.rows.emplace_back(
        Row{machine.label(setting), print_setting(setting, design.value(setting), context.units, digits)});
    for (const DialPart& part : parts) {
      if (part.changes != Setup())
        row.push_back(setting_change_text(setting, part.changes.value_or(setting, 0), context.units, digits));
    }
    row.push_back(print_setting(setting, sheet.printed.value(setting), context.units, digits));
  }
  return table;
}

}  // namespace

Diagnostic target_in_words(const Target& target, const std::optional<Stage>& stage) {
  const auto with_source = [](const Diagnostic& phrase, const FlankOffset& offset) {
    return offset.source.empty() ? phrase : kTargetWithSource(phrase, offset.source);
  };
  Diagnostic phrase = target.master.is_given()      ? with_source(kTargetIsMaster(), target.master)
                      : target.as_proven.is_given() ? kTargetIsProvenCut(target.as_proven.source)
                                                    : kTargetIsDesign();
  if (target.heat_treatment.is_given() && stage.value_or(Stage::soft) == Stage::soft)
    phrase = with_source(kTargetLessHeatTreatment(phrase), target.heat_treatment);
  return phrase;
}

void add_dial_makeup(Report& report, const Summary& summary) {
  Page page{"What the dials are made of"};
  Json data = Json::object();
  bool has_target = false;
  for (const Member member : {Member::gear, Member::pinion}) {
    const MachineContext context = summary.context(member);
    if (summary.sheet(member, Side::concave).target.is_given()) {
      has_target = true;
      page.blocks.emplace_back(note_of(
          kMemberIsCutToTarget(name_of(member), target_in_words(summary.targets[member])), summary.units));
    }
    for (const SetupSheet* sheet : summary.finishing(member)) {
      Json parts = Json::object().set("design", values_json(context.printed_form(sheet->design, sheet->cut)));
      for (const DialPart& part : parts_of_dials(context, *sheet))
        parts.set(part.key, values_json(part.changes));
      std::vector<std::string> others;
      for (const Observation& one : sheet->given.observations) {
        if (one.kind != Observation::Kind::proven && !is_on(one, context.machine) &&
            std::ranges::count(others, one.machine) == 0)
          others.push_back(one.machine);
      }
      const Compensation& compensation = sheet->given.compensation;
      parts
          .set("corrected_by", compensation.corrected_by ? Json(name_of(*compensation.corrected_by)) : Json())
          .set("thickness_left_um", micrometres_json(compensation.thickness_left));
      data.set(sheet->info().table, parts.set("other_machines", others));
      if (sheet->departs()) page.blocks.emplace_back(makeup_table(context, *sheet));
      if (compensation.is_corrected() && compensation.corrected_by)
        page.blocks.emplace_back(Note{origin_of_correction(compensation)});
      if (!others.empty())
        page.blocks.emplace_back(
            Note{fmt::format("{} has a correction for {}, which is not used here.",
                             capitalised(sheet->info().title), joined(others, " and for "))});
    }
  }
  report.data.set("made_of", data);
  if (has_target)
    page.blocks.emplace_back(
        Note{"The verification page shows the ease-off and contact of the design's flanks."});
  if (!page.blocks.empty()) report.pages.insert(report.pages.end() - 1, std::move(page));
}

}  // namespace cradle
