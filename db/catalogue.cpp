#include "db/catalogue.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "core/words.h"
#include "db/inspection_list.h"
#include "db/needs.h"
#include "db/ngrams.h"

namespace cradle {
namespace {

const Message<Count> kJobLacksRevision{"job-lacks-revision", "job {} has no revision"};
const Message<Count> kJobUnknown{"job-unknown", "There is no job {} in the database."};

struct DerivedListing {
  Record row;
  JobFacts facts;
  bool proven = false;
};

DerivedListing derive_listing(Connection& database, std::int64_t job) {
  const std::optional<Record> latest = database.row(
      "SELECT number, created_at, verified, machine_name, facts, "
      "(SELECT max(revision) FROM events e "
      "WHERE e.job = r.job AND action = 'release') AS released, "
      "(SELECT action FROM events e WHERE e.job = r.job AND action IN ('archive', 'restore') "
      "ORDER BY number DESC) AS archiving, "
      "(SELECT iif(passed, 'passed', 'failed') FROM listed_inspections i "
      "WHERE i.job = r.job AND member = 'pinion' AND voided = '' "
      "ORDER BY number DESC) AS last_pinion, "
      "(SELECT iif(passed, 'passed', 'failed') FROM listed_inspections i "
      "WHERE i.job = r.job AND member = 'gear' AND voided = '' "
      "ORDER BY number DESC) AS last_gear FROM revisions r WHERE job = ? "
      "ORDER BY number DESC LIMIT 1",
      {job});
  if (!latest) database.damaged(kJobLacksRevision(job));
  const JobFacts facts = facts_from(Json::parse(latest->text("facts")));
  const bool archived = latest->text("archiving") == "archive";
  const bool released = latest->whole("released") == latest->whole("number");
  const std::string last_pinion = latest->text("last_pinion");
  const std::string last_gear = latest->text("last_gear");
  const std::string last_inspection = last_pinion.empty() || last_gear == "failed" ? last_gear : last_pinion;
  const std::vector<std::string> keys = {folded(facts.name), folded(facts.part_number),
                                         folded(facts.customer), folded(facts.notes)};
  Record row{{{"id", job},
              {"revision", latest->whole("number")},
              {"released_revision", or_null(latest->whole_or_null("released"))},
              {"status", archived ? "archived" : (released ? "released" : "draft")},
              {"archived", std::int64_t{archived}},
              {"verified", latest->whole("verified")},
              {"last_inspection", last_inspection},
              {"last_pinion", last_pinion},
              {"last_gear", last_gear},
              {"revised_at", latest->text("created_at")},
              {"pinion_teeth", facts.pinion_teeth},
              {"gear_teeth", facts.gear_teeth},
              {"ratio", static_cast<double>(facts.gear_teeth) / facts.pinion_teeth},
              {"diameter", in_mm(facts.gear_pitch_diameter)},
              {"pinion_offset", in_mm(facts.offset)},
              {"cutter_diameter", in_mm(facts.cutter_diameter)},
              {"hand", facts.pinion_hand},
              {"machine_name", latest->text("machine_name")},
              {"name", facts.name},
              {"part_number", facts.part_number},
              {"customer", facts.customer},
              {"machine_key", folded(latest->text("machine_name"))},
              {"name_key", keys[0]},
              {"part_number_key", keys[1]},
              {"customer_key", keys[2]},
              {"words", joined(keys, "\n")}}};
  const bool proven = last_inspection.empty() ? !latest->is_null("released") : last_inspection == "passed";
  return {std::move(row), facts, proven};
}

void reindex_words(Connection& database, std::int64_t job, const std::string& words) {
  const std::optional<Record> before = database.row("SELECT words FROM listings WHERE id = ?", {job});
  if (before && before->text("words") == words) return;
  if (before) {
    database.run("INSERT INTO listed_fragments (listed_fragments, rowid, fragments) VALUES ('delete', ?, ?)",
                 {job, index_ngrams(before->text("words"))});
  }
  database.put("INSERT", "listed_fragments", {{{"rowid", job}, {"fragments", index_ngrams(words)}}});
}

bool cutters_listed_truly(Connection& database, std::int64_t job, const JobFacts& facts) {
  const std::vector<Record> rows = database.rows("SELECT * FROM listed_cutters WHERE job = ?", {job});
  return rows.size() == facts.blades.size() &&
         std::ranges::all_of(facts.blades, [&](const JobFacts::Blade& blade) {
           return std::ranges::any_of(rows, [&](const Record& row) {
             return row.text("cut") == blade.cut && row.text("cutter_key") == folded(blade.cutter) &&
                    std::abs(row.number("point_diameter") - in_mm(blade.point_diameter)) < 1e-9 &&
                    std::abs(row.number("blade_angle") - in_degrees(blade.blade_angle)) < 1e-9;
           });
         });
}

bool shape_listed_truly(Connection& database, std::int64_t job, const DerivedListing& derived) {
  const std::optional<Record> row = database.row("SELECT * FROM proven_shapes WHERE id = ?", {job});
  if (!row || !derived.proven) return row.has_value() == derived.proven;
  char axis = 'a';
  return std::ranges::all_of(shape_of(derived.facts), [&](double place) {
    // The index keeps single precision.
    return std::abs(row->number(std::string{axis++, '0'}) - place) <= 1e-5 * (1 + std::abs(place));
  });
}

}  // namespace

Listing listing_from(const Record& row) {
  return {row.whole("id"),
          row.whole("revision"),
          row.whole_or_null("released_revision"),
          row.text("status"),
          row.whole("verified") != 0,
          row.text("last_inspection"),
          row.text("revised_at"),
          row.text("machine_name"),
          {.name = row.text("name"),
           .part_number = row.text("part_number"),
           .customer = row.text("customer"),
           .pinion_teeth = static_cast<int>(row.whole("pinion_teeth")),
           .gear_teeth = static_cast<int>(row.whole("gear_teeth")),
           .pinion_hand = row.text("hand"),
           .gear_pitch_diameter = mm(row.number("diameter")),
           .offset = mm(row.number("pinion_offset")),
           .cutter_diameter = mm(row.number("cutter_diameter"))},
          std::nullopt,
          row.text("last_pinion"),
          row.text("last_gear")};
}

Listing listing_of(Connection& database, std::int64_t job) {
  const std::optional<Record> row = database.row("SELECT * FROM listings WHERE id = ?", {job});
  if (!row) throw NotFound(kJobUnknown(job));
  return listing_from(*row);
}

bool has_jobs(Connection& database) { return database.whole("SELECT max(id) FROM jobs") > 0; }

void relist(Connection& database, std::int64_t job) {
  list_inspections(database, job);
  const DerivedListing derived = derive_listing(database, job);
  reindex_words(database, job, derived.row.text("words"));
  database.put("REPLACE", "listings", derived.row);

  list_needs(database, job);
  database.run("DELETE FROM listed_cutters WHERE job = ?", {job});
  for (const JobFacts::Blade& blade : derived.facts.blades) {
    database.run(
        "INSERT INTO listed_cutters VALUES (?, ?, ?, ?, ?)",
        {job, blade.cut, in_mm(blade.point_diameter), in_degrees(blade.blade_angle), folded(blade.cutter)});
  }

  database.run("DELETE FROM proven_shapes WHERE id = ?", {job});
  if (!derived.proven) return;
  std::vector<Value> corners = {job};
  for (const double place : shape_of(derived.facts)) corners.insert(corners.end(), 2, place);
  database.run("INSERT INTO proven_shapes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", corners);
}

void relist_job_anew(Connection& database, std::int64_t job) {
  list_inspections_anew(database, job);
  relist(database, job);
}

bool listed_truly(Connection& database, std::int64_t job) {
  const DerivedListing derived = derive_listing(database, job);
  const std::optional<Record> row = database.row("SELECT * FROM listings WHERE id = ?", {job});
  return row && row->values == derived.row.values && cutters_listed_truly(database, job, derived.facts) &&
         shape_listed_truly(database, job, derived) && inspections_listed_truly(database, job) &&
         needs_listed_truly(database, job);
}

bool words_indexed_truly(Connection& database) {
  // SQLite cannot check an index that keeps no text. So each n-gram is looked up, as a search would.
  struct Holders {
    std::int64_t count = 0;
    std::int64_t sum_of_ids = 0;
  };
  std::map<std::string, Holders> expected;
  for (const Record& row : database.rows("SELECT id, words FROM listings")) {
    for (const std::string& ngram : split(index_ngrams(row.text("words")), ' ')) {
      if (ngram.empty()) continue;
      Holders& holders = expected[ngram];
      ++holders.count;
      holders.sum_of_ids += row.whole("id");
    }
  }
  return std::ranges::all_of(expected, [&](const auto& entry) {
    const Record found = database
                             .rows(
                                 "SELECT count(*) AS count, sum(rowid) AS ids FROM listed_fragments WHERE "
                                 "listed_fragments MATCH ?",
                                 {entry.first})
                             .at(0);
    return found.whole("count") == entry.second.count && found.whole("ids") == entry.second.sum_of_ids;
  });
}

std::array<double, 5> shape_of(const JobFacts& facts) {
  const double diameter = in_mm(facts.gear_pitch_diameter);
  return {std::log(static_cast<double>(facts.gear_teeth) / facts.pinion_teeth), std::log(diameter),
          std::log(facts.pinion_teeth), 4 * in_mm(facts.offset) / diameter,
          in_degrees(facts.pinion_spiral_angle) / 50};
}

}  // namespace cradle
