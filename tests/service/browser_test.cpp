#include "tests/service/browser.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "jobs/toml/document.h"
#include "service/http/http.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct InChromium : testing::Test, RunningService {
  Browser browser;

  InChromium() { browser.resize(768, 1024); }

  /// Holds the page to what every page must be on a tablet.
  void look(const std::string& name) {
    SCOPED_TRACE(name);
    EXPECT_LE(browser.evaluate("document.documentElement.scrollWidth").integer(),
              browser.evaluate("innerWidth").integer());
    EXPECT_EQ(browser
                  .evaluate("[...document.querySelectorAll('input:not([type=hidden]), select, textarea')]"
                            ".filter(field => !field.labels.length && !field.ariaLabel).length")
                  .integer(),
              0);
    EXPECT_TRUE(browser
                    .evaluate("performance.getEntriesByType('resource')"
                              ".every(file => file.name.startsWith(location.origin + '/'))")
                    .boolean());
    browser.screenshot(name);
  }
  void fill(const std::vector<std::pair<std::string, std::string>>& fields) {
    for (const auto& [id, text] : fields) browser.fill(id, text);
  }
  std::string value_of(const std::string& id) {
    return browser.evaluate(fmt::format("document.getElementById('{}').value", id)).string();
  }
};

TEST_F(InChromium, AsksBeforeAToleranceWiderThanTheBacklash) {
  client.post("/api/jobs", example_text("inch-10x41.toml"));
  browser.open(url("/jobs/1/inspect"));
  EXPECT_EQ(browser.evaluate("document.getElementById('tolerance').placeholder").string(), "0.00079");
  browser.click("summary");
  fill({{"tolerance", "0.02"}, {"scan", misset_pinion_scan("@1")}});
  browser.evaluate("(window.confirm = (text) => { window.asked = text; return false; }) && 0");
  browser.click("form[data-scans] button");
  wait_until([&] { return browser.text().find("Nothing was sent") != std::string::npos; }, "the refusal");
  EXPECT_THAT(browser.evaluate("window.asked").string(),
              AllOf(HasSubstr("±0.02000 in"), HasSubstr("backlash")));
  EXPECT_TRUE(client.get("/api/jobs/1/inspections").json()["inspections"].items().empty());
  look("inspect-asked");

  browser.evaluate("(window.confirm = () => true) && 0");
  browser.follow("Compare");
  EXPECT_THAT(browser.text(), HasSubstr("wider than the backlash"));
}

TEST_F(InChromium, CreatePrintInspectCorrectAndFindAJob) {
  browser.open(url("/"));
  EXPECT_THAT(browser.text(), HasSubstr("Load the examples"));
  look("empty");
  browser.follow("New job");
  fill({{"name", "Rear axle, 5.38"},
        {"part_number", "RA-538"},
        {"customer", "Société d'essieux"},
        {"design.pinion_teeth", "8"},
        {"design.gear_teeth", "43"},
        {"design.pinion_hand", "left"},
        {"design.offset", "one inch"},
        {"design.gear_pitch_diameter", "295"},
        {"design.gear_face_width", "41"},
        {"design.pinion_spiral_angle", "45D 3M"},
        {"design.cutter_diameter", "9 in"}});
  browser.follow("Save the job");
  EXPECT_EQ(value_of("design.offset"), "one inch");
  EXPECT_EQ(browser.evaluate("document.querySelector('[aria-invalid]').id").string(), "design.offset");
  look("new-job-error");
  browser.fill("design.offset", "1 in");
  browser.click("//summary[contains(., 'Pinion body')]");
  browser.fill("pinion.mounting_distance", "165");
  browser.follow("Preview");
  EXPECT_THAT(browser.text(),
              AllOf(HasSubstr("The settings are verified"), HasSubstr("PREVIEW - NOT SAVED")));
  EXPECT_GE(browser.evaluate("document.querySelectorAll('svg').length").integer(), 3);
  look("new-job-preview");
  browser.follow("Save the job");
  browser.follow("Release revision 1");
  browser.follow("Yes, release revision 1");
  look("summary");

  browser.evaluate("window.print = () => { window.printed = true; }");
  browser.click("[data-print]");
  EXPECT_TRUE(browser.evaluate("window.printed === true").boolean());
  const std::string printed =
      run_program({"pdftotext", "-layout", folder.write("job.pdf", browser.print_to_pdf()), "-"}).out;
  const Json cuts = client.get("/api/jobs/1/setup").json()["cuts"];
  for (const Json& cut : cuts.items()) {
    for (const Json& dial : cut["dials"].items()) EXPECT_THAT(printed, HasSubstr(dial["value"].string()));
  }
  EXPECT_THAT(printed, AllOf(HasSubstr("RELEASED"), Not(HasSubstr("Find a job"))));

  browser.follow("Inspect");
  fill({{"serial", "P-0001"}, {"scan", misset_pinion_scan("@1", "simulated.ply")}});
  look("inspect");
  browser.follow("Compare");
  EXPECT_THAT(browser.text(), HasSubstr("Failed: pinion P-0001"));
  look("inspection");
  EXPECT_THAT(run_program({"pdftotext", folder.write("part.pdf", browser.print_to_pdf()), "-"}).out,
              AllOf(HasSubstr("PINION INSPECTION"), HasSubstr("EVERY TOOTH"), Not(HasSubstr("CORRECTION")),
                    Not(HasSubstr("Eccentric"))));
  browser.follow("Save the correction");
  EXPECT_THAT(browser.text(), AllOf(HasSubstr("Pinion, concave (mm)"), HasSubstr("CHANGED from")));

  browser.click(".dials input");
  browser.press("\uE004");
  browser.press(" ");
  browser.open(browser.evaluate("location.href").string());
  EXPECT_THAT(browser.text(), HasSubstr("2 of "));
  look("setup");

  browser.follow("History");
  EXPECT_THAT(browser.text(), HasSubstr("Correction of the pinion from inspection 1"));
  look("history");

  browser.follow("Find a job");
  browser.fill("search", "SOCIETE rear\uE007");
  wait_until([&] { return browser.evaluate("location.search").string().starts_with("?search=SOC"); },
             "the search");
  browser.follow("Rear axle, 5.38");
  EXPECT_THAT(browser.text(),
              AllOf(HasSubstr("Job 1, revision 2"), HasSubstr("The released one is revision 1")));
}

TEST_F(InChromium, ChooseCuttersRecordASetUpAndAdoptAMaster) {
  client.post("/api/jobs", example_text());
  client.post("/api/cutters", read_file(source_path("examples/crib.csv")));
  browser.open(url("/cutters"));
  fill({{"name", "OB9-16"}, {"diameter", "8.69"}, {"outside_blade_angle", "16"}, {"edge_radius", "1"}});
  browser.follow("Save the cutter");
  EXPECT_THAT(browser.text(), HasSubstr("too small for millimetres"));
  browser.fill("diameter", "8.69 in");
  browser.follow("Save the cutter");
  look("cutters");
  browser.open(url("/jobs/1"));
  browser.follow("Choose cutters");
  look("crib");
  browser.follow("Save as revision 2");

  browser.follow("Set up");
  browser.follow("Gear, both flanks");
  EXPECT_THAT(browser.text(), HasSubstr("G9-100"));
  browser.click("form[method=post] summary");
  fill({{"vertical", "83.40"}, {"thickness", "5.41"}});
  browser.follow("Record it");
  EXPECT_THAT(browser.text(), HasSubstr("Vertical 83.40"));
  look("set-up-record");

  browser.follow("Inspect");
  fill({{"serial", "M-1"}, {"lot", "L1"}, {"stage", "soft"}, {"scan", misset_pinion_scan("@1")}});
  browser.follow("Compare");
  browser.follow("Adopt as master");
  look("master");
  browser.follow("Save as revision 3");
  browser.follow("Inspect");
  fill({{"scan", misset_pinion_scan("@1")}});
  browser.follow("Compare");
  EXPECT_THAT(browser.text(), HasSubstr("Passed: pinion"));

  browser.follow("Inspections");
  browser.click("summary");
  fill({{"lot", "l1"}});
  browser.follow("Find");
  EXPECT_EQ(
      browser.evaluate("document.querySelectorAll('[aria-label=Inspections] tbody tr').length").integer(), 1);
  look("inspections");
  browser.follow("Machines");
  browser.follow("Standing error");
  EXPECT_THAT(browser.text(), HasSubstr("Nothing is learned"));
  look("standing-error");
}

TEST_F(InChromium, EngineerLogsInSizesAnAxleAndDevelopsAPattern) {
  const Headers token = {{"Authorization", "Bearer " + add_user("engineer", "engineer")}};
  browser.open(url("/"));
  fill({{"name", "engineer"}, {"password", "password of engineer"}});
  look("login");
  browser.follow("Log in");
  browser.follow("Load the examples");
  look("find");

  browser.follow("Size an axle");
  browser.follow("Fill in an example");
  browser.follow("Find the size");
  look("size");
  browser.follow("New job from the rounded size");
  const Json sized = client.post("/api/size", example_text("vehicle-4x4.toml"), token).json();
  EXPECT_EQ(std::stoi(value_of("design.pinion_teeth")), sized["design"]["pinion_teeth"].integer());
  browser.follow("Save the job");
  EXPECT_THAT(browser.text(), AllOf(HasSubstr("4x4 final drive"), Not(HasSubstr("not verified"))));

  browser.open(url("/jobs/1/tester"));
  fill({{"drive_v", "0,1"}, {"drive_h", "-0.1 mm"}});
  browser.follow("Find the new settings");
  look("tester");
  browser.follow("Save as a new revision");
  const Outcome developed =
      cradle({"develop", "@1.1", "--drive-v", "0.1", "--drive-h", "-0.1", "--format", "json"});
  const auto concave = [&](const Outcome& outcome) {
    const Json cut = Json::parse(outcome.out)["cuts"]["pinion_concave"];
    Json shared = Json::object();
    for (const std::string& key : Json::parse(developed.out)["cuts"]["pinion_concave"].keys())
      shared.set(key, cut[key]);
    return shared.dump();
  };
  EXPECT_EQ(concave(cradle({"summary", "@1.2", "--format", "json"})), concave(developed));
  EXPECT_NE(concave(cradle({"summary", "@1.1", "--format", "json"})), concave(developed));

  // A revision that changes only its notes keeps the correction.
  browser.follow("Revise");
  browser.fill("notes", "Lap in pairs");
  browser.follow("Save as a new revision");
  EXPECT_EQ(concave(cradle({"summary", "@1.3", "--format", "json"})), concave(developed));

  browser.follow("Contact");
  EXPECT_THAT(browser.text(), HasSubstr("Drive pattern"));
  look("contact");
  browser.follow("Blank");
  look("blank");
  browser.follow("Machines");
  browser.fill("name", "Bay 2");
  browser.follow("Save the machine");
  EXPECT_THAT(browser.text(), HasSubstr("Bay 2"));
  look("machines");

  browser.follow("New job");
  browser.click("//summary[contains(., 'upload')]");
  browser.fill("file", source_path("examples/inch-10x41.toml"));
  browser.follow("Open the file");
  look("job-file");
  browser.follow("Save the job");
  EXPECT_THAT(browser.text(), HasSubstr("Lengths in inches"));
  browser.follow("Log out");
  browser.open(url("/jobs/1"));
  EXPECT_THAT(browser.text(), Not(HasSubstr("8x43")));
}

TEST_F(InChromium, MarkupInEveryTextFieldShowsAsText) {
  const auto marked = [](const std::string& field) {
    return "\"'></textarea></title><x-mark>" + field + "&amp;{}";
  };
  const Headers token = {{"Authorization", "Bearer " + add_user(marked("user"), "engineer")}};
  client.send("PUT", "/api/machines/" + url_text(marked("machine")), "name = 'x' # " + marked("comment"),
              token);
  std::string job = example_text();
  job = job.substr(job.find("[design]"));
  for (const char* key : {"name", "part_number", "customer", "notes"}) {
    job.insert(0, fmt::format("{} = {}\n", key, toml_string(marked(key) + "\r\nX-Added: 1")));
  }
  const std::string machine = "machine=" + url_text(marked("machine"));
  client.post("/api/jobs", example_text(), token);
  ASSERT_EQ(client
                .post("/api/jobs/1/revisions?base=1&" + machine + "&reason=" + url_text(marked("reason")),
                      job, token)
                .status,
            201);
  client.post("/api/jobs/1/release", "", token);
  ASSERT_EQ(client
                .post("/api/jobs/1/scans?member=pinion&" + machine + "&serial=" + url_text(marked("serial")) +
                          "&name=" + url_text(marked("scan")),
                      read_file(misset_pinion_scan("@1"), 1 << 28), token)
                .status,
            201);
  Reply csv = client.get("/api/jobs/1/summary?format=csv", token);
  EXPECT_THAT(csv.headers["content-disposition"],
              testing::MatchesRegex(R"(attachment; filename="[a-z0-9-]+\.csv")"));
  EXPECT_FALSE(csv.headers.contains("x-added"));

  const auto expect_as_text = [&](const std::string& field) {
    EXPECT_EQ(browser.evaluate("document.querySelectorAll('x-mark').length").integer(), 0);
    EXPECT_THAT(browser
                    .evaluate("document.body.innerText + [...document.querySelectorAll('input, textarea')]"
                              ".map(field => field.value)")
                    .string(),
                HasSubstr(marked(field)));
  };
  browser.open(url("/login?next=" + url_text(marked("next"))));
  expect_as_text("next");
  fill({{"name", marked("user")}, {"password", "password of " + marked("user")}});
  browser.follow("Log in");
  const std::string typed = url_text(marked("typed"));
  const std::vector<std::pair<std::string, std::vector<std::string>>> pages = {
      {"/", {"user", "name", "part_number", "customer", "serial"}},
      {"/?search=" + typed + "&ratio=" + typed + "&hand=" + typed + "&sort=" + typed, {"typed"}},
      {"/?near=1", {"name"}},
      {"/jobs/1", {"name", "part_number", "customer", "machine"}},
      {"/jobs/1/setup", {"name"}},
      {"/jobs/1/blank", {"name"}},
      {"/jobs/1/release?revision=1", {"user"}},
      {"/jobs/1/tester?drive_seen=" + typed, {"typed"}},
      {"/jobs/1/contact?offset_error=" + typed, {"typed"}},
      {"/jobs/1/tester?drive_v=" + typed, {"typed"}},
      {"/jobs/1/history", {"reason", "notes", "serial", "user"}},
      {"/jobs/1/revise", {"name", "notes"}},
      {"/jobs/1/inspect", {"serial", "machine"}},
      {"/jobs/1/inspections/1", {"serial"}},
      {"/machines?name=" + url_text(marked("machine")), {"machine", "comment"}},
      {"/api/jobs/1/summary?format=html", {"name"}},
      {"/api/jobs/1/history?format=html", {"reason"}},
      {"/api/jobs?format=html", {"customer"}}};
  for (const auto& [path, fields] : pages) {
    SCOPED_TRACE(path);
    browser.open(url(path));
    for (const std::string& field : fields) expect_as_text(field);
  }
  browser.open(url("/jobs/1/inspections/1"));
  EXPECT_THAT(browser.text(), HasSubstr("<x-mark>scan&amp;")) << "the report drops what looks like a folder";
  browser.open(url("/size?example=yes"));
  browser.fill("name", marked("vehicle"));
  browser.follow("Find the size");
  expect_as_text("vehicle");
}

}  // namespace
}  // namespace cradle
