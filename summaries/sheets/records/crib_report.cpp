#include "summaries/sheets/records/crib_report.h"

#include <fmt/core.h>

#include <set>

#include "core/text.h"
#include "jobs/files/crib_file.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

constexpr std::size_t kMostUsesShown = 8;

std::string jobs_using(const std::vector<CutterUse>& uses) {
  std::set<std::int64_t> jobs;
  for (const CutterUse& use : uses) jobs.insert(use.job);
  std::vector<std::string> names;
  for (auto job = jobs.begin(); job != jobs.end() && names.size() < kMostUsesShown; ++job)
    names.push_back(fmt::format("@{}", *job));
  return joined(names, " ") +
         (jobs.size() > names.size() ? fmt::format(" and {} more", jobs.size() - names.size()) : "");
}

Row cutter_row(const ListedCutter& listed, Units units) {
  const CribCutter& cutter = listed.cutter;
  const auto length = [&](const std::optional<Length>& value) {
    return value ? print_length(*value, units, Digits::exact) : "";
  };
  const auto angle = [](const std::optional<Angle>& value) {
    return value ? print_angle(*value, Digits::exact) : "";
  };
  std::vector<std::string> remarks;
  if (cutter.least_diameter || cutter.most_diameter)
    remarks.push_back(fmt::format("shims {} to {}", length(cutter.diameter_nearest(mm(0))),
                                  length(cutter.diameter_nearest(mm(HUGE_VAL)))));
  if (cutter.blade_point) remarks.push_back("blade point " + length(cutter.blade_point));
  if (cutter.blade_radius) remarks.push_back("blade radius " + length(cutter.blade_radius));
  if (cutter.toprem_depth)
    remarks.push_back(
        fmt::format("Toprem {} at {}", length(cutter.toprem_depth), angle(cutter.toprem_angle)));
  if (cutter.use != CribCutter::Use::any)
    remarks.emplace_back(cutter.use == CribCutter::Use::roughing ? "roughing only" : "finishing only");
  if (!cutter.notes.empty()) remarks.push_back(cutter.notes);
  return {cutter.name,
          length(cutter.diameter),
          length(cutter.point_width),
          angle(cutter.outside_blade_angle),
          angle(cutter.inside_blade_angle),
          length(cutter.edge_radius),
          cutter.hand ? std::string(name_of(*cutter.hand)) : "",
          joined(remarks, "; "),
          jobs_using(listed.uses)};
}

}  // namespace

Table crib_table(const std::vector<ListedCutter>& cutters, Units units) {
  Table table{.heading = {"Name", "Diameter", "Point width", "Outside", "Inside", "Edge radius", "Hand",
                          "More", "Jobs"},
              .style = Table::Style::prose};
  for (const ListedCutter& listed : cutters) table.rows.push_back(cutter_row(listed, units));
  return table;
}

Report crib_report(const std::vector<ListedCutter>& cutters, Units units) {
  std::vector<Row> records(1);
  for (const CutterField& field : cutter_fields()) records.front().push_back(field.key);
  records.front().insert(records.front().end(), {"units", "jobs"});
  Json list = Json::array();
  for (const ListedCutter& listed : cutters) {
    Json json = cutter_json(listed.cutter);
    Row record;
    for (const CutterField& field : cutter_fields()) record.push_back(csv_cell(json[field.key]));
    record.insert(record.end(), {"mm", jobs_using(listed.uses)});
    records.push_back(std::move(record));
    Json uses = Json::array();
    for (const CutterUse& use : listed.uses)
      uses.add(Json::object()
                   .set("id", use.job)
                   .set("name", use.job_name)
                   .set("cut", info_of(use.cut).title)
                   .set("by_name", use.by_name));
    list.add(json.set("jobs", uses));
  }
  return {
      .title = "Cutters",
      .identity = {units == Units::inch ? "Lengths in inches" : "Lengths in mm"},
      .pages = {{"The crib",
                 {cutters.empty() ? Block(Note{"The crib is empty."}) : Block(crib_table(cutters, units))}}},
      .data = Json::object().set("cutters", list),
      .records = records};
}

}  // namespace cradle
