#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct ShopApi : testing::Test, RunningService {
  ShopApi() { client.post("/api/jobs", example_text()); }

  /// Records a pinion whose flanks lean by this many micrometres from column to column.
  void measure(double lean, const std::string& label) {
    std::string table = "flank,column,row,deviation_um\n";
    for (int node = 0; node < 90; ++node)
      table += fmt::format("{},{},{},{}\n", node < 45 ? "concave" : "convex", node % 9 + 1, node % 45 / 9 + 1,
                           lean * (node % 9 - 4));
    ASSERT_EQ(client.post("/api/jobs/1/scans?member=pinion&kind=deviations&" + label, table).status, 201);
  }
  /// The answer has the keys that the description gives it, and is what the command prints.
  void expect_as_command(const std::string& path, const std::string& schema,
                         std::vector<std::string> command) {
    const Reply reply = client.get(path);
    ASSERT_EQ(reply.status, 200) << path << reply.body;
    EXPECT_THAT(
        reply.json().keys(),
        testing::IsSupersetOf(
            client.get("/api/openapi.json").json()["components"]["schemas"][schema]["properties"].keys()))
        << path;
    command.insert(command.end(), {"--format", "json"});
    EXPECT_EQ(reply.body, cradle(command).out) << path;
  }
};

TEST_F(ShopApi, GivesWhatTheCommandsGive) {
  for (const int part : {1, 2}) {
    measure(2 + 0.1 * part, fmt::format("serial={}&lot=L1&stage=soft", part));
    measure(6 + 0.1 * part, fmt::format("serial={}&lot=L1&stage=hard", part));
  }
  ASSERT_EQ(client.post("/api/cutters", read_file(source_path("examples/crib.csv"))).status, 201);
  EXPECT_EQ(client.get("/api/jobs/1/inspections/1/certificate").status, 409);
  client.send("PUT", "/api/shop?name=Valley+Gear");

  expect_as_command("/api/jobs/1/master?inspection=2", "Master",
                    {"job", "master", "@1", "--inspection", "2"});
  expect_as_command("/api/jobs/1/heat-treatment?member=pinion", "HeatTreatment",
                    {"job", "heat-treatment", "@1", "--member", "pinion"});
  expect_as_command("/api/jobs/1/mean-correction?member=pinion&lot=L1", "Correction",
                    {"correct", "@1", "--member", "pinion", "--from-lot", "L1"});
  expect_as_command("/api/jobs/1/crib", "Summary", {"summary", "@1", "--from-crib"});
  EXPECT_TRUE(client.get("/api/jobs/1/development?drive_v=0.1&target=true").json()["moves_target"].boolean());
  expect_as_command("/api/jobs/1/inspections/1/certificate", "Certificate",
                    {"inspection", "certificate", "@1/1"});
  expect_as_command("/api/inspections?stage=hard", "FoundInspections",
                    {"inspection", "list", "--stage", "hard"});
  expect_as_command("/api/inspections/difference?first=1/1&second=1/2", "Difference",
                    {"inspection", "compare", "@1/1", "@1/2"});
  expect_as_command("/api/machines/116/standing-error", "Learning", {"machine", "learn", "116"});
  expect_as_command("/api/cutters", "Cutters", {"cutter", "list"});
  EXPECT_EQ(client.get("/api/inspections?format=dfq").body,
            cradle({"inspection", "list", "--format", "dfq"}).out);
  EXPECT_NEAR(client.get("/api/inspections/difference?first=1/1&second=1/2")
                  .json()["flanks"]["convex"]["grid"]
                  .at(8)["deviation_um"]
                  .number(),
              16, 0.01);

  EXPECT_EQ(client.post("/api/jobs/1/heat-treatment?member=pinion").status, 201);
  EXPECT_EQ(client.post("/api/jobs/1/master?inspection=2&revision=1").status, 409)
      << "someone has saved meanwhile";
}

TEST_F(ShopApi, SlipsAreNamedAndUsersTextStaysText) {
  measure(2, "serial=%3Ci%3E1&lot=%3Ci%3EL");
  for (const char* path :
       {"/api/jobs/1/master", "/api/jobs/1/master?inspection=x", "/api/jobs/1/heat-treatment?member=pinion",
        "/api/jobs/1/mean-correction?member=gear&inspections=1", "/api/jobs/1/crib",
        "/api/inspections?since=yesterday", "/api/inspections/difference?first=1/1"})
    EXPECT_THAT(client.get(path).status, testing::AnyOf(400, 409)) << path;
  EXPECT_EQ(client.get("/api/jobs/1/master?inspection=9").status, 404);
  EXPECT_EQ(client.post("/api/jobs/1/set-ups?cut=gear&set=vertical%3D0.05").status, 400);

  EXPECT_EQ(client.post("/api/jobs/1/set-ups?cut=gear&set=vertical%3D83.40&note=%3Ci%3E").status, 201);
  EXPECT_EQ(client
                .send("PUT",
                      "/api/cutters/%3Ci%3EC?diameter=221&outside_blade_angle=16&edge_radius=1&notes=%3Ci%3E")
                .status,
            200);
  client.send("PUT", "/api/shop?name=%3Ci%3E");
  for (const char* page :
       {"/inspections", "/cutters", "/jobs/1/crib", "/jobs/1/setup?cut=1", "/shop", "/jobs/1/history",
        "/jobs/1/inspect", "/jobs/1/master?inspection=1", "/jobs/1/inspections/1/certificate",
        "/inspections/difference?first=1/1&second=1"}) {
    const Reply reply = client.get(page);
    EXPECT_EQ(reply.status, 200) << page;
    EXPECT_THAT(reply.body, AllOf(HasSubstr("&lt;i&gt;"), Not(HasSubstr("<i>")))) << page;
  }
}

}  // namespace
}  // namespace cradle
