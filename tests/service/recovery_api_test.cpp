#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "tests/service/browser.h"

namespace cradle {
namespace {

using testing::HasSubstr;

struct FromAPart : testing::Test, RunningService {
  std::string scan(const std::string& member, const std::string& name) {
    run_cradle({"simulate", source_path("examples/axle-8x43-proven.toml"), "--member", member, "--points",
                "150000", "-o", folder.path(name)});
    return folder.path(name);
  }
};

TEST_F(FromAPart, TheApiTakesOneScanOrBothAndStoresNothing) {
  const std::string gear = read_file(scan("gear", "gear.ply"), 100'000'000);
  const std::string pinion = read_file(scan("pinion", "pinion.stl"), 100'000'000);
  const Headers binary{{"Content-Type", "application/octet-stream"}};
  const Reply both = client.post(
      fmt::format("/api/recover?member=both&gear_bytes={}&offset=25.4", gear.size()), gear + pinion, binary);
  ASSERT_EQ(both.status, 200) << both.body;
  EXPECT_NEAR(both.json()["recovery"]["mesh"]["gear_mounting_distance"]["suggested"].number(), 60, 0.3);
  EXPECT_TRUE(client.get("/api/jobs").json()["jobs"].items().empty());
  EXPECT_EQ(client.post("/api/jobs", both.json()["job_text"].string(), {{"Content-Type", "application/toml"}})
                .status,
            201);
  EXPECT_EQ(client.get("/api/jobs/1/summary?format=json").json()["cuts"].dump(), both.json()["cuts"].dump());
  EXPECT_THAT(client.post("/api/jobs/1/mate", gear, binary).json()["job_text"].string(),
              HasSubstr("[pinion.concave.contact]"));

  for (const auto& [query, cause] : {std::pair{"member=both&offset=25.4", "gear_bytes"},
                                     {"member=gear&offset=25.4", "pinion's teeth are needed"},
                                     {"member=pinion&offset=25.4&gear_teeth=8", "the member with fewer"}}) {
    const Reply refused = Client(server.port()).post(fmt::format("/api/recover?{}", query), gear, binary);
    EXPECT_EQ(refused.status, 400);
    EXPECT_THAT(refused.body, HasSubstr(cause));
  }
}

TEST_F(FromAPart, InChromiumFromTheScansToASavedJob) {
  Browser browser;
  const auto send = [&](const std::string& awaited) {
    browser.click("form[data-old-scans] button");
    wait_until([&] { return browser.text().find(awaited) != std::string::npos; }, awaited);
  };
  browser.open(url("/"));
  browser.follow("From a part");
  browser.screenshot("recover");
  const std::string gear = scan("gear", "<b>gear.ply");
  browser.fill("gear_scan", gear);
  browser.fill("offset", "27");
  send("The pinion's teeth are needed");
  EXPECT_EQ(browser.evaluate("document.activeElement.id").string(), "pinion_teeth");

  browser.fill("pinion_scan", scan("pinion", "pinion.ply"));
  browser.fill("gear_mounting_distance", "60");
  browser.fill("pinion_mounting_distance", "165");
  send("They would if the offset were 25.");
  EXPECT_THAT(browser.text(), testing::Not(HasSubstr("Save the job")));
  browser.fill("offset", "1 in");
  EXPECT_THAT(browser.text(), testing::Not(HasSubstr("Not verified")));
  send("✓ Verified");
  EXPECT_THAT(browser.text(), HasSubstr("<b>gear.ply"));
  browser.screenshot("recovered", 3600);
  browser.follow("Save the job");
  EXPECT_THAT(client.get("/api/jobs/1/file").body, HasSubstr("gear_pitch_diameter = 295  # measured"));

  browser.follow("Mate");
  browser.fill("gear_scan", gear);
  send("✓ Verified");
  browser.screenshot("mate");
  browser.follow("Save as revision 2");
  EXPECT_THAT(cradle({"job", "history", "@1"}).out, HasSubstr("Pinion fitted to the gear"));
}

}  // namespace
}  // namespace cradle
