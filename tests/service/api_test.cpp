#include <fmt/core.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "core/text.h"
#include "db/revisions.h"
#include "db/schema/database.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "service/routes.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

struct Api : testing::Test, RunningService {
  Reply added = client.post("/api/jobs?reason=First", example_text(), {{"Content-Type", "application/toml"}});
  std::string changed_job = replaced(example_text(), "blade_angle = 16", "blade_angle = 17");
};

TEST_F(Api, StoresAJobAndGivesTheSheetsOfTheCommandLine) {
  ASSERT_EQ(added.status, 201);
  EXPECT_EQ(added.json()["id"].integer(), 1);
  EXPECT_EQ(client.get(added.headers["location"]).json()["reason"].string(), "First");
  client.send("PUT", "/api/shop?address=http://cradle.invalid:8116");
  for (const std::string format : {"json", "text", "csv", "html"}) {
    EXPECT_EQ(client.get("/api/jobs/1/summary?format=" + format).body,
              cradle({"summary", "@1", "--format", format}).out);
  }
  Reply pdf = client.get("/api/jobs/1/summary?format=pdf&revision=1");
  EXPECT_THAT(pdf.body, StartsWith("%PDF"));
  EXPECT_EQ(pdf.headers["content-type"], "application/pdf");
  EXPECT_EQ(client.get("/api/jobs?teeth=8x43&search=DRIVE+axle").body,
            cradle({"job", "list", "--format", "json"}).out);
  EXPECT_EQ(client.get("/api/jobs/1/file").body, example_text());
  EXPECT_EQ(client.send("HEAD", "/api/jobs/1/summary").status, 200);
  EXPECT_EQ(client.get("/api/jobs?teeth=9x43").json()["jobs"].items().size(), 0U);
}

TEST_F(Api, ServesEveryPageOfACompletedPinionOnItsOwnMachine) {
  ASSERT_EQ(client.post("/api/jobs", std::string(example_file("completed-9x41.toml"))).status, 201);
  EXPECT_THAT(client.get("/api/jobs/2/setup").body, HasSubstr("Helical motion"));
  EXPECT_EQ(client.get("/api/jobs/2/machines").body,
            cradle({"machine", "which", "@2", "--format", "json"}).out);
  EXPECT_EQ(client.post("/api/jobs/2/development?drive_v=0.1").status, 201);
  EXPECT_THAT(client.get("/jobs/2/setup").body,
              HasSubstr("Gear on Gleason No. 116, pinion on Basic settings"));
  for (const char* page : {"", "/blank", "/setup", "/contact", "/history", "/machines", "/revise"})
    EXPECT_EQ(client.get(std::string("/jobs/2") + page).status, 200) << page;
}

TEST_F(Api, RatesLoadsAndCrownsAStoredJobAsTheCommandLineDoes) {
  EXPECT_EQ(client.get("/api/jobs/1/rating?torque=180+lbf+ft&rpm=900").body,
            cradle({"rate", "@1", "--torque", "180 lbf ft", "--rpm", "900", "--format", "json"}).out);
  EXPECT_EQ(client.get("/api/jobs/1/rating?rpm=900").status, 400);
  EXPECT_THAT(client.get("/jobs/1/rating").body,
              AllOf(HasSubstr("Rate it"), Not(HasSubstr("role=\"alert\""))));
  EXPECT_THAT(client.get("/jobs/1/rating?torque=&rpm=900").body,
              AllOf(HasSubstr("keep it in the job under Load and material"), Not(HasSubstr("--torque"))));
  EXPECT_THAT(client.get("/api/jobs/1/solid?member=pinion&type=step").body, StartsWith("ISO-10303-21;"));

  ASSERT_EQ(client.post("/api/jobs/1/crowning?torque=150&offset_error=0&gear_axial_error=0").status, 201);
  EXPECT_THAT(client.get("/api/jobs/1/history").body, HasSubstr("Crowned for 150 N·m"));
  const Reply loaded = client.get("/api/jobs/1/contact?loaded=true");
  EXPECT_EQ(loaded.body, cradle({"contact", "@1", "--torque", "150", "--format", "json"}).out);
  EXPECT_THAT(loaded.json()["drive"]["loaded"]["edge_contact"].strings(), testing::IsEmpty());
}

TEST_F(Api, CachedSheetFollowsChangesMadeByAnotherProgram) {
  const auto sheet = [&] { return client.get("/api/jobs/1/summary?revision=1&format=text").body; };
  EXPECT_THAT(sheet(), HasSubstr("DRAFT"));
  cradle({"job", "release", "@1"});
  EXPECT_THAT(sheet(), AllOf(HasSubstr("RELEASED"), Not(HasSubstr("DRAFT"))));
  client.post("/api/jobs/1/revisions?base=1", changed_job);
  client.post("/api/jobs/1/release");
  EXPECT_THAT(sheet(), HasSubstr("SUPERSEDED by revision 2"));
}

TEST_F(Api, ErrorsAreProblemsWithTheCommandLinesMessage) {
  const std::string wrong = replaced(example_text(), "offset = 25.4", "offset = \"far\"");
  Reply reply = client.post("/api/jobs", wrong);
  EXPECT_EQ(reply.status, 400);
  EXPECT_EQ(reply.headers["content-type"], "application/problem+json");
  EXPECT_EQ(reply.json()["key"].string(), "design.offset");
  EXPECT_THAT(reply.json()["code"].string(), testing::MatchesRegex("[a-z]+(-[a-z0-9]+)+"));
  const Json lost = client.get("/api/nothing").json();
  EXPECT_EQ(lost["code"].string(), "route-unknown");
  EXPECT_TRUE(lost["page_detail"].is_null()) << "the pages have the same words";
  const std::string path = folder.write("job file", wrong);
  EXPECT_EQ(folder.path(reply.json()["detail"].string()) + "\n", cradle({"job", "add", path}).err);

  EXPECT_EQ(client.post("/api/jobs/1/revisions?base=1", changed_job).status, 201);
  EXPECT_EQ(client.post("/api/jobs/1/revisions?base=1", changed_job).status, 409);
  EXPECT_EQ(client.post("/api/jobs/1/revisions", changed_job).status, 400);
  EXPECT_EQ(client.post("/api/jobs", std::string(2 << 20, '#')).status, 413);
  EXPECT_EQ(client.send("DELETE", "/api/jobs/1").status, 405);
  for (const auto& [target, status] : {std::pair{"/api/jobs/2/summary", 404},
                                       {"/api/jobs/1/summary?revision=9", 404},
                                       {"/api/jobs/99999999999999999999", 404},
                                       {"/api/jobs/1/summary?revison=1", 400},
                                       {"/api/jobs/1/summary?format=doc", 400},
                                       {"/api/jobs?ratio=high", 400},
                                       {"/api/jobs?search=%00", 400},
                                       {"/api/jobs?search=100%", 200},
                                       {"/api/jobs?search=%E9", 200}}) {
    EXPECT_EQ(client.get(target).status, status) << target;
  }
}

TEST_F(Api, MovesAJobBetweenShops) {
  RunningService other;
  for (Client* shop : {&client, &other.client}) shop->send("PUT", "/api/shop?address=http://cradle.invalid");
  EXPECT_EQ(other.client.post("/api/import", client.get("/api/jobs/1/export").body).status, 201);
  EXPECT_EQ(other.client.get("/api/jobs/1/summary?format=html").body,
            client.get("/api/jobs/1/summary?format=html").body);
}

TEST_F(Api, JobIsCalculatedForANamedMachine) {
  EXPECT_EQ(client.send("PUT", "/api/machines/S%C3%BCd%202", "name = 'x'").status, 200);
  EXPECT_EQ(client.post("/api/jobs?machine=sud+2", example_text()).status, 201);
  EXPECT_EQ(client.send("DELETE", "/api/machines/sud%202").json()["machines"].items().size(), 0U);
  EXPECT_EQ(client.get("/api/jobs?machine=S%C3%BCd+2").json()["jobs"].at(0)["id"].integer(), 2);
  EXPECT_THAT(client.get("/api/jobs/2/summary?format=text").body, HasSubstr("Süd 2"));
}

TEST_F(Api, DescriptionCoversEveryRouteAndTheKeysOfItsAnswers) {
  const Json description = client.get("/api/openapi.json").json();
  client.send("PUT", "/api/machines/1", "name = 'x'");
  int compared = 0;
  for (const Route& route : all_routes()) {
    if (!route.path.starts_with("/api/")) continue;
    const Json operation = description["paths"][route.path][lower_case(route.method)];
    ASSERT_FALSE(operation.is_null()) << route.path;
    if (route.schema == "Toml" || route.schema == "Bytes") continue;
    const Json schema = description["components"]["schemas"][route.schema];
    ASSERT_FALSE(schema.is_null()) << route.schema;
    if (route.method != "GET" || schema["properties"].is_null()) continue;
    const Reply reply = client.get(replaced(route.path, "{id}", "1"));
    if (reply.status != 200) continue;
    EXPECT_THAT(reply.json().keys(), testing::IsSupersetOf(schema["properties"].keys())) << route.path;
    ++compared;
  }
  EXPECT_GE(compared, 8);
}

Headers typed_design() {
  return {{"name", "Typed"},
          {"design.pinion_teeth", " 8 "},
          {"design.gear_teeth", "43"},
          {"design.pinion_hand", "left"},
          {"design.offset", "25,4"},
          {"design.gear_pitch_diameter", "295\u00A0MM"},
          {"design.gear_face_width", "041."},
          {"design.pinion_spiral_angle", "45°3′"},
          {"design.cutter_diameter", "9”"},
          {"do", "save"}};
}

TEST_F(Api, FormFieldsAsPeopleTypeThemGiveTheCleanResult) {
  ASSERT_EQ(client.submit("/jobs/new", typed_design()).headers["location"], "/jobs/2?revision=1");
  client.post(
      "/api/jobs",
      "name = 'Typed'\n[design]\npinion_teeth = 8\ngear_teeth = 43\npinion_hand = 'left'\noffset = 25.4\n"
      "gear_pitch_diameter = 295\ngear_face_width = 41\npinion_spiral_angle = 45.05\ncutter_diameter = "
      "228.6\n");
  const auto dials = [&](const char* job) {
    return client.get(fmt::format("/api/jobs/{}/setup", job)).json()["cuts"].dump();
  };
  EXPECT_EQ(dials("2"), dials("3"));
  EXPECT_THAT(dials("2"), HasSubstr("Eccentric"));
}

TEST_F(Api, FormShowsEveryErrorBesideItsFieldAndKeepsWhatWasTyped) {
  Headers typed = typed_design();
  typed["design.offset"] = "25.4.1";
  typed["design.gear_teeth"] = "";
  typed["notes"] = "\nsecond line";
  const Reply reply = client.submit("/jobs/new", typed);
  EXPECT_EQ(reply.status, 400);
  for (const char* part :
       {R"(id="design.offset-help"><p class="fault">)", R"(value="25.4.1")", "\n\nsecond line<",
        R"(id="design.gear_teeth-help"><p class="fault">This is needed.)", "45°3′"}) {
    EXPECT_THAT(reply.body, HasSubstr(part));
  }
  typed = typed_design();
  typed["design.gear_face_width"] = "400";
  EXPECT_THAT(client.submit("/jobs/new", typed).body,
              HasSubstr(R"(id="design.gear_face_width-help"><p class="fault">)"));
}

TEST_F(Api, SecondFormOnTheSameRevisionIsToldAndKeepsItsText) {
  const Headers typed = {{"text", changed_job}, {"base", "1"}, {"do", "save"}, {"reason", "Other blades"}};
  EXPECT_EQ(client.submit("/jobs/1/revise?revision=1", typed).status, 303);
  const Reply second = client.submit("/jobs/1/revise?revision=1", typed);
  EXPECT_EQ(second.status, 409);
  EXPECT_THAT(second.body, AllOf(HasSubstr("saved revision 2"), HasSubstr("blade_angle = 17")));
  EXPECT_THAT(client.get("/jobs/1/setup?cut=3").body + client.get("/jobs/1/setup?cut=2").body,
              HasSubstr("CHANGED</strong> from 16°00&#39;"));

  EXPECT_EQ(client.submit("/jobs/1/return?revision=1&base=2", {}).headers["location"], "/jobs/1?revision=3");
  EXPECT_EQ(client.get("/api/jobs/1/setup").json()["cuts"].dump(),
            client.get("/api/jobs/1/setup?revision=1").json()["cuts"].dump());
}

TEST_F(Api, DescriptionHasTheAnswerOfNotWaiting) {
  const Reply accepted = client.post("/api/jobs/1/scans?member=gear&wait=false", "x");
  const Json answers =
      client.get("/api/openapi.json").json()["paths"]["/api/jobs/{id}/scans"]["post"]["responses"];
  EXPECT_THAT(answers[std::to_string(accepted.status)].dump(0), HasSubstr("schemas/Task"));
}

TEST_F(Api, DeepNestingIsRefusedAndTheServiceLives) {
  std::string key = "a";
  for (int i = 0; i < 990; ++i) key += ".a";
  std::string nested = "x = [\n";
  for (int i = 0; i < 120; ++i) nested += "{" + key + " = [\n";
  for (int i = 0; i < 120; ++i) nested += "]}";
  for (const char* path : {"/api/jobs", "/api/size"}) EXPECT_EQ(client.post(path, nested + "]").status, 400);
  EXPECT_EQ(client.send("PUT", "/api/machines/1", nested + "]").status, 400);
}

TEST_F(Api, CsvIsMarkedForExcelOnlyWhenAsked) {
  const std::string plain = client.get("/api/jobs/1/summary?format=csv").body;
  EXPECT_THAT(plain, StartsWith("page,"));
  EXPECT_EQ(client.get("/api/jobs/1/summary?format=csv&excel=true").body, "\xEF\xBB\xBF" + plain);
  EXPECT_THAT(client.get("/").body, HasSubstr("/api/jobs?excel=true&amp;format=csv"));
}

TEST_F(Api, StopsWhenAnotherProgramRaisesTheSchema) {
  Connection(database).script("PRAGMA user_version = 99");
  for (int i = 0; i < 3; ++i) {
    const Reply reply = client.post("/api/jobs", example_text());
    EXPECT_EQ(reply.status, 500);
    EXPECT_THAT(reply.body, HasSubstr("schema version 99"));
  }
  EXPECT_EQ(Connection(database).whole("SELECT count(*) FROM jobs"), 1);
}

TEST(ReadOnlyService, SaysSoAndNeverPrintsASupersededSheetAsReleased) {
  const ScratchFolder folder;
  const std::string database = folder.path("restored.db");
  const std::string program = folder.path("cradle");  // where another user can reach it
  std::filesystem::copy_file(cradle_program(), program);
  std::filesystem::copy_file(std::filesystem::path(cradle_program()).replace_filename("cradle-http.so"),
                             folder.path("cradle-http.so"));
  const auto release = [&](std::vector<std::string> saving) {
    saving.insert(saving.end(), {source_path("examples/axle-8x43.toml"), "--db", database});
    EXPECT_EQ(run_cradle(saving).exit_code + run_cradle({"job", "release", "@1", "--db", database}).exit_code,
              0);
  };
  release({"job", "add"});
  std::optional<AsReader> reader(std::in_place, std::vector{folder.path(), database});
  Listener server({program, "serve", "--port", "0", "--db", database}, "://127.0.0.1:");
  Client client(server.port());
  const auto sheet = [&] { return client.get("/api/jobs/1/summary?revision=1&format=text").body; };
  EXPECT_THAT(server.log(), HasSubstr("restored.db is read-only for the user"));
  EXPECT_THAT(client.get("/").body, HasSubstr("may only read its database"));
  EXPECT_THAT(client.post("/api/jobs/1/scans?member=gear", "x").body, HasSubstr("the database is read-only"));
  EXPECT_THAT(sheet(), HasSubstr("RELEASED"));

  reader.reset();
  release({"job", "revise", "@1"});
  EXPECT_THAT(sheet(), AllOf(HasSubstr("SUPERSEDED by revision 2"), Not(HasSubstr("RELEASED"))));
  Database writer(database);  // and with the change still in the log
  set_archived(writer, 1, true, "engineer");
  EXPECT_THAT(sheet(), HasSubstr("ARCHIVED"));
}

}  // namespace
}  // namespace cradle
