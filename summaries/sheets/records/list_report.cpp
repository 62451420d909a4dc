#include "summaries/sheets/records/list_report.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/times.h"

namespace cradle {
namespace {

double ratio_of(const JobFacts& facts) { return static_cast<double>(facts.gear_teeth) / facts.pinion_teeth; }

Row listing_row(const Listing& job, Units units) {
  const JobFacts& facts = job.facts;
  return {fmt::format("@{}.{}", job.id, job.revision),
          facts.name,
          facts.part_number,
          facts.customer,
          fmt::format("{}x{}", facts.pinion_teeth, facts.gear_teeth),
          print_number(ratio_of(facts), 2),
          print_length(facts.gear_pitch_diameter, units),
          print_length(facts.offset, units),
          facts.pinion_hand,
          status_in_words(job),
          last_verdict(job),
          shown_day(job.revised_at)};
}

}  // namespace

std::string csv_cell(const Json& value) {
  if (value.is_null()) return {};
  return value.is_string() ? value.string() : value.dump(0);
}

std::string last_verdict(const Listing& job) {
  if (job.last_inspection != "failed" || job.last_pinion == job.last_gear) return job.last_inspection;
  return job.last_pinion == "failed" ? "pinion failed" : "gear failed";
}

Json listing_json(const Listing& job) {
  const JobFacts& facts = job.facts;
  return Json::object()
      .set("id", job.id)
      .set("revision", job.revision)
      .set("name", facts.name)
      .set("part_number", facts.part_number)
      .set("customer", facts.customer)
      .set("pinion_teeth", facts.pinion_teeth)
      .set("gear_teeth", facts.gear_teeth)
      .set("ratio", ratio_of(facts))
      .set("gear_pitch_diameter", facts.gear_pitch_diameter)
      .set("offset", facts.offset)
      .set("pinion_hand", facts.pinion_hand)
      .set("cutter_diameter", facts.cutter_diameter)
      .set("machine", job.machine)
      .set("status", job.status)
      .set("released_revision", job.released_revision)
      .set("verified", job.verified)
      .set("last_inspection", job.last_inspection.empty() ? Json() : Json(job.last_inspection))
      .set("revised_at", job.revised_at)
      .set("distance", job.distance)
      .set("last_pinion_inspection", job.last_pinion.empty() ? Json() : Json(job.last_pinion))
      .set("last_gear_inspection", job.last_gear.empty() ? Json() : Json(job.last_gear));
}

std::string status_in_words(const Listing& job) {
  std::string status = job.verified || job.status != "draft" ? job.status : "not verified";
  if (job.status != "draft" || !job.released_revision) return status;
  return fmt::format("{} ({} released)", status, *job.released_revision);
}

Report list_report(const JobQuery& query, const FoundJobs& found) {
  Table table{.heading = {"Job", "Name", "Part", "Customer", "Teeth", "Ratio",
                          fmt::format("Dia. {}", unit_name(query.units)), "Offset", "Hand", "Status",
                          "Inspected", "Revised"},
              .style = Table::Style::prose};
  if (query.near) table.heading.emplace_back("Distance");
  Json jobs = Json::array();
  std::vector<Row> records = {listing_json({}).keys()};
  for (const Listing& job : found.jobs) {
    table.rows.push_back(listing_row(job, query.units));
    if (job.distance) table.rows.back().push_back(print_number(*job.distance, 2));
    const Json json = listing_json(job);
    jobs.add(json);
    Row record;
    for (const std::string& key : records.front()) record.push_back(csv_cell(json[key]));
    records.push_back(std::move(record));
  }
  Page page{query.near ? "Nearest proven" : "List", {table}};
  if (found.jobs.empty()) page.blocks = {Note{"No job matches."}};
  if (found.more) page.blocks.emplace_back(Note{fmt::format("There are more on page {}.", query.page + 1)});
  return {.title = "Jobs",
          .pages = {page},
          .data = Json::object().set("jobs", jobs).set("page", query.page).set("more", found.more),
          .records = records};
}

}  // namespace cradle
