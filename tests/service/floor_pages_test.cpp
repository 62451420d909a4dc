// What the pages say, where no browser is needed to tell.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/machine_file.h"
#include "service/field_names.h"
#include "service/pages/forms/job_fields.h"
#include "service/pages/forms/machine_fields.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

std::size_t times_in(const std::string& text, const std::string& part) {
  return (text.size() - replaced(text, part, "").size()) / part.size();
}

struct FloorPages : testing::Test, RunningService {
  std::string shown(const std::string& path) { return client.get(path, {{"Accept", "text/html"}}).body; }
  /// Saves the next revision, with this sliding base and eccentric for the concave flank.
  void revise(const std::string& sliding_base, const std::string& eccentric) {
    const std::string job = replaced(replaced(proven, "WITH 20.20", sliding_base), "60D 21M", eccentric);
    ASSERT_EQ(client.post("/api/jobs/1/revisions?base=" + std::to_string(latest++), job).status, 201);
  }

  std::string proven = example_text("axle-8x43-proven.toml");
  Reply added = client.post("/api/jobs", proven);
  int latest = 1;
};

TEST_F(FloorPages, SetUpOpensOnTheReleasedRevisionAndNoDraftInBetweenHidesAChange) {
  client.post("/api/jobs/1/release");
  revise("WITH 20.22", "60D 21M");
  revise("WITH 20.22", "60D 22M");
  for (const char* path : {"/jobs/1/setup", "/jobs/1/inspect"})
    EXPECT_THAT(shown(path),
                AllOf(HasSubstr("This is revision 1. There is a newer draft"), HasSubstr("revision=3")));
  EXPECT_THAT(shown("/jobs/1"), HasSubstr(R"(<a href="/jobs/1/setup">Set up)"));
  EXPECT_THAT(shown("/jobs/1/setup?revision=3"),
              HasSubstr(R"(<a href="/jobs/1/inspect?revision=3">Inspect)"));
  EXPECT_THAT(shown("/jobs/1/revise?revision=1"), HasSubstr("would leave out what later ones changed"));
  const std::string menu = shown("/jobs/1/setup");
  std::vector<std::size_t> places;
  for (const char* cut : {">Gear, roughing<", ">Gear, both flanks<", ">Pinion, roughing<",
                          ">Pinion, concave<", ">Pinion, convex<"})
    places.push_back(menu.find(cut));
  EXPECT_TRUE(std::ranges::is_sorted(places) && places.back() != std::string::npos);

  const std::string concave = "/jobs/1/setup?revision=3&cut=2";
  EXPECT_THAT(shown(concave), AllOf(HasSubstr("from WITH 20.20"), HasSubstr("from 60°21"),
                                    HasSubstr("revision 1, as released")));
  EXPECT_THAT(shown(concave + "&since=2"), AllOf(Not(HasSubstr("from WITH 20.20")), HasSubstr("from 60°21")));
  EXPECT_THAT(shown("/jobs/1/release"), AllOf(HasSubstr("<td>WITH 20.20</td><td>WITH 20.22</td>"),
                                              HasSubstr("Yes, release revision 3")));
  EXPECT_EQ(client.get("/api/jobs/1").json()["released_revision"].integer(), 1);

  // The machine stands at revision 2, with one dial set otherwise.
  client.post("/api/jobs/1/set-ups?revision=2&cut=pinion.concave&set=blank_offset%3DDOWN+23.35");
  client.post("/api/jobs/1/release");
  EXPECT_THAT(shown(concave),
              AllOf(HasSubstr("from DOWN 23.35 in revision 2"), HasSubstr("from WITH 20.20 in revision 1")));
  EXPECT_THAT(shown("/jobs/1/inspect"), HasSubstr("2 for a pinion, 3 for a gear"));
  client.post("/api/jobs/1/set-ups?cut=pinion.concave");
  EXPECT_THAT(shown(concave), Not(HasSubstr("CHANGED")));
}

TEST_F(FloorPages, TheFirstPageHasWhatWaitsUntilItIsDealtWith) {
  client.post("/api/jobs/1/scans?member=pinion&serial=P-9", read_file(misset_pinion_scan("@1"), 1 << 28));
  EXPECT_THAT(shown("/"), AllOf(HasSubstr("pinion P-9"), HasSubstr("No correction is saved"),
                                HasSubstr("Waits to be released")));
  client.post("/api/jobs/1/inspections/1/correction");
  client.post("/api/jobs/1/release");
  EXPECT_THAT(shown("/"), AllOf(HasSubstr("Corrected in revision 2"), Not(HasSubstr("Drafts that wait"))));
  client.post("/api/jobs/1/scans?member=pinion&revision=1", read_file(misset_pinion_scan("@1.1"), 1 << 28));
  EXPECT_THAT(shown("/"), HasSubstr("It was cut to revision 1, and the latest is 2."));
  client.post("/api/jobs/1/scans?member=pinion", read_file(misset_pinion_scan("@1"), 1 << 28));
  EXPECT_THAT(shown("/"), Not(HasSubstr("Needs attention")));

  client.post("/api/jobs", example_text("inch-10x41.toml"));
  client.post("/api/jobs/2/scans?member=pinion", read_file(misset_pinion_scan("@2"), 1 << 28));
  EXPECT_THAT(shown("/"), HasSubstr("new sheets do not cancel that"));
  client.post("/api/machines/Gleason%20No.%20116/standing-error");
  EXPECT_THAT(shown("/"), Not(HasSubstr("have drifted")));
}

TEST_F(FloorPages, SetUpHasTheWarningsOfItsCut) {
  revise("WITH 20.203", "60D 21M");
  int warned = 0;
  for (int cut = 1; cut <= 5; ++cut) {
    const std::string page = shown(fmt::format("/jobs/1/setup?cut={}", cut));
    if (page.find("between the marks") == std::string::npos) continue;
    ++warned;
    EXPECT_THAT(page, HasSubstr("WITH 20.203"));
  }
  EXPECT_EQ(warned, 1);

  // This set's cutter is past a limit that the shop has not confirmed, and no one cutter roughs its pinion.
  client.post("/api/jobs", read_file(source_path("tests/data/verdicts/binds.toml")) +
                               "gear_cut = 'formate'\n[pinion.convex]\ntoprem_depth = 0.4\ntoprem_angle = 4\n"
                               "[pinion.roughing]\npoint_width = 2.5\n");
  EXPECT_THAT(shown("/jobs/2/setup?cut=3"),
              AllOf(HasSubstr("No roughing column for the pinion"), HasSubstr("unconfirmed limit")));
}

TEST(OldReleases, ThoseThatFailTodaysChecksAreOnTheFirstPageUntilTheyAreRevised) {
  const ScratchFolder folder;
  const std::string database = folder.write(
      "old.db", run_program({"gzip", "-dc", source_path("tests/db/fixtures/version-3-unsound.db.gz")}).out);
  const Listener server({cradle_program(), "serve", "--port", "0", "--db", database}, "://127.0.0.1:");
  Client client(server.port());
  const auto shown = [&](const std::string& path) {
    return client.get(path, {{"Accept", "text/html"}}).body;
  };
  EXPECT_THAT(shown("/"), AllOf(HasSubstr("Released sheets that fail today"),
                                HasSubstr("Edge radius too large, revision 1"),
                                HasSubstr("20x28, required keys only, revision 1"),
                                Not(HasSubstr("17x52, required keys only, revision"))));
  EXPECT_THAT(shown("/"), AllOf(HasSubstr("Fine pitch, held settings, revision 1"),
                                Not(HasSubstr("Waits to be released"))));
  EXPECT_THAT(shown("/jobs/1/setup"), AllOf(HasSubstr("DO NOT CUT"), HasSubstr("tip strikes")));
  EXPECT_THAT(shown("/jobs/3/setup"), Not(HasSubstr("DO NOT CUT")));
  EXPECT_EQ(client.post("/api/jobs/2/release").status, 409);

  EXPECT_EQ(
      client.post("/api/jobs/4/revisions?base=1", read_file(source_path("tests/data/verdicts/binds.toml")))
          .status,
      201);
  EXPECT_THAT(shown("/"), HasSubstr("20x28, required keys only, revision 1"))
      << "a draft does not displace the release";
  client.post("/api/jobs/4/release");
  EXPECT_THAT(shown("/"), Not(HasSubstr("20x28, required keys only, revision 1")));
}

TEST_F(FloorPages, AVerdictIsHeadedByWhatFailed) {
  const std::string scan = folder.path("thick.ply");
  cradle({"simulate", "@1", "--member", "pinion", "--thickness-error", "0.2", "-o", scan});
  client.post("/api/jobs/1/scans?member=pinion&serial=P-1", read_file(scan, 1 << 28));
  EXPECT_THAT(shown("/jobs/1/inspections/1"), HasSubstr("Failed: pinion P-1 · thickness, tooth thickness<"));
  client.post("/api/jobs/1/scans?member=pinion&serial=P-2", read_file(misset_pinion_scan("@1"), 1 << 28));
  EXPECT_THAT(shown("/jobs/1/inspections/2"), HasSubstr("Failed: pinion P-2 · largest deviation"));
}

TEST_F(FloorPages, AnInchShopTypesAndReadsInchesAndProgramsDoNotNotice) {
  client.post("/api/jobs", example_text("inch-10x41.toml"));
  client.post("/api/cutters", read_file(source_path("examples/crib.csv")));
  const Json found =
      client.post("/api/jobs/1/scans?member=pinion", read_file(misset_pinion_scan("@1"), 1 << 28)).json();
  const std::vector<std::string> for_programs = {"/api/jobs?diameter=290:300",
                                                 "/api/jobs/1/inspections/1",
                                                 "/api/jobs/1/inspections/1?format=csv",
                                                 "/api/jobs?format=csv",
                                                 "/api/cutters",
                                                 "/api/jobs/1/summary?format=csv"};
  std::vector<std::string> before;
  before.reserve(for_programs.size());
  for (const std::string& path : for_programs) before.push_back(client.get(path).body);
  EXPECT_THAT(shown("/jobs/1"), HasSubstr("ease-off in µm"));
  ASSERT_EQ(client
                .submit("/shop",
                        {{"name", ""}, {"units", "inch"}, {"deviations", "ten-thousandths"}, {"address", ""}})
                .status,
            303);
  for (std::size_t i = 0; i < before.size(); ++i) EXPECT_EQ(client.get(for_programs[i]).body, before[i]);

  EXPECT_THAT(shown("/jobs/1"), HasSubstr("ease-off in ten-thousandths"));
  const std::string as_text = client.get("/api/jobs/1/inspections/1?format=text").body;
  EXPECT_THAT(as_text, AllOf(HasSubstr("Worst node, 0.0001 in"), Not(HasSubstr("Worst node, µm"))));
  EXPECT_EQ(as_text, cradle({"job", "show", "@1", "--inspection", "1"}).out);
  EXPECT_THAT(shown("/"), AllOf(HasSubstr("8.250<small>4.97 DP"), HasSubstr("11.614")));
  for (const char* query :
       {"units=inch&diameter=8:9", "diametral_pitch=4.97", "diameter=200:210", "module=5:5.2"})
    EXPECT_THAT(shown(std::string("/?") + query), AllOf(HasSubstr("10x41"), Not(HasSubstr("AX-0843"))))
        << query;
  const double worst = found["flanks"]["concave"]["worst_um"].number();
  EXPECT_THAT(shown("/jobs/1/inspections/1"),
              HasSubstr(fmt::format("Worst node, 0.0001 in</th><td>{:+.1f}<", worst / 2.54)));
  EXPECT_THAT(shown("/cutters?edit=G9-100"),
              AllOf(HasSubstr(R"(value="9.000")"), HasSubstr(R"(value="inch" selected)")));
  EXPECT_THAT(shown("/jobs/new"), HasSubstr(R"(value="inch" selected)"));

  // 4,507.4 lb and 126.86 lbf ft are the example's 20,050 N and 172 N m.
  const Reply sized = client.submit("/size", {{"units", "inch"},
                                              {"name", "Jeep"},
                                              {"gross_weight", "4507.4"},
                                              {"engine_torque", "126.86"},
                                              {"first_gear_ratio", "3.115"},
                                              {"final_drive_ratio", "4.55"},
                                              {"tire_radius", "14.764"},
                                              {"ground_clearance", "8.661"},
                                              {"allowable_contact_stress", "406.1"},
                                              {"allowable_bending_stress", "123.3"}});
  const double torque =
      client.post("/api/size", example_text("vehicle-4x4.toml")).json()["gear_torque"].number();
  EXPECT_THAT(sized.body, HasSubstr(fmt::format("The gear carries {:.0f} lbf·ft", torque / 1.355818)));

  for (const char* address : {"cradle.invalid", "http://a/b", "javascript:x", "http://"})
    EXPECT_EQ(client.submit("/shop", {{"units", "mm"}, {"address", address}}).status, 400) << address;
  EXPECT_EQ(client.get("/api/shop").json()["units"].string(), "inch");
}

TEST_F(FloorPages, ThePreviewWarnsOfContactNearAnEdgeAndMarksALimitsField) {
  Headers fields = fields_of_job(example_text()).values;
  fields["do"] = "preview";
  fields["pinion.concave.contact.center"] = "0.12";
  EXPECT_THAT(client.submit("/jobs/new", fields).body,
              HasSubstr("<b>Warning:</b> The drive contact is near an edge"));
  client.send("PUT", "/api/machines/Small", "[limits]\nface_width = [0, 30]");
  fields["machine"] = "Small";
  EXPECT_THAT(client.submit("/jobs/new", fields).body,
              HasSubstr(R"(name="design.gear_face_width" aria-required="true" aria-invalid)"));
}

TEST_F(FloorPages, AMachineIsTypedInAFormThatLosesNothing) {
  Headers fields = {{"name", "Bay 3"},
                    {"units", "inch"},
                    {"limits.blank_offset", "UP 4.5"},
                    {"change_gears.teeth", "30-100; 45"}};
  EXPECT_THAT(client.submit("/machines", fields).body,
              AllOf(HasSubstr("Give both the least and the most"), HasSubstr("UP 4.5")));
  fields["limits.blank_offset.most"] = "DOWN 4,5";
  fields["constants.link_span"] = "222.25";
  EXPECT_THAT(client.submit("/machines", fields).body,
              HasSubstr(R"(name="constants.link_span" aria-invalid)"));
  fields["constants.link_span"] = "8.75";
  ASSERT_EQ(client.submit("/machines", fields).status, 303);
  const auto stored = [&](const char* name) { return client.get(std::string("/api/machines/") + name).body; };
  const Machine machine = read_machine(stored("Bay%203"), "stored");
  EXPECT_NEAR(machine.limits.at("blank_offset").least, -114.3, 1e-9);
  EXPECT_EQ(std::ranges::count(machine.change_gears, 45), 2);

  const std::string commented = example_text("machine.toml");
  client.send("PUT", "/api/machines/Old", commented);
  fields = fields_of_machine(commented).values;
  fields["editing"] = "Old";
  ASSERT_EQ(client.submit("/machines", fields).status, 303);
  EXPECT_EQ(stored("Old"), commented);
}

TEST(MachineForm, HasAFieldForEveryKeyAndGivesBackTheSameMachine) {
  std::vector<std::string> texts = {
      example_text("machine.toml"), "[unconfirmed_limits]\n",
      "based_on = '16'\nsheet_order = ['cradle_angle']\n[confirmed]\nratio_constant = "
      "28\nswivel_angle.left_hand.zero = 90\n[dials.tilt_angle]\nsense = -1"};
  for (const BuiltInMachine& built_in : built_in_machines()) texts.push_back(machine_text(built_in.machine));
  for (const std::string& text : texts) {
    const Machine machine = read_machine(text, "given");
    Form form(Wording(), fields_of_machine(text));
    EXPECT_EQ(machine_text(read_machine(machine_text_of(form.typed, machine.name), "form")),
              machine_text(machine));
    const std::string markup = machine_fields(form).markup;
    for (const std::string& key : machine_keys()) {
      if (key == "name" || (key.starts_with("confirmed.") && machine.confirmed.empty())) continue;
      EXPECT_EQ(times_in(markup, " name=\"" + key + "\""), 1U) << key;
    }
  }
}

TEST(JobFields, HaveEveryKeyOnce) {
  Form form{Wording()};
  const std::string markup = job_fields(form).markup;
  for (const JobKey& key : job_keys())
    EXPECT_EQ(times_in(markup, " name=\"" + key.key + "\""), 1U) << key.key;
  EXPECT_THAT(markup, Not(HasSubstr("<summary>pinion."))) << "a cut's key is missing from its grid";
}

TEST_F(FloorPages, NoRefusalOfAFileSpeaksInCommandLineWords) {
  const std::string rows = "1,2,3,4.5,5.5,6.5\n2,3,4,5.1,6.2,7.3\n3,4,5,6.7,7.8,8.9\n";
  const std::string scan = read_file(misset_pinion_scan("@1"), 1 << 28);
  for (const auto& [query, body] : std::vector<std::pair<std::string, std::string>>{
           {"gear", scan},
           {"pinion&scan_units=inch", scan},
           {"pinion&align=none", scan},
           {"pinion&columns=1,2", rows},
           {"pinion&columns=1,2,9", rows},
           {"pinion&columns=4,5,6", rows},
           {"pinion", "flank,column,row,deviation_um\nconcave,1,1,2.5\nconcave,2,1,3.5\n"}}) {
    const Json problem = client.post("/api/jobs/1/scans?member=" + query, body).json();
    EXPECT_THAT(problem["detail"].string(), HasSubstr("--")) << query;
    EXPECT_THAT(problem["page_detail"].string(), Not(testing::ContainsRegex("--|cradle [a-z]"))) << query;
  }
}

/// A diagnostic made from a pattern, which is not entered among the program's messages.
Diagnostic sample_fault(const std::string& pattern, std::vector<Argument> arguments = {}) {
  Diagnostic fault;
  fault.cause = pattern;
  fault.arguments = std::move(arguments);
  return fault;
}

TEST(FieldNames, StandForKeysAndLeaveUsersWordsAlone) {
  const Wording pages{.name_of_key = field_name_of};
  EXPECT_EQ(
      fault_in_words(sample_fault("{} needs more. Check `design.gear_cut`, or give `gear.mounting_distance`.",
                                  {Key("pinion.concave")}),
                     pages),
      "“Pinion, concave” needs more. Check “Gear cut”, or give “Gear: Mounting distance”.");
  EXPECT_EQ(
      fault_in_words(
          sample_fault("Try another `thickness_factor` (`contact_geometry`), or remove `[gear.measured]`."),
          pages),
      "Try another thickness factor (“Contact geometry factor J”), or remove “The gear as measured”.");
  for (const char* typed :
       {"blank_offset", "\"a blank_offset\" is no length.", "pinion.concave.stl", "`design.offset`"})
    EXPECT_EQ(fault_in_words(sample_fault("{}", {typed}), pages), typed);
}

TEST(FieldNames, AFileKeepsItsKeysAndAFormHasNoLines) {
  const Wording pages{.name_of_key = field_name_of};
  const Diagnostic fault = sample_fault("Check `design.gear_cut`.");
  EXPECT_EQ(fault_in_words(fault.at("job file:7"), pages), "job file:7: Check design.gear_cut.");
  EXPECT_EQ(fault_in_words(fault.at("form.toml:7"), pages), "form.toml:7: Check design.gear_cut.");
  EXPECT_EQ(fault_in_words(fault.at("form:7"), pages), "Check “Gear cut”.");
}

TEST_F(FloorPages, AFaultNamesFieldsInTheFormAndKeysInTheText) {
  const std::string job = replaced(example_text("inch-10x41.toml"), "offset = 1.5", "offset = -1.5");
  Headers fields = fields_of_job(job).values;
  fields["do"] = "preview";
  EXPECT_THAT(client.submit("/jobs/new", fields).body, HasSubstr("pinion hand gives its direction"));
  EXPECT_THAT(client.submit("/jobs/new", {{"text", job}, {"do", "preview"}}).body,
              HasSubstr("pinion_hand gives its direction"));
}

TEST(OldJobs, HaveEveryPageThoughNoPicture) {
  for (const std::string fixture : {"export-1.json.gz", "export-2.json.gz"}) {
    RunningService service;
    ASSERT_EQ(service.client
                  .post("/api/import",
                        run_program({"gzip", "-dc", source_path("tests/db/fixtures/" + fixture)}).out)
                  .status,
              201);
    service.client.send("PUT", "/api/shop?units=inch&deviations=tenths");
    for (const char* path :
         {"/", "/jobs/1", "/jobs/1/setup", "/jobs/1/inspect", "/jobs/1/release", "/jobs/1/revise",
          "/jobs/1/tester?drive_seen=40/50", "/jobs/1/inspections/1", "/api/jobs/1/view"}) {
      const Reply reply = service.client.get(path);
      EXPECT_EQ(reply.status, 200) << fixture << path << reply.body.substr(0, 300);
      EXPECT_THAT(reply.body, Not(HasSubstr(R"(data-view="part")"))) << path;
    }
  }
}

TEST_F(FloorPages, ABrowserKeepsTheScriptsUntilTheyChange) {
  Reply first = client.get("/three.js");
  EXPECT_THAT(first.body, HasSubstr("OrbitControls"));
  EXPECT_EQ(client.get("/three.js", {{"If-None-Match", first.headers["etag"]}}).status, 304);
  EXPECT_EQ(client.get("/cradle.js", {{"If-None-Match", first.headers["etag"]}}).status, 200);
}

}  // namespace
}  // namespace cradle
