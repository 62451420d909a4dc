#include <gmock/gmock.h>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/vehicle_file.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

std::string example_vehicle() { return read_file(source_path("examples/vehicle-4x4.toml")); }

TEST(SizeCommand, ReachesThePublishedVolumeAndItsJobsVerify) {
  const ScratchFolder folder;
  const std::string vehicle = folder.write("vehicle.toml", example_vehicle());
  const Outcome outcome =
      run_cradle({"size", vehicle, "--format", "json", "--write-job", folder.path("job.toml")});
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("default geometry factors"));
  const Json data = Json::parse(outcome.out);
  EXPECT_NEAR(data["volume"].number(), 879072, 1);
  EXPECT_NEAR(data["existing"]["saving"].number(), 1 - 879072.0 / 1393143, 1e-5);
  for (const Json& bound : data["constraints"].items())
    EXPECT_GE(bound["margin"].number(), 0) << bound["name"].string();
  const Design design = read_job_file(folder.path("job.toml")).request.design;
  EXPECT_NEAR(in_mm(design.offset), data["design"]["offset"].number(), 1e-3);
  EXPECT_EQ(design.cutter_diameter, mm(190.5));
  EXPECT_EQ(run_cradle({"summary", folder.path("job.toml")}).exit_code, 0);

  ASSERT_EQ(run_cradle({"size", vehicle, "--rounded", "--write-job", folder.path("round.toml")}).exit_code,
            0);
  EXPECT_THAT(read_file(folder.path("round.toml")), HasSubstr("gear_face_width = 28.5\n"));
  EXPECT_EQ(run_cradle({"summary", folder.path("round.toml")}).exit_code, 0);

  EXPECT_EQ(run_cradle({"size", vehicle, "--write-job", vehicle}).exit_code, 2);
  EXPECT_EQ(read_file(vehicle), example_vehicle());
}

TEST(VehicleFile, TheExamplesCommentsGiveTheTrueDefaultsOfEveryKey) {
  std::string uncommented;
  for (const std::string& line : split(example_vehicle(), '\n'))
    uncommented +=
        line.substr(line.starts_with("# ") && line.find(" = ") != std::string::npos ? 2 : 0) + "\n";
  const VehicleFile plain = read_vehicle(example_vehicle(), "plain");
  const VehicleFile full = read_vehicle(uncommented, "full");
  for (const VehicleKey& key : vehicle_keys())
    EXPECT_TRUE(full.source.lines.contains(key.key) || key.key == "factors.bending_size") << key.key;
  const auto bounds = size_bounds(plain.vehicle, plain.existing.value());
  const auto same = size_bounds(full.vehicle, full.existing.value());
  for (std::size_t i = 0; i < bounds.size(); ++i)
    EXPECT_DOUBLE_EQ(bounds[i].margin(), same.at(i).margin()) << bounds[i].name;
}

TEST(VehicleFile, ReadsValuesWithTheirUnits) {
  std::string text = replaced(example_vehicle(), "= 20050", "= \"4500 lbs\"");
  text = replaced(replaced(text, "= 172", "= \"127 lbf·ft\""), "= 4.55", "= \"4,55:1\"");
  const Vehicle vehicle = read_vehicle(replaced(text, "= 2800", "= \"400 KSI\""), "v").vehicle;
  EXPECT_NEAR(vehicle.gross_weight, 20017, 0.1);
  EXPECT_NEAR(vehicle.engine_torque, 172.19, 0.01);
  EXPECT_NEAR(vehicle.allowable_contact_stress, 2757.9, 0.1);
  EXPECT_EQ(vehicle.final_drive_ratio, 4.55);
}

TEST(VehicleFile, TorqueAsPeopleWriteIt) {
  const auto torque = [](const std::string& typed) {
    return read_vehicle(replaced(example_vehicle(), "= 172", "= \"" + typed + "\""), "v")
        .vehicle.engine_torque;
  };
  for (const char* typed :
       {"127 ft lbs", "127 ft.-lbs.", "127 FT/LBS", "127lb-ft", "127 lbf ft", "127 foot-pounds",
        "127 pound feet", "1524 in lbs", "17.558 kgf m", "172.19 N.m", "1.7219e2 Nm"}) {
    EXPECT_NEAR(torque(typed), 172.19, 0.01) << typed;
  }
  EXPECT_THAT(refusal_of([&] { torque("127 lbs"); }), HasSubstr("a unit that is known here: \"N m\""));
  for (const char* typed : {"130/120 Nm", "130/120", "120-130 Nm", "127 ft lbs at 3000", "127 Nm 5"})
    EXPECT_THAT(refusal_of([&] { torque(typed); }), HasSubstr("v:6: engine_torque")) << typed;
  for (const char* typed : {"= \"4.55:.1\"", "= \"4.55:-1\"", "= \"4.55:2\"", "= \"4.55/4.10\""})
    EXPECT_NE(refusal_of([&] { read_vehicle(replaced(example_vehicle(), "= 4.55", typed), "v"); }),
              "no error")
        << typed;
}

TEST(VehicleFile, NamesThePlaceAndTheCause) {
  const auto refusal = [](std::string_view from, std::string_view to) {
    return refusal_of([&] { size_axle(read_vehicle(replaced(example_vehicle(), from, to), "v.toml")); });
  };
  EXPECT_THAT(refusal("tire_radius = 375", "tire_radius = 0.375"),
              HasSubstr("v.toml:9: tire_radius: \"0.375\" is not from 80"));
  EXPECT_THAT(refusal("tire_radius", "tyre_radius"), HasSubstr("Did you mean tire_radius?"));
  EXPECT_THAT(refusal("pinion_module = 8", ""), HasSubstr("existing.pinion_module is missing"));
  EXPECT_THAT(refusal("# least_enlargement = 1.3", "least_enlargement = 1.6"),
              HasSubstr("above most_enlargement"));
  EXPECT_THAT(refusal("= 220", "= 300"), HasSubstr("v.toml:10: Nothing fits"));
}

}  // namespace
}  // namespace cradle
