#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct UnderLoad : testing::Test {
  std::string job_from(const char* example, const std::string& more) const {
    return folder.write("job.toml", std::string(example_file(example)) + more);
  }
  static Json data_of(std::vector<std::string> words, int exit_code = 0) {
    words.insert(words.end(), {"--format", "json"});
    const Outcome outcome = run_cradle(words);
    EXPECT_EQ(outcome.exit_code, exit_code) << outcome.err;
    return Json::parse(outcome.out);
  }
  static std::string refused(const std::vector<std::string>& words) {
    const Outcome outcome = run_cradle(words);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.err;
    EXPECT_EQ(outcome.out, "");
    return outcome.err;
  }

  ScratchFolder folder;
  const std::string sample_edges =
      "[gear]\nedge_radius = 1.2\n[pinion.concave]\nedge_radius = 0.8\n[pinion.convex]\nedge_radius = 0.8\n";
};

TEST_F(UnderLoad, TheFirstSampleFromItsJobFile) {
  const Json data = data_of({"rate", job_from("iso-14x39.toml", sample_edges + R"([load]
torque = 300
rpm = 1200
[material]
contact_limit = 1500
bending_limit = "480 N/mm²"
)")},
                            1);
  const auto expect_published = [](const Json& found, double published) {
    EXPECT_NEAR(found.number(), published, 0.01 * published);
  };
  const Json drive = data["drive"];
  expect_published(drive["pinion"]["nominal_root_stress"], 316.5);
  expect_published(drive["gear"]["nominal_root_stress"], 325.9);
  expect_published(drive["pinion"]["root_stress"], 680.1);
  expect_published(drive["gear"]["root_stress"], 700.1);
  expect_published(drive["pinion"]["bending_safety"], 942.0 / 680.1);
  expect_published(drive["gear"]["bending_safety"], 929.8 / 700.1);
  for (const char* side : {"drive", "coast"}) {
    expect_published(data[side]["nominal_contact_stress"], 1168.5);
    expect_published(data[side]["contact_stress"], 1712.8);
    expect_published(data[side]["pinion"]["pitting_safety"], 1617.8 / 1712.8);
  }
  // The sample has no coast side. As cut, the two fillets of a tooth differ a little.
  for (const char* member : {"pinion", "gear"})
    EXPECT_NEAR(data["coast"][member]["root_stress"].number() / drive[member]["root_stress"].number(), 1,
                0.02);
  EXPECT_EQ(data["standard"].string(), "ISO 10300:2023");
  EXPECT_FALSE(data["passed"].boolean());
  EXPECT_THAT(data["failures"].strings(), testing::ElementsAre(HasSubstr("pitting safety is 0.94")));
}

TEST_F(UnderLoad, TheRootSectionIsThatOfTheToothAsCut) {
  const auto rated = [&](const std::string& text) {
    return data_of({"rate", folder.write("job.toml", text), "--torque", "100", "--rpm", "1000"});
  };
  const auto pinion_stress = [](const Json& data) {
    return data["drive"]["pinion"]["nominal_root_stress"].number();
  };
  const std::string axle(example_file("axle-8x43.toml"));
  const Json plain = rated(axle);
  EXPECT_TRUE(plain["passed"].is_null());
  // Finite elements give a tenth more stress for this Toprem. The standard's formula sees only the thinner
  // chord.
  const Json relieved =
      rated(replaced(axle, "edge_radius = 1.0", "edge_radius = 1.0\ntoprem_depth = 3\ntoprem_angle = 4"));
  EXPECT_THAT(pinion_stress(relieved) / pinion_stress(plain), AllOf(testing::Gt(1.03), testing::Lt(1.12)));

  // The standard's formulas gave this tooth a chord of 9.89 mm for one side and 8.67 mm for the other.
  const Json unequal =
      rated(replaced(std::string(example_file("inch-10x41.toml")), "pressure_angle = \"21D 15M\"",
                     "drive_pressure_angle = 20\ncoast_pressure_angle = 20"));
  const double chord = unequal["drive"]["pinion"]["root_chord"].number();
  EXPECT_EQ(unequal["coast"]["pinion"]["root_chord"].number(), chord);
  EXPECT_THAT(chord, AllOf(testing::Gt(8.67), testing::Lt(9.7)));
}

TEST_F(UnderLoad, ATorqueIsReadAsPeopleTypeIt) {
  const auto torque = [&](const char* example, const char* typed) {
    return data_of({"rate", job_from(example, ""), "--torque", typed, "--rpm", "1200 rpm"})["drive"]["torque"]
        .number();
  };
  for (const char* typed : {"250", "250 N m", "250Nm", "0,25 kN·m"})
    EXPECT_NEAR(torque("iso-14x39.toml", typed), 250, 1e-9);
  for (const char* typed : {"2160", "180 lbf ft", "180 ft-lbs", "2160 inch pounds", "244.047 N m"})
    EXPECT_NEAR(torque("inch-10x41.toml", typed), 244.047, 1e-3);
  const std::string job = job_from("iso-14x39.toml", "");
  EXPECT_THAT(refused({"rate", job, "--torque", "250 N", "--rpm", "1"}),
              HasSubstr("--torque: \"250 N\" is not one number and a unit"));
  EXPECT_THAT(refused({"rate", job, "--torque=-250", "--rpm", "1"}), HasSubstr("not above zero"));
  EXPECT_THAT(refused({"rate", job, "--torque", "1,250", "--rpm", "1"}), HasSubstr("1,250"));
  EXPECT_THAT(refused({"rate", job, "--torque", "250"}), HasSubstr("Give --rpm"));
  EXPECT_THAT(refused({"contact", job, "--loaded"}), HasSubstr("Give --torque"));
  EXPECT_THAT(refused({"contact", job, "--torque", "30000"}),
              HasSubstr("far more than these teeth could bear"));
  EXPECT_THAT(refused({"rate", job_from("inch-10x41.toml", "[material]\ncontact_limit = 1500\n")}),
              testing::ContainsRegex("job.toml:[0-9]+: material.contact_limit.*in psi"));
}

TEST_F(UnderLoad, TheJobsLoadAndMaterialAreKeptAndJudged) {
  const std::string tables = R"(
[load]
torque = "180 lbf ft"
coast_torque = 1000
rpm = 900
least_bending_safety = 1.2
[material]
bending_limit = "70 ksi"
root_roughness_um = "400 µin"
[material.gear]
bending_limit = 30000
[tolerances]
single_pitch = "10 um"
[crowning]
offset_error = "±0.002"
)";
  const std::string typed = job_from("inch-10x41.toml", tables);
  const Json data = data_of({"rate", typed}, 1);
  EXPECT_NEAR(data["coast"]["torque"].number(), 112.985, 1e-3);
  EXPECT_NEAR(data["drive"]["pinion"]["bending_limit"].number(), 482.63, 0.01);
  EXPECT_NEAR(data["drive"]["gear"]["bending_limit"].number(), 206.84, 0.01);
  EXPECT_NEAR(data["drive"]["gear"]["root_roughness_um"].number(), 10.16, 1e-6);
  EXPECT_EQ(data["drive"]["pitch_error_um"].number(), 10);
  EXPECT_THAT(data["failures"].strings(),
              testing::ElementsAre(HasSubstr("on the gear's drive side, and the job asks for 1.2")));
  const std::string written = folder.write("written.toml", job_text(read_job_file(typed)));
  EXPECT_EQ(run_cradle({"rate", written}).out, run_cradle({"rate", typed}).out);
  EXPECT_TRUE(data_of({"rate", written, "--torque", "500"})["passed"].boolean());
  // A safety that is high enough is no pass where the method does not hold.
  const Json fast = data_of({"rate", written, "--torque", "500", "--rpm", "40000"}, 1);
  EXPECT_FALSE(fast["in_scope"].boolean());
  EXPECT_THAT(fast["warnings"].strings(), testing::Contains(HasSubstr("resonance")));
}

TEST_F(UnderLoad, TheContactAddsItsKeysAndSaysWhatIsNotConverged) {
  const std::string job = job_from("axle-8x43-proven.toml", "");
  const Json unloaded = data_of({"contact", job});
  EXPECT_TRUE(unloaded["drive"]["loaded"].is_null());
  const Json data = data_of({"contact", job, "--torque", "400"});
  for (const char* side : {"drive", "coast"}) {
    const Json loaded = data[side]["loaded"];
    EXPECT_EQ(data[side]["path"].dump(), unloaded[side]["path"].dump());
    // The rating is a second method, if a rough one: its face load factor stands for the crowning.
    const Json rated = data_of({"rate", job, "--torque", "400", "--rpm", "100"})[side];
    EXPECT_NEAR(loaded["inner_pressure"].number() / rated["contact_stress"].number(), 1, 0.15);
    for (const char* member : {"pinion", "gear"})
      EXPECT_NEAR(loaded[member]["root_stress"].number() / rated[member]["root_stress"].number(), 1, 0.3);
    EXPECT_TRUE(loaded["peak_on_edge"].boolean());
    EXPECT_GT(loaded["reaches_toe_or_heel"]["torque"].number(), 400);
    EXPECT_EQ(loaded["growing"].at(3)["peak_pressure"].number(), loaded["peak_pressure"].number());
    for (const Json& position : loaded["mesh_cycle"].items()) {
      double shares = 0;
      for (const Json& pair : position["pairs"].items()) shares += pair["share"].number();
      EXPECT_NEAR(shares, 1, 1e-6);
    }
  }
  EXPECT_THAT(data["warnings"].strings(),
              testing::Each(HasSubstr("The real pressure there may be far higher")));
}

TEST_F(UnderLoad, ASharpFilletAndTeethOutOfMeshAreSaid) {
  const std::string sharp = job_from("iso-13x42.toml", "[gear]\nedge_radius = 0\n");
  EXPECT_THAT(data_of({"contact", sharp, "--torque", "100"})["warnings"].strings(),
              testing::Contains(HasSubstr("gear's blades have nearly sharp corners")));
  const Json apart = data_of({"contact", sharp, "--torque", "100", "--gear-axial-error", "12"}, 1);
  EXPECT_TRUE(apart["drive"]["loaded"].is_null());
  EXPECT_THAT(apart["warnings"].strings(), testing::Contains(HasSubstr("cannot be loaded")));
}

TEST_F(UnderLoad, ADepthCenterMovesTheContactUpTheTooth) {
  const auto job_at = [&](const std::string& depth) {
    return job_from("axle-8x43.toml",
                    "[pinion.concave.contact]\nprofile_crowning = \"30 um\"\ndepth_center = " + depth);
  };
  EXPECT_NEAR(data_of({"contact", job_at("0.6")})["drive"]["pattern"]["v"].number(), 0.2, 0.03);
  EXPECT_THAT(run_cradle({"summary", job_at("0.6")}).out, HasSubstr("(0.50/0.60)"));
  EXPECT_THAT(refused({"summary", job_at("60")}), HasSubstr("must be from 0.1 to 0.9"));
}

TEST_F(UnderLoad, AMeasuredPinionBearsAsTheMissetOneDoes) {
  const std::string job = job_from("axle-8x43-proven.toml", "");
  const std::string scan = folder.path("pinion.ply");
  ASSERT_EQ(run_cradle({"simulate", job, "--member", "pinion", "--error", "eccentric_angle=12M", "--points",
                        "300000", "-o", scan})
                .exit_code,
            0);
  Job misset = read_job_file(job);
  auto& held = misset.request.pinion.concave.held;
  held.set(Setting::eccentric_angle, held.angle(Setting::eccentric_angle) + degrees(0.2));
  const auto centre_and_peak = [&](std::vector<std::string> words) {
    words.insert(words.end(), {"--torque", "300"});
    const Json loaded = data_of(words)["drive"]["loaded"];
    return Vec2(loaded["pattern"]["u"].number(), loaded["inner_pressure"].number());
  };
  const Vec2 measured = centre_and_peak({"contact", job, "--pinion-scan", scan});
  const Vec2 cut = centre_and_peak({"contact", folder.write("misset.toml", job_text(misset))});
  EXPECT_GT(std::abs(cut.x()), 0.15);
  EXPECT_NEAR(measured.x(), cut.x(), 0.03);
  EXPECT_NEAR(measured.y() / cut.y(), 1, 0.03);
}

TEST_F(UnderLoad, TheCrownedJobVerifiesAndKeepsOffTheEdgesAtItsErrors) {
  const std::string job = job_from("axle-8x43.toml", "\n[load]\ntorque = 300\ncoast_torque = 150\n");
  const std::string crowned = folder.path("crowned.toml");
  const Json data = data_of({"crown", job, "--offset-error", "±0.08", "--pinion-axial-error", "0.06",
                             "--gear-axial-error", "0", "--write-job", crowned});
  const Json summary = data_of({"summary", crowned});
  EXPECT_TRUE(summary["verification"]["passed"].boolean());
  EXPECT_EQ(summary["cuts"].dump(), data["cuts"].dump());
  EXPECT_EQ(summary["cuts"]["gear_convex"].dump(), data_of({"summary", job})["cuts"]["gear_convex"].dump());
  EXPECT_EQ(read_job_file(crowned).crowning.offset_error, mm(0.08));
  const Json unloaded = data_of({"contact", crowned});
  for (const char* side : {"drive", "coast"}) {
    EXPECT_THAT(data[side]["before"]["edge_contact"].strings(), Not(IsEmpty()));
    EXPECT_LT(data[side]["after"]["peak_pressure"].number(), data[side]["before"]["peak_pressure"].number());
    EXPECT_LE(unloaded[side]["motion_error_with_edges_urad"].number(), 150);
  }
  for (const auto& [offset, axial] : {std::pair{"0.08", "-0.06"}, {"-0.08", "0.06"}}) {
    const Json contact = data_of({"contact", crowned, "--loaded", std::string("--offset-error=") + offset,
                                  std::string("--pinion-axial-error=") + axial});
    for (const char* side : {"drive", "coast"}) {
      const Json loaded = contact[side]["loaded"];
      EXPECT_THAT(loaded["edge_contact"].strings(), IsEmpty());
      EXPECT_LE(loaded["peak_pressure"].number(), data[side]["after"]["peak_pressure"].number() + 0.01);
      // With no more crowning than it needs, a little more torque reaches an edge.
      EXPECT_LT(loaded["edge_torque"].number(), 1.8 * loaded["torque"].number());
    }
  }
}

TEST_F(UnderLoad, ACrowningThatCannotBeHadGivesNoSettingsAndNoJob) {
  const std::string job = job_from("axle-8x43.toml", "");
  const Json data = data_of(
      {"crown", job, "--torque", "500", "--motion-error", "20", "--offset-error", "0", "--pinion-axial-error",
       "0", "--gear-axial-error", "0", "--write-job", folder.path("crowned.toml")},
      1);
  EXPECT_THAT(data["failures"].strings(), testing::Contains(HasSubstr("the limit is 20 µrad")));
  EXPECT_TRUE(data["cuts"].is_null());
  EXPECT_FALSE(std::filesystem::exists(folder.path("crowned.toml")));
  EXPECT_THAT(refused({"crown", job, "--torque", "300", "--offset-error", "50"}),
              HasSubstr("Check its unit"));
  EXPECT_THAT(refused({"crown", job, "--torque", "300", "--offset-error", "5"}),
              HasSubstr("half the module"));
}

TEST_F(UnderLoad, ASizeByTheRatingGivesAJobThatRatesAlike) {
  const std::string vehicle = folder.write("vehicle.toml", std::string(example_file("vehicle-4x4.toml")));
  const Json sized = data_of({"size", vehicle, "--iso", "--write-job", folder.path("axle.toml")});
  EXPECT_THAT(sized["warnings"].strings(), IsEmpty());
  EXPECT_NEAR(sized["pinion_diameter"].number(), sized["blank_pinion_diameter"].number(), 1e-6);
  EXPECT_LT(sized["rounded"]["volume"].number(), 1.03 * sized["volume"].number());
  const Json rated = data_of({"rate", folder.path("axle.toml")}, 1)["drive"];
  const std::map<std::string, Json> stresses{{"contact_stress", rated["contact_stress"]},
                                             {"pinion_bending_stress", rated["pinion"]["root_stress"]},
                                             {"gear_bending_stress", rated["gear"]["root_stress"]}};
  int binding = 0;
  for (const Json& bound : sized["constraints"].items()) {
    EXPECT_GE(bound["margin"].number(), 0) << bound["name"].string();
    const auto stress = stresses.find(bound["name"].string());
    if (stress == stresses.end()) continue;
    EXPECT_NEAR(stress->second.number() / bound["value"].number(), 1, 0.08) << stress->first;
    binding += bound["binds"].boolean() ? 1 : 0;
  }
  EXPECT_GE(binding, 1);
  const std::string by_key = folder.write(
      "key.toml", replaced(read_file(vehicle), "[factors]\n", "[factors]\nstresses = \"ISO 10300\"\n"));
  EXPECT_EQ(data_of({"size", by_key})["volume"].number(), sized["volume"].number());
  EXPECT_THAT(refused({"size", folder.write("weak.toml", replaced(read_file(by_key), "= 850", "= 100"))}),
              AllOf(HasSubstr("Nothing fits"), HasSubstr("bending stress")));
}

}  // namespace
}  // namespace cradle
