#include "shop/jobs/set_up.h"

#include <gmock/gmock.h>

#include <set>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "shop/jobs/baselines.h"
#include "shop/jobs/history.h"
#include "shop/jobs/save.h"
#include "shop/stored/machines.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

/// The lines of each column, in any order of columns.
using DialLines = std::multiset<std::vector<std::string>>;

/// What the paper says, read as a setter would.
DialLines dials_on_paper(const Calculation& calculation) {
  DialLines dials;
  for (const Page& page : sheet_from(calculation.summary_sheet).pages) {
    if (page.title != "Gear" && page.title != "Pinion") continue;
    // They are counted from the signatures, since a box of warnings may stand above them.
    const auto& table = std::get<Table>(page.blocks.end()[-4]);
    for (std::size_t column = 1; column < table.heading.size(); ++column) {
      std::vector<std::string> lines;
      for (const Row& row : table.rows) {
        if (row.size() > 1 && !row[column].empty())
          lines.push_back(row[0] + ": " + replaced(row[column], "* ", ""));
      }
      lines.push_back(std::get<Note>(page.blocks.end()[-2]).text);
      dials.insert(lines);
    }
  }
  return dials;
}

DialLines dials_from_numbers(Calculation calculation) {
  calculation.summary_sheet = calculation.blank_sheet = "";
  DialLines dials;
  for (const PrintedColumn& cut : cuts_of(calculation)) {
    std::vector<std::string> lines;
    for (const PrintedValue& dial : cut.values) lines.push_back(dial.label + ": " + dial.value);
    lines.push_back(std::get<Note>(cut.remarks.back()).text);
    dials.insert(lines);
  }
  return dials;
}

TEST(SetUp, StoredNumbersGiveTheDialsOfThePaperOnEitherKindOfMachine) {
  std::vector<std::string> jobs;
  for (const std::string& name : example_jobs()) jobs.emplace_back(example_file(name));
  for (const char* name :
       {"job-corrected.toml", "job-version-1.toml", "jobbing-15x31-right.toml", "curved-19x62.toml"})
    jobs.push_back(read_file(source_path(std::string("tests/data/") + name)));
  const NamedMachine by_dials =
      machine_from_file(replaced(replaced(built_in_machine().text, "\"slides\"", "\"dials\""), "[constants]",
                                 "[constants]\nindex_constant = 24"),
                        "machine");
  ASSERT_TRUE(machine_of(by_dials).formate_by_dials);
  Shop unused("");
  for (const std::string& job : jobs) {
    for (const NamedMachine& machine : {built_in_machine(), by_dials}) {
      const Calculation calculation = calculate_revision(unused, {job, "job", machine});
      EXPECT_GT(dials_on_paper(calculation).size(), 2U);
      EXPECT_EQ(dials_from_numbers(calculation), dials_on_paper(calculation)) << calculation.facts.name;
    }
  }
}

TEST(SetUp, SoDoTheyForEveryMethodAndBladeForm) {
  Shop unused("");
  const std::string blades =
      replaced(std::string(example_file("axle-8x43.toml")), "blade_angle = 16",
               "blade_radius = 3000\ntoprem_depth = 1.6\ntoprem_angle = 3\nlines = ['Arbor: A-17']");
  for (const auto& [job, machine] :
       {std::pair{blades, "based_on = '16'\nmechanism.modified_roll = true"},
        {read_file(source_path("tests/data/no-16-10x41.toml")), "based_on = '16'"},
        {read_file(source_path("tests/data/duplex-8x43.toml")), "based_on = 'basic'"}}) {
    const Calculation calculation =
        calculate_revision(unused, {job, "job", machine_from_file(machine, "machine")});
    EXPECT_EQ(dials_from_numbers(calculation), dials_on_paper(calculation)) << calculation.facts.name;
  }
}

TEST(SetUp, UnitsStampsAndChangesNeedNoSheet) {
  ScratchDatabase store;
  const std::string job(example_file("inch-10x41.toml"));
  Revision latest;
  for (const std::string& text : {job, replaced(job, "offset = 1.5", "offset = 1.45")}) {
    Calculation calculation = calculated(text);
    calculation.summary_sheet = calculation.blank_sheet = "laid out some other way";
    latest = text == job ? save_job(store.shop, calculation, {"engineer"})
                         : save_revision(store.shop, {1}, calculation, {"engineer"});
  }
  const auto dials = set_up(store.shop, latest);
  EXPECT_EQ(dials.units, Units::inch);
  EXPECT_THAT(dials.stamps, testing::ElementsAre("DRAFT"));
  EXPECT_THAT(
      baselines_of(store.shop, latest, dials.cuts, 1).at(1).at(0).changes,
      testing::Contains(testing::FieldsAre("Pinion, concave", "Blank offset", testing::_, testing::_)));
  EXPECT_THAT(history_of(store.shop, 1).revisions.at(1).changes,
              testing::Contains(testing::FieldsAre("Blank", "Pair, offset", "1.500", "1.450")));
}

}  // namespace
}  // namespace cradle
