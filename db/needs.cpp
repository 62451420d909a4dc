#include "db/needs.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/error.h"
#include "core/text.h"
#include "db/job_machines.h"

namespace cradle {
namespace {

/// The words stand in the order of `SheetNeed::Kind`, which is also that of the alphabet.
constexpr std::array<std::string_view, 5> kNeedWords{"cutter", "foreign", "gear", "machine", "part"};

std::string need_text(const SheetNeed& need) {
  std::string text = fmt::format("{}\t{}", kNeedWords.at(static_cast<std::size_t>(need.kind)),
                                 replaced(need.subject, "\t", " "));
  for (const double value : need.values) text += fmt::format("\t{:.9g}", value);
  return text;
}

SheetNeed need_from(const std::string& text) {
  const std::vector<std::string> parts = split(text, '\t');
  SheetNeed need{
      .kind = static_cast<SheetNeed::Kind>(std::ranges::find(kNeedWords, parts.at(0)) - kNeedWords.begin()),
      .subject = parts.at(1)};
  for (std::size_t i = 2; i < parts.size(); ++i) need.values.push_back(std::stod(parts[i]));
  return need;
}

/// Every blade of a revision's sheet, with the gears of its set-up.
std::vector<Record> stored_blades(Connection& database, std::int64_t job, std::int64_t revision) {
  return database.rows(
      "SELECT name, coalesce(cut ->> 'cutter', '') AS cutter, "
      "cut ->> 'point_diameter' AS diameter, cut ->> 'blade_angle' AS angle, "
      "cut ->> 'edge_radius' AS edge, coalesce(cut ->> 'ratio_gears', '[]') AS ratio_gears, "
      "coalesce(cut ->> 'index_gears', '[]') AS index_gears "
      "FROM (SELECT iif(part.key = 0, '', iif(part.key = 1, 'pinion_', "
      "'gear_')) || one.key AS name, one.value AS cut "
      "FROM revisions r, json_each(iif(json_valid(r.summary), json_extract(r.summary, "
      "'$.cuts', '$.roughing', '$.gear_roughing'), '[]')) part, "
      "json_each(iif(part.type = 'object', part.value, '{}')) one "
      "WHERE r.job = ? AND r.number = ? AND one.type = 'object')",
      {job, revision});
}

std::set<std::string> needs_to_list(Connection& database, std::int64_t job) {
  const auto to_cut = database.row(
      "SELECT coalesce(released_revision, revision) AS revision FROM listings WHERE id = ? AND NOT archived",
      {job});
  std::set<std::string> texts;
  if (!to_cut) return texts;
  for (const SheetNeed& need : needs_of(database, job, to_cut->whole("revision")))
    texts.insert(need_text(need));
  return texts;
}

}  // namespace

std::vector<SheetNeed> needs_of(Connection& database, std::int64_t job, std::int64_t revision) {
  using enum SheetNeed::Kind;
  const RevisionUses uses = uses_of(database, job, revision);
  std::vector<SheetNeed> needs;
  for (const MachineInUse* use : {&uses.gear, &uses.pinion}) {
    if (use->id.empty()) {
      needs.push_back({foreign, use->machine.name});
      continue;
    }
    const std::int64_t period =
        database.whole("SELECT max(number) FROM machine_periods WHERE machine = ? AND recorded_at <= ?",
                       {use->id, uses.calculated_at});
    needs.push_back({machine, use->id, {static_cast<double>(period)}});
  }
  for (const Record& blade : stored_blades(database, job, revision)) {
    const std::string name = blade.text("name");
    if (!blade.text("cutter").empty()) {
      needs.push_back({cutter,
                       blade.text("cutter"),
                       {name.ends_with("concave") ? 1.0 : 0.0, blade.number("diameter"),
                        blade.number("angle"), blade.number("edge")}});
    }
    const std::string& id = (name.starts_with("gear") ? uses.gear : uses.pinion).id;
    std::vector<Json> gears = Json::parse(blade.text("ratio_gears")).items();
    // One pair of index gears alone is followed by 1 / 1, and need not come from the box.
    if (const std::vector<Json> index = Json::parse(blade.text("index_gears")).items();
        !index.empty() && index.back().number() > 1)
      gears.insert(gears.end(), index.begin(), index.end());
    std::map<double, double> counts;
    for (const Json& teeth : gears) ++counts[teeth.number()];
    for (const auto& [teeth, count] : counts) {
      if (!id.empty()) needs.push_back({gear, id, {teeth, count}});
    }
  }
  for (const std::string& mark : uses.inspections) needs.push_back({part, mark});
  return needs;
}

void list_needs(Connection& database, std::int64_t job) {
  const std::set<std::string> texts = needs_to_list(database, job);
  database.run("DELETE FROM listed_needs WHERE job = ?", {job});
  database.run("INSERT INTO listed_needs SELECT value, ? FROM json_each(?)",
               {job, Json(std::vector<std::string>(texts.begin(), texts.end())).dump(0)});
}

bool needs_listed_truly(Connection& database, std::int64_t job) {
  std::set<std::string> listed;
  for (const Record& row : database.rows("SELECT need FROM listed_needs WHERE job = ?", {job}))
    listed.insert(row.text("need"));
  return listed == needs_to_list(database, job);
}

std::vector<std::int64_t> jobs_with_unmet_needs(Connection& database,
                                                const std::function<bool(const SheetNeed&)>& is_unmet,
                                                std::int64_t limit) {
  // This finds each need once, by skipping along the index (a loose index scan). Many needs name a part, but
  // only a voided part can leave one unmet.
  const std::vector<Record> needs = database.rows(
      "WITH RECURSIVE each(need) AS (SELECT min(need) FROM listed_needs UNION ALL "
      " SELECT (SELECT min(need) FROM listed_needs WHERE need > each.need) FROM each WHERE need < 'part') "
      "SELECT need FROM each WHERE need < 'part' "
      "UNION ALL SELECT 'part' || char(9) || mark FROM listed_inspections WHERE voided != ''");
  std::set<std::int64_t, std::greater<>> jobs;
  for (const Record& need : needs) {
    if (!is_unmet(need_from(need.text("need")))) continue;
    for (const Record& row :
         database.rows("SELECT job FROM listed_needs WHERE need = ? ORDER BY job DESC LIMIT ?",
                       {need.text("need"), limit}))
      jobs.insert(row.whole("job"));
  }
  std::vector<std::int64_t> found(jobs.begin(), jobs.end());
  if (std::ssize(found) > limit) found.resize(limit);
  return found;
}

std::string voided_inspection(Connection& database, const std::string& mark) {
  const auto row =
      database.row("SELECT job, number FROM listed_inspections WHERE mark = ? AND voided != ''", {mark});
  return row ? fmt::format("@{}/{}", row->whole("job"), row->whole("number")) : "";
}

}  // namespace cradle
