#include <gmock/gmock.h>

#include <algorithm>

#include "core/error.h"
#include "core/times.h"
#include "core/words.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using Ids = std::vector<std::int64_t>;
using TypedFilters = std::map<std::string, std::string>;

struct Query : testing::Test, ScratchDatabase {
  Ids ids(const JobQuery& query) {
    Ids found;
    for (const Listing& job : find_jobs(database, query).jobs) found.push_back(job.id);
    return found;
  }
  Ids search(const std::string& words) { return ids(typed_query({{"search", words}, {"sort", "id"}})); }

  std::vector<Revision> fill(int count) {
    std::mt19937 random(116);
    add_random_jobs(database, count, random);
    std::vector<Revision> all;
    for (int job = count; job >= 1; --job) all.push_back(load_revision(database, {job}));
    return all;
  }
};

TEST_F(Query, TextRoundTripsAndIsFoundWithoutCaseOrAccents) {
  const std::vector<std::string> names = {
      "O'Brien's 9\" axle", "100% duty_cycle", "Müller Straße Łódź", "Задний МОСТ",
      "后桥齿轮",           "ΆΞΟΝΑΣ",          "1000 dutyXcycle",    "'; DROP TABLE jobs; -- NOT OR"};
  for (const std::string& name : names) {
    const std::int64_t job = add_job(database, sample_calculation(sample_facts(name)), {name, name});
    EXPECT_EQ(listing_of(database, job).facts.name, name);
    EXPECT_EQ(load_revision(database, {job}).made.reason, name);
    EXPECT_EQ(search(name), Ids{job}) << name;
  }
  const std::vector<std::pair<std::string, Ids>> cases = {{"o’brien", {1}},
                                                          {"9\"", {1}},
                                                          {"\"", {1}},
                                                          {"%", {2}},
                                                          {"y_c", {2}},
                                                          {"MULLER", {3}},
                                                          {"lodz", {3}},
                                                          {"strasse mül", {3}},
                                                          {"мост", {4}},
                                                          {"齿轮", {5}},
                                                          {"桥", {5}},
                                                          {"*", {}},
                                                          {"αξονας", {6}},
                                                          {"duty", {2, 7}},
                                                          {"not or", {8}},
                                                          {"\"muller strasse\"", {3}},
                                                          {"\"strasse muller\"", {}}};
  for (const auto& [words, expected] : cases) EXPECT_EQ(search(words), expected) << words;
}

TEST_F(Query, SearchFollowsTheLatestRevisionAndReadsEveryTextField) {
  JobFacts facts = sample_facts("Old name");
  add_job(database, sample_calculation(facts), {"engineer"});
  facts.name = "Winch";
  facts.customer = "Société";
  facts.notes = "first line\nlapped";
  revise_job(database, 1, 1, sample_calculation(facts), {"engineer"});
  EXPECT_EQ(search("old"), Ids{});
  EXPECT_EQ(search("winch ax-1 societe lapped"), Ids{1});
}

TEST_F(Query, EveryPlanAgreesWithAPlainScan) {
  const std::vector<Revision> all = fill(300);
  using Job = const Revision&;
  const auto ratio = [](Job r) { return 1.0 * r.facts.gear_teeth / r.facts.pinion_teeth; };
  const auto uses = [](Job r, double least, double most) {
    return std::any_of(r.facts.blades.begin(), r.facts.blades.end(), [&](const JobFacts::Blade& blade) {
      return blade.point_diameter > inches(least - 1e-6) && blade.point_diameter < inches(most + 1e-6);
    });
  };
  const std::vector<std::pair<TypedFilters, std::function<bool(Job)>>> filters = {
      {{{"teeth", "8x"}}, [](Job r) { return r.facts.pinion_teeth == 8; }},
      {{{"ratio", "4:5"}}, [&](Job r) { return ratio(r) >= 4 && ratio(r) <= 5; }},
      {{{"diameter", "440:"}}, [](Job r) { return r.facts.gear_pitch_diameter >= mm(440); }},
      {{{"offset", "20-30"}}, [](Job r) { return r.facts.offset >= mm(20) && r.facts.offset <= mm(30); }},
      {{{"hand", "Left"}}, [](Job r) { return r.facts.pinion_hand == "left"; }},
      {{{"cutter", "7 1/2\""}},
       [](Job r) { return std::abs(in_mm(r.facts.cutter_diameter) - 190.5) < 0.01; }},
      {{{"point_diameter", "8,9 to 9.1 in"}}, [&](Job r) { return uses(r, 8.9, 9.1); }},
      {{{"machine", "BAY 2"}}, [](Job r) { return r.machine.name == "Bay 2"; }},
      {{{"status", "released"}}, [](Job r) { return r.release.has_value(); }},
      {{{"failed", "on"}}, [](Job r) { return r.job.last_inspection == "failed"; }},
      {{{"search", "lapped"}}, [](Job r) { return !r.facts.notes.empty(); }},
      {{{"since", "2001-01-01"}}, [](Job) { return true; }}};
  for (std::size_t i = 0; i < filters.size(); ++i) {
    for (std::size_t j = i; j < filters.size(); ++j) {
      Ids expected;
      for (const Revision& r : all) {
        if (r.job.status != "archived" && filters[i].second(r) && filters[j].second(r))
          expected.push_back(r.job.id);
      }
      ASSERT_TRUE(i != j || !expected.empty());
      TypedFilters typed = filters[i].first;
      typed.insert(filters[j].first.begin(), filters[j].first.end());
      // A long page gathers from a filter's index, and a short one walks the order's.
      for (const std::size_t limit : {1000, 2}) {
        typed["limit"] = std::to_string(limit);
        expected.resize(std::min(limit, expected.size()));
        EXPECT_EQ(ids(typed_query(typed)), expected) << testing::PrintToString(typed);
      }
    }
  }
}

TEST_F(Query, PagesOfEveryOrderHoldEachJobOnce) {
  fill(40);
  for (const SortOrder& order : sort_orders()) {
    JobQuery query = typed_query({{"sort", order.key}, {"status", "all"}});
    const Ids whole = ids(query);
    Ids paged;
    for (query.limit = 7; query.page <= 6; ++query.page) {
      for (const std::int64_t id : ids(query)) paged.push_back(id);
      EXPECT_EQ(find_jobs(database, query).more, query.page < 6);
    }
    EXPECT_EQ(paged, whole) << order.key;
    EXPECT_EQ(whole.size(), 40U);
  }
  const std::vector<Listing> jobs = find_jobs(database, typed_query({{"sort", "-diameter"}})).jobs;
  EXPECT_TRUE(std::is_sorted(jobs.rbegin(), jobs.rend(), [](const Listing& a, const Listing& b) {
    return a.facts.gear_pitch_diameter < b.facts.gear_pitch_diameter;
  }));
}

TEST_F(Query, NearestProvenJobsAgreeWithMeasuringEveryOne) {
  const std::vector<Revision> all = fill(200);
  std::mt19937 random(7);
  for (int trial = 0; trial < 10; ++trial) {
    const JobQuery query{.near = random_facts(random), .limit = trial == 0 ? 1000 : 5};
    std::map<double, std::int64_t> by_distance;
    for (const Revision& r : all) {
      const bool proven = r.job.last_inspection == "passed" || (r.release && r.job.last_inspection.empty());
      double sum = 0;
      for (std::size_t i = 0; i < 5; ++i) sum += square(shape_of(r.facts)[i] - shape_of(*query.near)[i]);
      if (proven && r.job.status != "archived") by_distance[sum] = r.job.id;
    }
    Ids expected;
    for (const auto& [distance, id] : by_distance) {
      if (std::ssize(expected) < query.limit) expected.push_back(id);
    }
    EXPECT_EQ(ids(query), expected);
  }
}

TEST_F(Query, FiltersAreReadAsPeopleTypeThem) {
  add_job(database, sample_calculation(), {"engineer"});
  const std::string today = shown_time(listing_of(database, 1).revised_at).substr(0, 10);
  const std::vector<std::pair<std::string, std::string>> finding = {
      {"teeth", "8 × 43"},         {"teeth", "8/43"}, {"teeth", "X43"},   {"ratio", "5,38"},
      {"ratio", "5.375:1"},        {"ratio", "5–6"},  {"offset", "1 in"}, {"cutter", "228.6"},
      {"cutter", "8..9in"},        {"since", today},  {"until", today},   {"blade_angle", "16°"},
      {"point_diameter", "8.85in"}};
  for (const auto& [key, text] : finding) EXPECT_EQ(ids(typed_query({{key, text}})), Ids{1}) << text;
  EXPECT_EQ(ids(typed_query({{"until", "31.12.2001"}})), Ids{});
  EXPECT_EQ(ids(typed_query({{"point_diameter", "8.85in"}, {"blade_angle", "17"}})), Ids{});

  const std::vector<std::pair<std::string, std::string>> refused = {
      {"teeth", "8"}, {"ratio", "5:4"}, {"since", "01/02/2026"}, {"since", "2026-02-30"},
      {"hand", "up"}, {"limit", "0"},   {"sort", "id; DROP"},    {"search", std::string(999, 'a')}};
  for (const auto& [key, text] : refused) EXPECT_THROW(typed_query({{key, text}}), InputError) << text;
}

}  // namespace
}  // namespace cradle
