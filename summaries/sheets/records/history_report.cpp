#include "summaries/sheets/records/history_report.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "settings/cut_kind.h"
#include "summaries/json/characteristics.h"
#include "summaries/json/summary_json.h"
#include "summaries/sheets/records/list_report.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

Json revision_json(const Revision& revision) {
  return standing_json(revision)
      .set("created_at", revision.created_at)
      .set("author", revision.made.author)
      .set("reason", revision.made.reason)
      .set("inspection", revision.made.inspection)
      .set("machine", revision.machine.name)
      .set("program_version", revision.program_version);
}

Json history_json(const History& history) {
  Json revisions = Json::array();
  for (const RevisionStep& step : history.revisions) {
    Json changes = Json::array();
    for (const PrintedChange& change : step.changes) {
      changes.add(Json::object()
                      .set("where", change.column)
                      .set("item", change.label)
                      .set("before", change.before)
                      .set("after", change.after));
    }
    revisions.add(revision_json(step.revision).set("changes", changes));
  }
  Json inspections = Json::array();
  for (const InspectionRecord& inspection : history.inspections) inspections.add(inspection_json(inspection));
  Json set_ups = Json::array();
  for (const SetUpRecord& set_up : history.set_ups) set_ups.add(set_up_json(set_up));
  Json events = Json::array();
  for (const JobEvent& event : history.events) {
    events.add(Json::object()
                   .set("action", event.action)
                   .set("revision", event.revision)
                   .set("author", event.author)
                   .set("created_at", event.created_at));
  }
  return Json::object()
      .set("id", history.job.id)
      .set("name", history.job.facts.name)
      .set("revisions", revisions)
      .set("inspections", inspections)
      .set("set_ups", set_ups)
      .set("events", events);
}

std::string microns_if_measured(std::optional<double> microns) {
  return microns ? fine_number(*microns) : "not measured";
}

}  // namespace

Table inspections_table(const std::vector<InspectionRecord>& inspections) {
  Table table{.title = with_fine_unit("Inspections (", ")"),
              .heading = {"No.", "Date", "Revision", "Member", "Serial", "Machine", "Verdict", "Largest",
                          "RMS", "Thickness", "Runout"}};
  for (const InspectionRecord& inspection : inspections) {
    const Measures measures = measures_shown(inspection);
    table.rows.push_back(
        {std::to_string(inspection.number), shown_time(inspection.created_at),
         std::to_string(inspection.part.revision),
         inspection.part.member + (inspection.part.stage.empty() ? "" : ", " + inspection.part.stage),
         inspection.part.serial, inspection.part.machine, inspection.verdict(),
         microns_if_measured(measures.largest_deviation_um), microns_if_measured(measures.rms_um),
         microns_if_measured(measures.thickness_error_um), microns_if_measured(measures.runout_um)});
  }
  return table;
}

Table set_ups_table(const std::vector<SetUpRecord>& set_ups, Units units) {
  Table table{
      "Set-ups",
      {"No.", "Date", "By", "Revision", "Cut", "Machine", "Dials not as on the sheet", "First part (sheet)"},
      {},
      Table::Style::prose};
  for (const SetUpRecord& set_up : set_ups) {
    const Setup as_set = values_from(set_up.as_set);
    std::vector<std::string> readings;
    for (const Setting setting : as_set.settings())
      readings.push_back(
          fmt::format("{} {}", info_of(setting).label, print_setting(setting, as_set.value(setting), units)));
    std::vector<std::string> checks;
    for (const std::string key : {"thickness", "depth"}) {
      const auto length = [&](const Json& value) {
        return value.is_null() ? "none" : print_length(mm(value.number()), units);
      };
      if (!set_up.first_part[key].is_null())
        checks.push_back(fmt::format("{} {} ({})", key, length(set_up.first_part[key]),
                                     length(set_up.first_part["sheet_" + key])));
    }
    if (!set_up.note.empty()) checks.push_back(set_up.note);
    const std::optional<CutKind> cut = cut_with_table(set_up.cut);
    table.rows.push_back({std::to_string(set_up.number), shown_time(set_up.created_at), set_up.author,
                          std::to_string(set_up.revision), cut ? info_of(*cut).title : set_up.cut,
                          set_up.machine, readings.empty() ? "nothing" : joined(readings, "; "),
                          joined(checks, "; ")});
  }
  return table;
}

Json set_up_json(const SetUpRecord& set_up) {
  return Json::object()
      .set("id", set_up.job)
      .set("set_up", set_up.number)
      .set("revision", set_up.revision)
      .set("created_at", set_up.created_at)
      .set("author", set_up.author)
      .set("cut", set_up.cut)
      .set("machine", set_up.machine)
      .set("as_set", set_up.as_set)
      .set("first_part", set_up.first_part)
      .set("note", set_up.note);
}

Table events_table(const std::vector<JobEvent>& events) {
  Table table{"Releases and archiving", {"Date", "Action", "Revision", "By"}, {}, Table::Style::prose};
  for (const JobEvent& event : events) {
    table.rows.push_back(
        {shown_time(event.created_at), event.action, std::to_string(event.revision), event.author});
  }
  return table;
}

Report history_report(const History& history) {
  Table list{
      "Revisions", {"Revision", "Status", "Verified", "Date", "By", "Reason"}, {}, Table::Style::prose};
  std::vector<Block> blocks = {list};
  for (const auto& [revision, changes] : history.revisions) {
    list.rows.push_back({std::to_string(revision.number), revision.status(),
                         revision.is_verified_today() ? "yes" : "no", shown_time(revision.created_at),
                         revision.made.author, revision.made.reason});
    if (revision.number == 1) continue;
    blocks.emplace_back(
        changes_table(fmt::format("From revision {} to {}", revision.number - 1, revision.number), changes));
  }
  blocks.front() = list;
  if (!history.events.empty()) blocks.emplace_back(events_table(history.events));
  if (!history.set_ups.empty()) blocks.emplace_back(set_ups_table(history.set_ups, history.units));
  if (!history.inspections.empty()) blocks.emplace_back(inspections_table(history.inspections));
  for (const InspectionRecord& one : history.inspections) {
    if (!one.voided.empty())
      blocks.emplace_back(Note{fmt::format("Inspection {} is void: {}", one.number, one.voided)});
  }
  for (Block& charts : inspection_trend(history.inspections)) blocks.push_back(std::move(charts));
  return {.title = history.job.facts.name,
          .identity = {fmt::format("Job {}, {}", history.job.id, status_in_words(history.job))},
          .pages = {{"History", blocks}},
          .data = history_json(history)};
}

Report revision_report(const Revision& revision, Units of_job) {
  const JobFacts& facts = revision.facts;
  Table table{.rows = {{"Part number", facts.part_number},
                       {"Customer", facts.customer},
                       {"Notes", replaced(facts.notes, "\n", " ")},
                       {"Teeth", fmt::format("{} x {}, {}-hand pinion", facts.pinion_teeth, facts.gear_teeth,
                                             facts.pinion_hand)},
                       {"Gear pitch diameter", print_with_unit(facts.gear_pitch_diameter, of_job)},
                       {"Offset", print_with_unit(facts.offset, of_job)},
                       {"Machine", revision.machine.name},
                       {"Verified", revision.is_verified_today() ? "yes" : "no"},
                       {"Saved", fmt::format("{} by {}, with Cradle {}", shown_time(revision.created_at),
                                             revision.made.author, revision.program_version)},
                       {"Reason", revision.made.reason},
                       {"Latest revision",
                        fmt::format("{}, {}", revision.job.revision, status_in_words(revision.job))},
                       {"Last inspection", last_verdict(revision.job)}},
              .style = Table::Style::prose};
  std::erase_if(table.rows, [](const Row& row) { return row.back().empty(); });
  Json data = revision_json(revision);
  const Json named = facts_json(facts);
  for (const std::string& key : named.keys()) data.set(key, named[key]);
  data.set("latest_revision", revision.job.revision)
      .set("released_revision", revision.job.released_revision)
      .set("job_text", revision.job_text)
      .set("machine_text", revision.machine.text);
  return stamped({.title = facts.name, .pages = {{"Job", {table}}}, .data = data}, revision);
}

Json inspection_json(const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  return with_measures(Json::object()
                           .set("inspection", inspection.number)
                           .set("revision", part.revision)
                           .set("created_at", inspection.created_at)
                           .set("author", part.author)
                           .set("member", part.member)
                           .set("serial", part.serial)
                           .set("stage", part.stage.empty() ? Json() : Json(part.stage))
                           .set("lot", part.lot)
                           .set("machine", part.machine)
                           .set("scan_name", part.scan_name)
                           .set("scan_sha256", part.scan_sha256)
                           .set("passed", inspection.passed)
                           .set("corrected_in", inspection.corrected_in)
                           .set("cut_to_revision", inspection.cut_to)
                           .set("dials_in_doubt", static_cast<bool>(part.warning))
                           .set("voided", inspection.voided.empty() ? Json() : Json(inspection.voided))
                           .set("counts", inspection.counts())
                           .set("not_measured", not_measured_in(characteristics_of(inspection))),
                       measures_shown(inspection));
}

Json standing_json(const Revision& revision) {
  return Json::object()
      .set("id", revision.job.id)
      .set("revision", revision.number)
      .set("status", revision.status())
      .set("verified", revision.is_verified_today())
      .set("archived", revision.job.status == "archived")
      .set("out_of_date", worded(revision.out_of_date));
}

}  // namespace cradle
