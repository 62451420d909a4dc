// SQLite's planner cannot know whether a range or a word matches ten jobs or ten thousand, and the best plan
// differs: gather a rare filter's jobs and sort them, but for common ones walk the jobs in the order asked
// and stop when the page is full. So each filter is first counted, up to a bound, in its own index.

#include "db/query.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/ngrams.h"

namespace cradle {
namespace {

struct Clause {
  std::string sql;
  std::vector<Value> values;
};

struct Filter {
  /// Tests a row of `listings`.
  Clause test;
  /// Selects, by an index, the id of every job that may pass.
  Clause candidates;
  /// The index of `listings` that gives the jobs that pass in the default order, if one does.
  std::string ordered_index;
  /// The column that it bounds, if it is a plain one.
  std::string column;
};

Filter column_filter(const std::string& index, const Clause& test, bool keeps_order) {
  return {test,
          {fmt::format("SELECT id FROM listings INDEXED BY by_{} WHERE {}", index, test.sql), test.values},
          keeps_order ? index : "",
          index};
}

Filter equal_filter(const std::string& column, const Value& value) {
  return column_filter(column, {column + " = ?", {value}}, true);
}

void add_span(Clause& clause, const std::string& column, const std::optional<Span>& span) {
  if (!span) return;
  clause.sql += fmt::format("{}{} BETWEEN ? AND ?", clause.sql.empty() ? "" : " AND ", column);
  clause.values.insert(clause.values.end(), {span->least, span->most});
}

Filter blade_filter(const JobQuery& query) {
  Clause blade;
  add_span(blade, "point_diameter", query.point_diameter);
  add_span(blade, "blade_angle", query.blade_angle);
  return {
      {fmt::format("EXISTS (SELECT 1 FROM listed_cutters WHERE job = listings.id AND {})",
                   replaced(replaced(blade.sql, "point_", "+point_"), "blade_", "+blade_")),
       blade.values},
      {"SELECT job AS id FROM listed_cutters INDEXED BY " +
           std::string(query.point_diameter ? "by_point_diameter" : "by_blade_angle") + " WHERE " + blade.sql,
       blade.values}};
}

Filter word_filter(const std::vector<std::string>& words) {
  Clause test{joined(std::vector<std::string>(words.size(), "instr(words, ?)"), " AND "),
              {words.begin(), words.end()}};
  return {std::move(test),
          {"SELECT rowid AS id FROM listed_fragments WHERE listed_fragments MATCH ?",
           {query_ngrams(joined(words, " "))}}};
}

std::vector<Filter> filters_of(const JobQuery& query) {
  std::vector<Filter> filters;
  if (query.pinion_teeth && query.gear_teeth) {
    filters.push_back(column_filter(
        "teeth", {"pinion_teeth = ? AND gear_teeth = ?", {*query.pinion_teeth, *query.gear_teeth}}, true));
  } else if (query.pinion_teeth) {
    filters.push_back(equal_filter("pinion_teeth", *query.pinion_teeth));
  } else if (query.gear_teeth) {
    filters.push_back(equal_filter("gear_teeth", *query.gear_teeth));
  }
  for (const auto& [column, text] :
       {std::pair<const char*, std::string>{"machine_key", folded(query.machine)},
        {"last_inspection", query.last_inspection},
        {"status", query.status == "all" ? "" : query.status},
        {"hand", query.hand}}) {
    if (!text.empty()) filters.push_back(equal_filter(column, text));
  }
  for (const auto& [column, span] : {std::pair{"ratio", query.ratio},
                                     {"diameter", query.diameter},
                                     {"pinion_offset", query.offset},
                                     {"cutter_diameter", query.cutter_diameter}}) {
    Clause test;
    add_span(test, column, span);
    if (span) filters.push_back(column_filter(column, test, false));
  }
  if (query.module) {
    Clause test;
    add_span(test, "diameter / gear_teeth", query.module);
    filters.push_back(column_filter("module", test, false));
  }
  if (!query.revised_from.empty() || !query.revised_before.empty()) {
    const std::string before = query.revised_before.empty() ? "~" : query.revised_before;
    filters.push_back(column_filter(
        "revised_at", {"revised_at >= ? AND revised_at < ?", {query.revised_from, before}}, true));
  }
  if (query.point_diameter || query.blade_angle) filters.push_back(blade_filter(query));
  if (const auto words = search_words(query.search); !words.empty()) filters.push_back(word_filter(words));
  return filters;
}

Clause all_tests(const JobQuery& query, const std::vector<Filter>& filters) {
  Clause where{query.status.empty() ? "NOT archived" : "1"};
  for (const Filter& filter : filters) {
    where.sql += " AND " + filter.test.sql;
    where.values.insert(where.values.end(), filter.test.values.begin(), filter.test.values.end());
  }
  return where;
}

/// How to reach the jobs of the rarest filter, if gathering them costs less than walking to a full page
/// would. Among n jobs, gathering m costs m and walking costs wanted × n / m, so they meet at √(wanted × n).
///
/// Words and cutters are slow to test. Unless they are very common, their candidates are added to `where` as
/// a list, with which a walk passes over the other jobs without leaving its index.
std::optional<std::string> access_to_rarest(Connection& database, const std::vector<Filter>& filters,
                                            std::int64_t wanted, Clause& where) {
  const auto jobs = static_cast<double>(database.whole("SELECT max(id) FROM listings"));
  auto fewest = static_cast<std::int64_t>(std::sqrt(jobs * static_cast<double>(wanted)) / 2) + 1;
  const std::int64_t longest_list = 4 * fewest;
  std::optional<std::string> access;
  for (const Filter& filter : filters) {
    const bool listed = filter.column.empty();
    const std::int64_t bound = listed ? longest_list : fewest;
    const Record found =
        database
            .rows(fmt::format("SELECT count(*) AS count, {} AS ids FROM ({} LIMIT {})",
                              listed ? "json_group_array(id)" : "''", filter.candidates.sql, bound),
                  filter.candidates.values)
            .front();
    const std::int64_t count = found.whole("count");
    if (listed && count < bound) {
      where.sql += " AND id IN (SELECT value FROM json_each(?))";
      where.values.emplace_back(found.text("ids"));
    }
    // The list makes walking cheaper, so gathering has more to beat.
    if ((listed ? 3 * count : count) >= fewest) continue;
    fewest = count;
    access = listed ? "NOT INDEXED" : "INDEXED BY by_" + filter.column;
  }
  return access;
}

std::vector<Record> sorted_rows(Connection& database, const JobQuery& query, std::int64_t skip) {
  const auto order = std::find_if(sort_orders().begin(), sort_orders().end(),
                                  [&](const SortOrder& known) { return known.key == query.sort; });
  const std::string column = order == sort_orders().end() ? "revised_at" : order->column;
  std::vector<std::string> keys = {column};
  if (column == "teeth") keys = {"pinion_teeth", "gear_teeth"};
  if (column != "id" && column != "revised_at") keys.emplace_back("revised_at");
  if (column != "id") keys.emplace_back("id");
  const std::string direction = query.descending ? " DESC" : " ASC";
  const std::string order_by = joined(keys, direction + ", ") + direction;

  const std::vector<Filter> filters = filters_of(query);
  Clause where = all_tests(query, filters);
  const auto in_order = std::find_if(filters.begin(), filters.end(), [&](const Filter& filter) {
    return filter.column == column || (column == "revised_at" && !filter.ordered_index.empty());
  });
  std::string access = column == "id" ? "NOT INDEXED" : "INDEXED BY by_" + column;
  if (in_order != filters.end()) access = "INDEXED BY by_" + in_order->column;
  const bool walk_is_direct = filters.empty() || (filters.size() == 1 && in_order != filters.end());
  if (!walk_is_direct)
    access = access_to_rarest(database, filters, skip + query.limit, where).value_or(access);
  return database.rows(
      fmt::format("SELECT * FROM listings WHERE id IN (SELECT id FROM listings {0} WHERE {1} "
                  "ORDER BY {2} LIMIT {3} OFFSET {4}) ORDER BY {2}",
                  access, where.sql, order_by, query.limit + 1, skip),
      where.values);
}

/// Looks in ever wider balls until one holds the page. Nothing outside it can be nearer.
std::vector<Record> nearest_rows(Connection& database, const JobQuery& query, std::int64_t skip) {
  constexpr double kWidestRadius = 4;
  const std::array<double, 5> centre = shape_of(*query.near);
  const Clause where = all_tests(query, filters_of(query));
  for (double radius = 0.08;; radius *= 1.4) {
    if (radius > kWidestRadius) radius = 1e9;
    std::vector<std::string> box;
    std::vector<std::string> squares;
    for (std::size_t i = 0; i < centre.size(); ++i) {
      const char axis = static_cast<char>('a' + i);
      box.push_back(fmt::format("{0}1 >= {1} AND {0}0 <= {2}", axis, centre[i] - radius, centre[i] + radius));
      squares.push_back(fmt::format("({0}0 - ({1})) * ({0}0 - ({1}))", axis, centre[i]));
    }
    const std::vector<Record> nearest = database.rows(
        fmt::format("SELECT listings.id, {} AS squared FROM proven_shapes CROSS JOIN listings NOT INDEXED "
                    "ON listings.id = proven_shapes.id WHERE {} AND squared <= {} AND {} "
                    "ORDER BY squared, listings.id LIMIT {} OFFSET {}",
                    joined(squares, " + "), joined(box, " AND "), radius * radius, where.sql, query.limit + 1,
                    skip),
        where.values);
    if (std::ssize(nearest) <= query.limit && radius <= kWidestRadius) continue;

    std::vector<std::string> pairs;
    pairs.reserve(nearest.size());
    for (const Record& row : nearest) {
      pairs.push_back(fmt::format("[{},{}]", row.whole("id"), std::sqrt(row.number("squared"))));
    }
    return database.rows(
        "SELECT listings.*, pair.value ->> 1 AS distance FROM json_each(?) pair "
        "CROSS JOIN listings ON listings.id = pair.value ->> 0 ORDER BY pair.key",
        {"[" + joined(pairs, ",") + "]"});
  }
}

}  // namespace

FoundJobs find_jobs(Connection& database, const JobQuery& query) {
  const std::int64_t skip = (query.page - 1) * query.limit;
  std::vector<Record> rows;
  database.read(
      [&] { rows = query.near ? nearest_rows(database, query, skip) : sorted_rows(database, query, skip); });
  FoundJobs found{.more = std::ssize(rows) > query.limit};
  if (found.more) rows.pop_back();
  for (const Record& row : rows) {
    found.jobs.push_back(listing_from(row));
    if (query.near) found.jobs.back().distance = row.number("distance");
  }
  return found;
}

}  // namespace cradle
