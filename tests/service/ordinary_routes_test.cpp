// Orders in which a shop ordinarily uses Cradle's features, and in which a correction is easily lost, counted
// twice or sent to the wrong machine. Each is judged by the next part.

#include <fmt/format.h>

#include <filesystem>

#include "core/files.h"
#include "core/text.h"
#include "service/pages/forms/job_fields.h"
#include "tests/service/shop_routine.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using OrdinaryRoute = ShopRoutine;

/// A part within this many micrometres RMS is on target.
constexpr double kOnTarget = 2.5;

TEST_F(OrdinaryRoute, TheSameScanCorrectsOnce) {
  const Words command{"correct", "@1", scan({"@1"}), "--member", "pinion", "--serial", "7", "--save"};
  EXPECT_GT(next_pinion("@1", bay_1), 15);
  run(command);
  EXPECT_THAT(run(command).err, HasSubstr("On record already"));
  EXPECT_EQ(open("@1").stored->number, 2);
  EXPECT_LT(next_pinion("@1", bay_1), kOnTarget);
}

TEST_F(OrdinaryRoute, APartThatComesBackHardKeepsTheDialsThatCutIt) {
  run({"correct", "@1", scan({"@1.1"}), "--member", "pinion", "--serial", "7", "--stage", "soft", "--save"});
  const Outcome hard = run({"correct", "@1.2", scan({"@1.1"}), "--member", "pinion", "--serial", "7",
                            "--stage", "hard", "--save"});
  EXPECT_THAT(hard.out, HasSubstr("cut to revision 1"));
  EXPECT_LT(next_pinion("@1", bay_1), kOnTarget);
}

TEST_F(OrdinaryRoute, PartsThatAreInspectedLateDoNotMisleadLearning) {
  correct();
  for (const char* serial : {"8", "9", "10"}) {
    const Json late = json({"compare", "@1", scan({"@1.1"}), "--member", "pinion", "--serial", serial}, 1);
    EXPECT_THAT(late["dials_in_doubt"].string(), HasSubstr("the dials of revision 1"));
  }
  run({"inspection", "cut-to", "@1/2", "@1.1"});
  learn_bay_1();
  run({"job", "add", source_path("examples/iso-14x39.toml"), "--machine", "Bay 1"});
  EXPECT_LT(next_pinion("@4", bay_1), 3);
}

TEST_F(OrdinaryRoute, APartFromBeforeLearningIsNotTakenForOneFromAfter) {
  const std::string part = scan({axle, "--machine", "Bay 1"});
  learn_bay_1();
  const std::string corrected = folder.path("corrected.toml");
  Words command{"correct", axle, part, "--machine", "Bay 1", "--member", "pinion", "--write-job", corrected};
  EXPECT_THAT(run(command, 1).err, HasSubstr("--dials uncorrected"));
  EXPECT_FALSE(std::filesystem::exists(corrected));
  command.insert(command.end(), {"--dials", "uncorrected"});
  run(command);
  run({"job", "add", corrected, "--machine", "Bay 1"});
  EXPECT_LT(next_pinion("@4", bay_1), kOnTarget);
}

TEST_F(OrdinaryRoute, APostedScanIsOfTheReleasedRevisionAndNotTheDraft) {
  run({"job", "release", "@1"});
  correct();
  const Reply reply = client.post("/api/jobs/1/scans?member=pinion", read_file(scan({"@1.1"}), 1 << 28));
  EXPECT_THAT(reply.json()["cut_to"].string(), HasSubstr("revision 1, because that is the released one"));
  client.post(reply.headers.at("location") + "/correction");
  EXPECT_LT(next_pinion("@1", bay_1), kOnTarget);
}

TEST_F(OrdinaryRoute, ANoteInTheFirstFileLeavesTheCorrection) {
  correct();
  run({"job", "revise", "@1.2", folder.write("noted.toml", "notes = 'New arbor'\n" + read_file(axle))});
  EXPECT_EQ(printed_dials(open("@1.3")), printed_dials(open("@1.2")));
  run({"job", "withdraw", "@1", "--member", "pinion", "--save"});
  EXPECT_EQ(printed_dials(open("@1.4")), printed_dials(open("@1.1")));
}

TEST_F(OrdinaryRoute, CrowningKeepsTheStandingCorrection) {
  learn_bay_1();
  // The search is quicker with no assembly errors.
  run({"crown", "@1", "--torque", "300", "--offset-error", "0", "--pinion-axial-error", "0",
       "--gear-axial-error", "0", "--save"});
  EXPECT_EQ(open("@1").stored->number, 2);
  EXPECT_LT(next_pinion("@1", bay_1), 3);
}

TEST_F(OrdinaryRoute, ALearnedErrorThatIsEnteredAsTheDialsZeroCountsOnce) {
  learn_bay_1();
  correct();
  run({"machine", "add", folder.write("bay.toml", "[dials.eccentric_angle]\nzero = '-8 arcmin'\n"), "--name",
       "Bay 1", "--replace"});
  run({"job", "add", source_path("examples/iso-14x39.toml"), "--machine", "Bay 1"});
  run({"job", "revise", "@1.2", folder.write("noted.toml", read_file(axle) + "# Again\n")});
  // The description is now true, so the machine adds nothing to what it says.
  for (const char* job : {"@1.3", "@4"}) EXPECT_LT(next_pinion(job, true_machine), 3) << job;
}

TEST_F(OrdinaryRoute, ADraftsPartIsToldFromTheReleasedOnesAfterADialsZeroIsEntered) {
  run({"job", "release", "@1"});
  run({"machine", "add", folder.write("bay.toml", "[dials.eccentric_angle]\nzero = '-8 arcmin'\n"), "--name",
       "Bay 1", "--replace"});
  correct();
  EXPECT_THAT(run({"correct", "@1", scan({"@1.2"}, {}), "--member", "pinion", "--save"}, 1).err,
              HasSubstr("fits the dials of revision 2 clearly better"));
  EXPECT_EQ(open("@1").stored->number, 2);
}

TEST_F(OrdinaryRoute, APartStaysInDoubtUntilItsRevisionIsNamed) {
  run({"job", "release", "@1"});
  correct();
  const auto inspect = [&](const char* job) {
    return json({"compare", job, scan({"@1.2"}), "--member", "pinion", "--serial", "P7"}).dump();
  };
  EXPECT_THAT(inspect("@1"), HasSubstr("clearly better"));
  run({"job", "withdraw", "@1", "--member", "pinion", "--save"});
  run({"job", "release", "@1"});
  EXPECT_THAT(inspect("@1"),
              AllOf(HasSubstr("revision 1, because @1/2 took it so"), HasSubstr("clearly better")));
  EXPECT_THAT(inspect("@1.2"), testing::Not(HasSubstr("clearly better")));
}

TEST_F(OrdinaryRoute, AJobThatComesBackWithAnotherCutterIsToldThatItsCorrectionIsNotUsed) {
  correct();
  run({"job", "revise", "@1.2", "@1.2", "--machine", "Bay 2"});
  const double diameter = regenerate(open("@1")).pinion.concave.design.value(Setting::point_diameter);
  run({"job", "revise", "@1.3",
       folder.write("cutter.toml", replaced(read_file(axle), "\n[pinion.concave]\n",
                                            fmt::format("\n[pinion.concave]\npoint_diameter = {:.3f}\n",
                                                        diameter + 0.508)))});
  EXPECT_THAT(run({"job", "revise", "@1.4", "@1.4", "--machine", "Bay 1"}).err,
              HasSubstr("The correction of pinion.concave is for another cutter, and is not used on Bay 1."));
}

TEST_F(OrdinaryRoute, APartFromAMachineThatIsNotStoredCorrectsNoOther) {
  const Outcome outcome =
      run({"correct", "@1", scan({"@1"}), "--member", "pinion", "--cut-on", "Bay B", "--save"}, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Bay B, which is none of this shop's machines"));
  EXPECT_EQ(open("@1").stored->number, 1);
  EXPECT_EQ(json({"inspection", "list"})["inspections"].at(0)["machine"].string(), "Bay B");
}

TEST_F(OrdinaryRoute, ANewMachineInheritsNothingWithAnOldOnesName) {
  learn_bay_1();
  correct();
  run({"machine", "remove", "Bay 1"});
  run({"machine", "add", folder.path("bay.toml"), "--name", "Bay 1"});
  EXPECT_THAT(run({"summary", "@1"}, 1).out, HasSubstr("OUT OF DATE"));
  run({"job", "refresh", "@1", "--machine", "Bay 1"});
  run({"job", "add", axle, "--machine", "Bay 1"});
  for (const char* job : {"@1", "@4"}) EXPECT_LT(next_pinion(job, true_machine), 1) << job;
}

TEST_F(OrdinaryRoute, AnotherShopsMachineIsNotOursUntilWeSaySo) {
  correct();
  inspect_other_jobs();
  const std::string other = folder.path("other.db");
  const auto there = [&](Words arguments) {
    arguments.insert(arguments.end(), {"--db", other});
    return run_cradle(arguments);
  };
  there({"machine", "add", folder.path("bay.toml"), "--name", "Bay 1"});
  for (const char* job : {"@1", "@2", "@3"})
    there({"job", "import", folder.write("job.json", run({"job", "export", job}).out)});
  const Outcome sheet = there({"summary", "@1"});
  EXPECT_EQ(sheet.exit_code, 1);
  EXPECT_THAT(sheet.out, HasSubstr("another shop's machine"));
  EXPECT_NE(there({"machine", "learn", "Bay 1", "--save"}).exit_code, 0);
  EXPECT_EQ(there({"job", "refresh", "@1", "--machine", "Bay 1"}).exit_code, 0);
  Shop theirs(other);
  EXPECT_LT(worse_rms_of(SimulatedShop::pinion(open_stored_job(theirs, {1}))), 1);

  for (const char* job : {"@2", "@3"}) there({"job", "claim", job, "--machine", "Bay 1"});
  EXPECT_EQ(there({"summary", "@2"}).exit_code, 0);
  EXPECT_EQ(there({"machine", "learn", "Bay 1", "--save"}).exit_code, 0);
}

TEST_F(OrdinaryRoute, AnOldSummaryPrintsAsTypedAndWhatItCutsIsItsTarget) {
  run({"job", "add", proven, "--machine", "Bay 2"});
  learn_bay_1();
  run({"job", "add", proven, "--machine", "Bay 1"});
  EXPECT_EQ(printed_dials(open("@5")), printed_dials(open("@2")));
  const TrueForm good_part = SimulatedShop::pinion(open("@5"), bay_1);
  EXPECT_LT(
      json({"compare", "@5", scan({"@5"}), "--member", "pinion", "--record"})["flanks"]["concave"]["rms_um"]
          .number(),
      3);
  run({"job", "master", "@5", "--inspection", "1", "--save"});
  EXPECT_LT(worse_rms_of(SimulatedShop::pinion(open("@5"), bay_1), good_part), kOnTarget);
  run({"job", "revise", "@5.2", "@5.2", "--machine", "Bay 2"});
  EXPECT_LT(worse_rms_of(SimulatedShop::pinion(open("@5")), good_part), kOnTarget);
}

TEST_F(OrdinaryRoute, HeatTreatmentDoesNotUndoTheTestersCorrectionUnasked) {
  for (const char* serial : {"1", "2"}) {
    run({"compare", "@1", scan({"@1"}, {}), "--member", "pinion", "--serial", serial, "--stage", "soft"});
    run({"compare", "@1", scan({"@1"}, {"machine_root_angle=1M"}), "--member", "pinion", "--serial", serial,
         "--stage", "hard"});
  }
  run({"develop", "@1", "--drive-pattern", "heel=2", "--save"});
  const TrueForm approved = SimulatedShop::pinion(open("@1"));
  ASSERT_GT(worse_rms_of(approved), 10);
  const Outcome outcome = cradle({"job", "heat-treatment", "@1", "--member", "pinion", "--save"});
  EXPECT_TRUE(outcome.exit_code == 0 || outcome.err.find("--withdraw-tester") != std::string::npos)
      << outcome.err;
  // All that may change is the small allowance for the furnace.
  EXPECT_LT(worse_rms_of(SimulatedShop::pinion(open("@1")), approved), 3);
  EXPECT_THAT(
      run({"correct", "@1", scan({"@1"}, {}), "--member", "pinion", "--stage", "soft", "--save"}, 2).err,
      HasSubstr("--withdraw-tester"));
}

TEST_F(OrdinaryRoute, AMasterOfAnotherDesignIsRefused) {
  run({"compare", "@1", scan({"@1"}), "--member", "pinion", "--record"}, 1);
  run({"job", "master", "@1", "--inspection", "1", "--save"});
  const std::string text = open("@1").stored->job_text;
  const std::size_t start = text.find("[pinion.master]");
  const std::string master = text.substr(start, text.find("\n\n", start) - start);
  const std::string pasted =
      folder.write("pasted.toml", read_file(source_path("examples/iso-13x42.toml")) + "\n" + master + "\n");
  EXPECT_THAT(run({"summary", pasted}, 2).err, AllOf(HasSubstr("pasted.toml:"), HasSubstr("another design")));
}

TEST_F(OrdinaryRoute, AnotherMachineAndAnotherCustomerOnReviseIsAMoveAndAnEdit) {
  run({"machine", "add", folder.write("odd.toml", "[dials.eccentric_angle]\nzero = '12 arcmin'\n"), "--name",
       "Bay 3"});
  run({"job", "add", proven, "--machine", "Bay 2"});
  Headers fields = fields_of_job(read_file(proven)).values;
  fields["customer"] = "Valley Axle";
  fields.insert({{"machine", "Bay 3"}, {"base", "1"}, {"do", "save"}});
  ASSERT_EQ(client.submit("/jobs/2/revise", fields).status, 303);
  const OpenJob moved = open("@2.2");
  EXPECT_EQ(moved.job.customer, "Valley Axle");
  EXPECT_EQ(moved.machines.pinion.name, "Bay 3");
  EXPECT_LT(worse_rms_of(
                true_form(regenerate(open("@2.1")), cut_on_machine(regenerate(moved), Member::pinion, {}))),
            1.5);
}

TEST_F(OrdinaryRoute, TakingACorrectionOutOfForceAfterARepairKeepsTheStep) {
  correct();
  run({"job", "release", "@1"});
  learn_bay_1();
  inspect_other_jobs({});
  inspect_other_jobs({});
  ASSERT_EQ(client.post("/machines/standing-error?name=Bay+1&forget=yes").status, 200);
  EXPECT_THAT(run({"summary", "@1"}, 1).out, HasSubstr("OUT OF DATE"));
  EXPECT_THAT(client.get("/").body, HasSubstr("Sheets that are out of date"));
  EXPECT_THAT(client.get("/jobs/1/setup").body, HasSubstr("Make the new revision"));
  ASSERT_EQ(client.post("/jobs/1/refresh").status, 303);
  EXPECT_LT(next_pinion("@1.3", true_machine), 1);
}

TEST_F(OrdinaryRoute, AGearsFeedForThicknessIsOnEveryReprint) {
  run({"correct", "@1", scan({"@1"}, {"point_width=-0.13"}, "gear"), "--member", "gear", "--save"});
  run({"job", "revise", "@1.2", folder.write("noted.toml", read_file(axle) + "# Again\n")});
  const auto thickness = [&](const char* job) {
    const Summary summary = regenerate(open(job));
    return true_thickness_error(
        summary.set.gear,
        cut_on_machine(summary, Member::gear, cradle::Setup().set(Setting::point_width, -0.13)));
  };
  EXPECT_GT(thickness("@1.1"), 100);
  for (const char* job : {"@1.2", "@1.3"})
    EXPECT_LT(std::abs(thickness(job)), in_um(blank_of(open(job).job).backlash) / 4) << job;
}

TEST_F(OrdinaryRoute, CradlesOwnOutputConfirmsNothing) {
  const std::string written = folder.path("written.toml");
  run({"summary", axle, "--write-job", written});
  const std::string commented = folder.write("commented.toml", "# From the old book\n" + read_file(written));
  const std::string recovered = folder.path("recovered.toml");
  run({"recover", "--gear-scan", scan({proven}, {}, "gear"), "--pinion-teeth", "8", "--offset", "25.4",
       "--gear-mounting-distance", "60", "--write-job", recovered});
  EXPECT_FALSE(json({"summary", recovered})["given"]["gear"].strings().empty()) << "it is not calculated";
  for (const std::string& file : {commented, recovered})
    EXPECT_THAT(run({"machine", "confirm", "Bay 1", file}, 2).err,
                HasSubstr("Cradle calculated or recovered"));
  run({"machine", "confirm", "Bay 1", proven});
}

TEST_F(OrdinaryRoute, AsBeforeOnReviseIsTheMachineAsItIsToday) {
  const int lost = regenerate(open("@1")).pinion.concave.roll->ratio_gears.front();
  std::vector<int> gears;
  for (int teeth = 30; teeth <= 100; ++teeth) {
    if (teeth != lost) gears.push_back(teeth);
  }
  run({"machine", "add",
       folder.write("bay.toml", fmt::format("[change_gears]\nteeth = [{}]\n", fmt::join(gears, ", "))),
       "--name", "Bay 1", "--replace"});
  EXPECT_THAT(run({"summary", "@1"}, 1).err, HasSubstr(std::to_string(lost)));
  Headers fields = fields_of_job(read_file(axle)).values;
  fields["customer"] = "Valley Axle";
  fields.insert({{"base", "1"}, {"do", "save"}});
  ASSERT_EQ(client.submit("/jobs/1/revise", fields).status, 303);
  run({"summary", "@1.2"});
  const Summary summary = regenerate(open("@1.2"));
  for (const Side side : kSides)
    EXPECT_THAT(summary.pinion[side].roll->ratio_gears, Not(testing::Contains(lost)));
}

struct OrdinaryRouteWithCrib : ShopRoutine {
  OrdinaryRouteWithCrib() {
    run({"cutter", "import", source_path("examples/crib.csv")});
    run({"summary", "@1", "--from-crib", "--save"});
  }
};

TEST_F(OrdinaryRouteWithCrib, RoughingCuttersMoveWithTheJob) {
  run({"job", "revise", "@1.2", "@1.2", "--machine", "basic"});
  EXPECT_THAT(run({"summary", "@1.3"}).out,
              AllOf(HasSubstr("G9-075R"), HasSubstr("P9-080R"), HasSubstr("OB9-14")));
}

TEST_F(OrdinaryRouteWithCrib, ARegroundOrRemovedCutterPutsTheSheetOutOfDate) {
  run({"cutter", "add", "OB9-14", "--replace", "--diameter", "8.720 in", "--outside-blade-angle", "15",
       "--edge-radius", "0.035 in"});
  EXPECT_THAT(run({"summary", "@1"}, 1).out, AllOf(HasSubstr("OUT OF DATE"), HasSubstr("OB9-14")));
  run({"job", "refresh", "@1"});
  run({"summary", "@1"});
  run({"cutter", "remove", "G9-075R"});
  EXPECT_THAT(run({"summary", "@1"}, 1).err, HasSubstr("G9-075R has been removed"));
}

TEST_F(OrdinaryRouteWithCrib, TheCribKeepsAReleasedSheetsCutterWhileADraftUsesAnother) {
  run({"job", "release", "@1"});
  run({"job", "revise", "@1.2", "@1.1"});
  int users = 0;
  for (const Json& cutter : json({"cutter", "list"})["cutters"].items()) {
    if (cutter["name"].string() == "OB9-14") users += static_cast<int>(cutter["jobs"].items().size());
  }
  EXPECT_EQ(users, 1);
}

TEST_F(OrdinaryRoute, AMachineThatIsStoredAsTheNo116IsTheOneThatNewJobsGet) {
  const std::string even_gears =
      "[change_gears]\nteeth = [30, 34, 38, 40, 42, 46, 50, 52, 56, 58, 60, 62, 64, 66, 68, 70, 72, 74, 76, "
      "78, 80, 82, 84, 86, 88, 90, 92, 94, 96, 98]\n";
  run({"machine", "add", folder.write("116.toml", even_gears), "--name", "Gleason No. 116"});
  Headers fields = fields_of_job(read_file(axle)).values;
  fields["do"] = "save";
  ASSERT_EQ(client.submit("/jobs/new", fields).status, 303);
  const Summary summary = regenerate(open("@2"));
  for (const int teeth : summary.pinion.concave.roll->ratio_gears) EXPECT_EQ(teeth % 2, 0);

  const Json shown =
      client
          .post("/api/recover?member=gear&pinion_teeth=8&offset=25.4&gear_mounting_distance=60",
                read_file(scan({proven}, {}, "gear"), 1 << 28))
          .json();
  ASSERT_EQ(client.submit("/jobs/new", {{"text", shown["job_text"].string()}, {"do", "save"}}).status, 303);
  EXPECT_EQ(json({"summary", "@3"})["cuts"].dump(), shown["cuts"].dump());
}

TEST_F(OrdinaryRoute, MateFollowsTheLatestDraft) {
  run({"job", "release", "@1"});
  run({"job", "revise", "@1.1", folder.write("noted.toml", "notes = 'New arbor'\n" + read_file(axle))});
  EXPECT_THAT(client.get("/jobs/1/mate?revision=1").body, HasSubstr(R"(name="revision" value="2")"));
  const std::string ring = scan({"@1"}, {"vertical=0.05"}, "gear");
  run({"mate", "@1.1", ring, "--save"}, 2);
  run({"mate", "@1", ring, "--save"});
  EXPECT_EQ(open("@1.3").job.notes, "New arbor");
}

TEST_F(OrdinaryRoute, BothMembersAreCorrectedFromTheScansThatWereSent) {
  client.post("/api/jobs/1/scans?member=pinion", read_file(scan({"@1"}), 1 << 28));
  client.post("/api/jobs/1/scans?member=gear", read_file(scan({"@1"}, {"vertical=0.2"}, "gear"), 1 << 28));
  ASSERT_EQ(client.post("/jobs/1/inspections/1/correction").status, 303);
  EXPECT_THAT(client.get("/jobs/1/inspections/2").body, HasSubstr("Save the correction as revision 3"));
  ASSERT_EQ(client.post("/jobs/1/inspections/2/correction").status, 303);
  EXPECT_LT(next_pinion("@1.3", bay_1), kOnTarget);
  const Summary summary = regenerate(open("@1.3"));
  EXPECT_LT(worse_rms_of(true_form(
                summary, cut_on_machine(summary, Member::gear, cradle::Setup().set(Setting::vertical, 0.2)))),
            kOnTarget);
}

TEST_F(OrdinaryRoute, ASecondSetUpRecordAmendsTheFirst) {
  const double vertical = regenerate(open("@1")).gear.printed.value(Setting::vertical);
  run({"job", "set-up", "@1", "--cut", "gear", "--set", fmt::format("vertical={:.2f}", vertical + 0.2)});
  run({"job", "set-up", "@1", "--cut", "gear", "--thickness", "5.41"});
  run({"correct", "@1", scan({"@1"}, {"vertical=0.2"}, "gear"), "--member", "gear", "--save"});
  const Summary summary = regenerate(open("@1"));
  EXPECT_LT(worse_rms_of(true_form(summary, cut_on_machine(summary, Member::gear, {}))), kOnTarget)
      << "the machine is true";
}

TEST_F(OrdinaryRoute, OnePartMakesOneRecordWhichCanBeVoided) {
  const std::string part = scan({"@1"});
  run({"compare", "@1", part, "--member", "pinion", "--serial", "7"}, 1);
  run({"correct", "@1", part, "--member", "pinion", "--save"});
  EXPECT_TRUE(client.post("/api/jobs/1/scans?member=pinion", read_file(part, 1 << 28))
                  .json()["was_on_record"]
                  .boolean());
  EXPECT_EQ(client.get("/api/jobs/1/inspections").json()["inspections"].items().size(), 1U);

  EXPECT_EQ(client.post("/api/jobs/1/inspections/1/void").status, 400) << "it needs a reason";
  EXPECT_EQ(client.post("/api/jobs/1/inspections/1/void?reason=Wrong+part").json()["voided"].string(),
            "Wrong part");
  EXPECT_THAT(run({"job", "history", "@1"}).out, HasSubstr("Wrong part"));
  EXPECT_THAT(run({"summary", "@1"}, 1).err, HasSubstr("voided"));
  run({"job", "refresh", "@1"});
  EXPECT_EQ(printed_dials(open("@1.3")), printed_dials(open("@1.1")));
}

TEST_F(OrdinaryRoute, APatternThatIsWantedIsWhereContactThenShowsIt) {
  run({"develop", "@1", "--drive-seen", "25/50", "--drive-wanted", "55/50", "--target", "--save"});
  EXPECT_NEAR(50 + 50 * json({"contact", "@1"})["drive"]["pattern"]["u"].number(), 55, 3);
}

}  // namespace

}  // namespace cradle
