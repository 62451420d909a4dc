#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "core/times.h"
#include "db/check.h"
#include "shop/admin/preferences.h"
#include "shop/parts/certificate.h"
#include "shop/parts/set_up_record.h"
#include "shop/stored/find_inspections.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/inspections_report.h"
#include "tests/db/samples.h"
#include "tests/support/planted.h"
#include "tests/support/simulated_shop.h"

namespace cradle {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

InspectionQuery inspection_query(const std::map<std::string, std::string>& typed) {
  return read_inspection_query(
      [&](const std::string& key) { return typed.contains(key) ? typed.at(key) : ""; });
}

TEST(InspectionList, PagesEqualASearchThroughEveryInspection) {
  ScratchDatabase scratch;
  Random random(3);
  const auto one_of = [&](const std::vector<std::string>& words) {
    return words[random.below(words.size())];
  };
  const std::map<std::string, std::vector<std::string>> choices = {
      {"job", {"1", "2", "3"}},          {"member", {"pinion", "gear"}},
      {"verdict", {"passed", "failed"}}, {"stage", {"soft", "hard", "lapped"}},
      {"machine", {"Bay 1", "Bay 10"}},  {"lot", {"L%", "L1", "Lé"}},
      {"serial", {"7", "07", "O'7"}}};
  std::vector<std::pair<std::string, std::map<std::string, std::string>>> all;
  scratch.database.write([&] {
    for (int job = 0; job < 3; ++job) add_job(scratch.database, sample_calculation(), {"engineer"});
    std::map<std::string, int> counts;
    for (int i = 0; i < 240; ++i) {
      std::map<std::string, std::string> part;
      for (const auto& [key, words] : choices) part[key] = one_of(words);
      record_inspection(scratch.database,
                        {.job = std::stoi(part["job"]),
                         .revision = 1,
                         .member = part["member"],
                         .serial = part["serial"],
                         .machine = part["machine"],
                         .stage = part["stage"],
                         .lot = part["lot"]},
                        sample_result(part["verdict"] == "passed"));
      all.emplace(all.begin(), fmt::format("@{}/{}", part["job"], ++counts[part["job"]]), part);
    }
  });
  for (int trial = 0; trial < 150; ++trial) {
    std::map<std::string, std::string> filters;
    for (const auto& [key, words] : choices) {
      if (random.share() < 0.3) filters[key] = one_of(words);
    }
    std::vector<std::string> expected;
    for (const auto& [name, part] : all) {
      if (std::ranges::includes(part, filters)) expected.push_back(name);
    }
    for (auto& [key, text] : filters) text = upper_case(text);
    filters["limit"] = "17";
    InspectionQuery query = inspection_query(filters);
    std::vector<std::string> found;
    for (bool more = true; more; ++query.page) {
      const FoundInspections page = find_inspections(scratch.shop, query);
      for (const FoundInspection& each : page.inspections) found.push_back(each.name());
      more = page.more;
    }
    EXPECT_EQ(found, expected) << trial;
  }
  EXPECT_THAT(find_inspections(scratch.shop, inspection_query({{"until", "2020-01-01"}})).inspections,
              IsEmpty());
  EXPECT_EQ(find_inspections(scratch.shop, inspection_query({{"since", "2020-01-01"}})).inspections.size(),
            50U);
  EXPECT_THAT(refusal_of([] { inspection_query({{"stage", "sofft"}}); }), HasSubstr("\"soft\""));
}

TEST(InspectionList, AGoodGearDoesNotHideAFailedPinion) {
  ScratchDatabase scratch;
  add_job(scratch.database, sample_calculation(), {"engineer"});
  const auto failed_after = [&](const char* member, bool passed) {
    record_inspection(scratch.database, {1, 1, member}, sample_result(passed));
    return find_jobs(scratch.database, typed_query({{"failed", "true"}})).jobs.size();
  };
  EXPECT_EQ(failed_after("pinion", false), 1U);
  EXPECT_EQ(failed_after("gear", true), 1U);
  EXPECT_EQ(failed_after("pinion", true), 0U);
  EXPECT_THAT(check_database(scratch.database).faults, IsEmpty());
}

/// Pinions whose teeth are 30 µm thin and 80 µm thick, against limits of -100 and +50.
struct Records : testing::Test, SimulatedShop {
  Records() {
    for (const double thicker : {-0.03, 0.08}) {
      scan(open, Member::pinion,
           reshaped_points(summary.set.pinion, [=](FacePlace, int) { return thicker / 2; }),
           {.serial = thicker < 0 ? "=A1" : "B", .lot = "A lot with a long name"}, Stage::soft);
    }
  }
  [[nodiscard]] FoundInspections both() { return find_inspections(shop, inspection_query({})); }

  OpenJob open = add("customer = '<Müller & Söhne>'\nnotes = 'Quoted at a loss'\n" +
                     read_file(source_path("examples/axle-8x43.toml")));
  Summary summary = regenerate(open);
};

TEST_F(Records, ACertificateHasNominalLimitAndActualAndNothingInternal) {
  const std::vector<InspectionRecord> parts = inspections_of(shop, 1);
  EXPECT_THAT(refusal_of([&] { certificate_of(shop, parts[0]); }), HasSubstr("shop's name"));
  set_preferences(shop, {{"name", "Valley <Gear>"}});
  const Report good = certificate_of(shop, parts[0]);
  const std::vector<Json> lines = good.data["characteristics"].items();
  const Json thickness =
      *std::ranges::find(lines, "thickness", [](const Json& line) { return line["name"].string(); });
  const double nominal = in_mm(summary.verification.pinion.chordal.thickness);
  const double along_chord = 1 / cos(degrees(22.5));
  EXPECT_NEAR(thickness["nominal"].number(), nominal, 1e-6);
  EXPECT_NEAR(thickness["least"].number(), nominal - 0.1 * along_chord, 1e-6);
  EXPECT_NEAR(thickness["actual"].number(), nominal - 0.03 * along_chord, 0.002);
  EXPECT_THAT(render(good, Format::html),
              AllOf(HasSubstr("Valley &lt;Gear&gt;"), HasSubstr("&lt;Müller &amp; Söhne&gt;"),
                    Not(HasSubstr("NOT CONFORMING"))));
  for (const Format format : {Format::text, Format::html, Format::json, Format::csv}) {
    for (const char* internal : {"Bay 1", "at a loss", "part.ply", "engineer", "ccentric", "DRAFT", "rade 9"})
      EXPECT_THAT(render(good, format), Not(HasSubstr(internal)));
  }
  EXPECT_THAT(render(certificate_of(shop, parts[1]), Format::text),
              HasSubstr("NOT CONFORMING: chordal tooth thickness"));
}

TEST_F(Records, DfqHasEachCharacteristicOnceAndItsValuesOldestFirst) {
  Diagnostics warnings;
  const std::string text = dfq_text(both(), warnings);
  std::map<std::string, std::vector<std::string>> values;
  std::string thickness;
  for (const std::string& line : split(text, '\n')) {
    if (line.empty()) continue;
    ASSERT_THAT(line, testing::MatchesRegex("K[0-9]{4}(/[0-9]+)? [^\r]+\r"));
    const std::size_t blank = line.find(' ');
    values[line.substr(0, blank)].push_back(line.substr(blank + 1, line.size() - blank - 2));
    if (line.starts_with("K2001") && line.ends_with(" thickness\r")) thickness = line.substr(5, blank - 5);
  }
  ASSERT_THAT(text, testing::StartsWith("K0100 11\r\n"));
  EXPECT_TRUE(values.contains("K2001/11") && !values.contains("K2001/12"));
  EXPECT_THAT(values["K1001/1"], ElementsAre("AX-0843"));
  EXPECT_THAT(values["K2110" + thickness], ElementsAre("-0.1000"));
  EXPECT_THAT(values["K2111" + thickness], ElementsAre("0.0500"));
  EXPECT_NEAR(std::stod(values["K0001" + thickness].at(0)), -0.03, 0.002);
  EXPECT_NEAR(std::stod(values["K0001" + thickness].at(1)), 0.08, 0.002);
  EXPECT_THAT(values["K0004" + thickness].at(1),
              testing::MatchesRegex(R"([0-3][0-9]\.[01][0-9]\.2[0-9]{3}/[0-2][0-9]:[0-5][0-9]:[0-5][0-9])"));
  EXPECT_THAT(values["K0006" + thickness].at(0), testing::MatchesRegex("#A ~[0-9a-f]{6}~name"));
  EXPECT_THAT(worded(warnings), ElementsAre(HasSubstr("14")));
}

TEST_F(Records, CsvAndTrendsAreSignedAndHaveTheirLimits) {
  const std::vector<std::string> lines =
      split(render(inspections_report(inspection_query({}), both()), Format::csv), '\n');
  const std::vector<std::string> heading = split(lines.at(0), ',');
  const auto cell = [&](const std::string& key) {
    return split(lines.at(2), ',').at(std::ranges::find(heading, key) - heading.begin());
  };
  EXPECT_NEAR(std::stod(cell("thickness_um")), -30, 2);
  EXPECT_EQ(cell("thickness_least_um"), "-100.00");
  EXPECT_EQ(cell("serial"), "'=A1");
  const std::vector<InspectionRecord> parts = inspections_of(shop, 1);
  EXPECT_THAT(render({.pages = {{"", inspection_trend(parts)}}}, Format::html),
              AllOf(HasSubstr(">-100<"), HasSubstr("limit"), HasSubstr(shown_day(parts[0].created_at))));
}

TEST_F(Records, ASetUpRecordKeepsWhatDifferedAndNeverChanges) {
  const cradle::Setup& printed = summary.gear.printed;
  const SetUpRecord record = record_set_up(
      shop, open,
      {.cut = "gear",
       .as_set = {{"horizontal", std::to_string(printed.value(Setting::horizontal))}, {"vertical", "83,40"}},
       .thickness = "0.212 in",
       .author = "setter"});
  EXPECT_THAT(record.as_set.keys(), ElementsAre("vertical"));
  Database database(path);
  EXPECT_NEAR(database.row("SELECT thickness FROM set_up_list WHERE author = 'setter' AND machine = 'Bay 1'")
                  ->number("thickness"),
              0.212 * 25.4, 1e-9);
  EXPECT_THAT(failure_of([&] { database.run("DELETE FROM set_ups"); }), HasSubstr("never change"));
  EXPECT_THAT(refusal_of([&] { record_set_up(shop, open, {.cut = "gear", .thickness = "0.212"}); }),
              HasSubstr("check its unit"));
}

}  // namespace
}  // namespace cradle
