#include "shop/reports/history_report.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "shop/reports/list_report.h"
#include "shop/reports/stamps.h"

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
      .set("events", events);
}

std::string microns_or_dash(std::optional<double> microns) {
  return microns ? print_number(*microns, 1) : "-";
}

}  // namespace

Table inspections_table(const std::vector<InspectionRecord>& inspections) {
  Table table{.title = "Inspections (µm)",
              .heading = {"No.", "Date", "Revision", "Member", "Serial", "Machine", "Verdict", "Largest",
                          "RMS", "Thickness", "Runout"}};
  for (const InspectionRecord& inspection : inspections) {
    const Measures& measures = inspection.measures;
    table.rows.push_back({std::to_string(inspection.number), shown_time(inspection.created_at),
                          std::to_string(inspection.part.revision), inspection.part.member,
                          inspection.part.serial, inspection.part.machine,
                          inspection.passed ? "passed" : "failed",
                          microns_or_dash(measures.largest_deviation_um), microns_or_dash(measures.rms_um),
                          microns_or_dash(measures.thickness_error_um), microns_or_dash(measures.runout_um)});
  }
  return table;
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
    list.rows.push_back({std::to_string(revision.number), revision.status(), revision.verified ? "yes" : "no",
                         shown_time(revision.created_at), revision.made.author, revision.made.reason});
    if (revision.number == 1) continue;
    blocks.emplace_back(
        changes_table(fmt::format("From revision {} to {}", revision.number - 1, revision.number), changes));
  }
  blocks.front() = list;
  if (!history.events.empty()) blocks.emplace_back(events_table(history.events));
  if (!history.inspections.empty()) {
    blocks.insert(blocks.end(),
                  {inspections_table(history.inspections), inspection_trend(history.inspections)});
  }
  return {.title = history.job.facts.name,
          .identity = {fmt::format("Job {}, {}", history.job.id, status_in_words(history.job))},
          .pages = {{"History", blocks}},
          .data = history_json(history)};
}

Report revision_report(const Revision& revision) {
  const JobFacts& facts = revision.facts;
  Table table{.rows = {{"Part number", facts.part_number},
                       {"Customer", facts.customer},
                       {"Notes", replaced(facts.notes, "\n", " ")},
                       {"Teeth", fmt::format("{} x {}, {}-hand pinion", facts.pinion_teeth, facts.gear_teeth,
                                             facts.pinion_hand)},
                       {"Gear pitch diameter", print_with_unit(facts.gear_pitch_diameter)},
                       {"Offset", print_with_unit(facts.offset)},
                       {"Machine", revision.machine.name},
                       {"Verified", revision.verified ? "yes" : "no"},
                       {"Saved", fmt::format("{} by {}, with Cradle {}", shown_time(revision.created_at),
                                             revision.made.author, revision.program_version)},
                       {"Reason", revision.made.reason},
                       {"Latest revision",
                        fmt::format("{}, {}", revision.job.revision, status_in_words(revision.job))},
                       {"Last inspection", revision.job.last_inspection}},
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
                           .set("machine", part.machine)
                           .set("scan_name", part.scan_name)
                           .set("scan_sha256", part.scan_sha256)
                           .set("passed", inspection.passed)
                           .set("corrected_in", inspection.corrected_in),
                       inspection.measures);
}

Json standing_json(const Revision& revision) {
  return Json::object()
      .set("id", revision.job.id)
      .set("revision", revision.number)
      .set("status", revision.status())
      .set("verified", revision.verified)
      .set("archived", revision.job.status == "archived");
}

}  // namespace cradle
