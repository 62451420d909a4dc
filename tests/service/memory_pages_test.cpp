#include "core/files.h"
#include "core/text.h"
#include "service/pages/forms/job_fields.h"
#include "tests/service/shop_routine.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using MemoryPages = ShopRoutine;

TEST_F(MemoryPages, ARenamedMachineKeepsItsCorrectionsAndARepairedOneDoesNot) {
  correct();
  EXPECT_EQ(client.submit("/machines/rename", {{"editing", "Bay 1"}, {"new_name", "bay 2"}}).status, 409);
  ASSERT_EQ(client.submit("/machines/rename", {{"editing", "Bay 1"}, {"new_name", "North"}}).status, 303);
  ASSERT_EQ(client.post("/api/machines/North/rename?to=South").status, 200);
  EXPECT_TRUE(client.get("/api/out-of-date").json()["sheets"].items().empty());
  EXPECT_EQ(client.post("/api/jobs/1/refresh").status, 409);
  ASSERT_EQ(client.post("/api/jobs/1/revisions?base=2", read_file(axle) + "# Again\n").status, 201);
  EXPECT_EQ(open("@1.3").machines.pinion.name, "South");
  EXPECT_EQ(printed_dials(open("@1.3")), printed_dials(open("@1.2")));

  EXPECT_EQ(client.post("/api/machines/South/repairs?since=2999-01-01").status, 400);
  ASSERT_EQ(client.submit("/machines/repaired?name=South", {{"reason", "<b>New</b> bearing"}}).status, 303);
  EXPECT_THAT(client.get("/api/out-of-date").json()["sheets"].at(0)["out_of_date"].dump(),
              HasSubstr("bearing"));
  for (const char* page : {"/", "/?out_of_date=on", "/jobs/1", "/jobs/1/setup", "/jobs/1/refresh"})
    EXPECT_THAT(client.get(page).body, AllOf(HasSubstr("&lt;b&gt;New"), Not(HasSubstr("<b>New")))) << page;
  EXPECT_THAT(client.post("/api/jobs/1/refresh").json()["set_aside"].dump(),
              HasSubstr("before the machine changed"));
  EXPECT_EQ(client.post("/api/jobs/1/refresh").status, 409) << "a second tap makes no second revision";
  EXPECT_THAT(client.get("/").body, Not(HasSubstr("out of date")));
  EXPECT_LT(next_pinion("@1.4", true_machine), 1);
}

TEST_F(MemoryPages, APartsPageAsksWhichDialsCutItAndCanVoidIt) {
  correct();
  client.post("/api/jobs/1/scans?member=pinion", read_file(scan({"@1.1"}), 1 << 28));
  const std::string page = "/jobs/1/inspections/2";
  EXPECT_THAT(client.get(page).body, HasSubstr("Which dials cut this part?"));
  EXPECT_EQ(client.post("/api" + page + "/correction").status, 409);
  EXPECT_EQ(client.submit(page + "/cut-to", {{"revision", ""}}).status, 400);
  ASSERT_EQ(client.submit(page + "/cut-to", {{"revision", "1"}}).status, 303);
  EXPECT_THAT(client.get(page).body, Not(HasSubstr("Which dials cut this part?")));
  client.post(page + "/correction");
  EXPECT_LT(next_pinion("@1", bay_1), 2.5);

  ASSERT_EQ(client.submit(page + "/void", {{"reason", "Dropped"}}).status, 303);
  EXPECT_EQ(client.submit(page + "/void", {{"reason", "Again"}}).status, 409);
  EXPECT_THAT(client.get(page).body, AllOf(HasSubstr("Dropped"), Not(HasSubstr("Save the correction"))));
  EXPECT_EQ(split(std::string(trimmed(client.get("/api/inspections?format=csv").body)), '\n').size(), 2U);
}

TEST_F(MemoryPages, UndoingTheTestersCorrectionIsAskedFirst) {
  run({"develop", "@1", "--drive-pattern", "heel=2", "--save"});
  client.post("/api/jobs/1/scans?member=pinion", read_file(scan({"@1"}, {}), 1 << 28));
  EXPECT_EQ(client.post("/api/jobs/1/inspections/1/correction").status, 409);
  const Reply question = client.post("/jobs/1/inspections/1/correction", "", {{"Accept", "text/html"}});
  EXPECT_THAT(question.body, AllOf(HasSubstr("Yes, undo it and save"), Not(HasSubstr("--withdraw-tester"))));
  EXPECT_EQ(open("@1").stored->number, 2);
  ASSERT_EQ(client.post("/jobs/1/inspections/1/correction?withdraw_tester=yes").status, 303);
  EXPECT_LT(next_pinion("@1.3", true_machine), 2.5);
}

TEST_F(MemoryPages, AnotherDesignIsSavedOnlyAfterTheUserHasReadWhatItSetsAside) {
  correct();
  Headers fields = fields_of_job(open("@1").stored->job_text).values;
  fields["design.offset"] = "28";
  fields.insert({{"base", "2"}, {"do", "save"}});
  const std::string told = client.submit("/jobs/1/revise", fields).body;
  EXPECT_THAT(told, AllOf(HasSubstr("Not saved yet"), HasSubstr("is for another design")));
  EXPECT_EQ(open("@1").stored->number, 2);
  const std::string field = R"(name="told" value=")";
  const std::size_t start = told.find(field) + field.size();
  fields["told"] = told.substr(start, told.find('"', start) - start);
  ASSERT_EQ(client.submit("/jobs/1/revise", fields).status, 303);
  EXPECT_TRUE(open("@1.3").stored->verified) << "the calculated settings are calculated again";
  EXPECT_LT(next_pinion("@1.3", true_machine), 0.01);
}

TEST_F(MemoryPages, AnImportedJobsMachineIsChosenOrClaimed) {
  correct();
  RunningService other;
  other.client.send("PUT", "/api/machines/Bay%201", read_file(folder.path("bay.toml")));
  EXPECT_FALSE(other.client.post("/api/import", client.get("/api/jobs/1/export").body)
                   .json()["out_of_date"]
                   .strings()
                   .empty());
  EXPECT_THAT(other.client.get("/jobs/1/refresh").body, HasSubstr("It is that very machine"));
  EXPECT_EQ(other.client.submit("/jobs/1/refresh", {{"do", "claim"}}).status, 400);
  ASSERT_EQ(other.client.submit("/jobs/1/refresh", {{"do", "claim"}, {"machine", "Bay 1"}}).status, 303);
  EXPECT_EQ(other.cradle({"summary", "@1.2"}).exit_code, 0);
}

}  // namespace

}  // namespace cradle
