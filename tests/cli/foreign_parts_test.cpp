// Gears that no face mill cut: drawn by a CAD plug-in, or hobbed. And mates for a part of unknown place.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>

#include "core/files.h"
#include "scans/formats/mesh_file.h"
#include "scans/simulation/simulation.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::AnyOf;
using testing::HasSubstr;
using testing::Not;

/// A bevel gear as plug-ins draw it: the involute of its back cone, scaled toward the apex and twisted.
struct LoftedGear {
  enum class Twist { arc, constant_angle, even };
  int teeth = 0;
  int mate = 0;
  double module = 0;
  /// The face width, as a share of the outer cone distance.
  double face = 0;
  double spiral = 0;
  Twist twist = Twist::arc;

  [[nodiscard]] double turn_at(double distance, double middle, double cone) const {
    const double slope = tan(spiral * kDegree) / sin(cone);
    if (twist == Twist::constant_angle) return slope * std::log(distance / middle);
    if (twist == Twist::even) return slope * (distance / middle - 1);
    const double centre =
        middle * std::sqrt(2 - 2 * sin(spiral * kDegree));  // of a cutter as large as `middle`
    const auto round = [&](double at) {
      return std::acos((at * at + centre * centre - middle * middle) / (2 * at * centre));
    };
    return (round(middle) - round(distance)) / sin(cone);
  }

  [[nodiscard]] Mesh mesh() const {
    constexpr int kSections = 13;
    constexpr int kLevels = 8;
    const double cone = std::atan2(teeth, mate);
    const double outer = module * teeth / 2 / sin(cone);
    const double back = outer * tan(cone);
    const auto involute = [&](double radius) {
      const double angle = std::acos(std::min(1.0, back * cos(20 * kDegree) / radius));
      return tan(angle) - angle;
    };
    const int round = teeth * 2 * kLevels;
    Mesh mesh;
    for (int section = -2; section < kSections + 2; ++section) {
      const double scale = 1 - face * (1 - std::clamp(section / (kSections - 1.0), 0.0, 1.0));
      for (int i = 0; i < round; ++i) {
        const int level = i % (2 * kLevels) < kLevels ? i % kLevels : kLevels - 1 - i % kLevels;
        const double height = module * (2.25 * level / (kLevels - 1) - 1.25);
        const double half = (kPi * module / 4 / back + involute(back) - involute(back + height)) / cos(cone);
        const int tooth = i / (2 * kLevels);
        const double angle = 2 * kPi * tooth / teeth + (i % (2 * kLevels) < kLevels ? -half : half) +
                             turn_at(scale * outer, outer * (1 - face / 2), cone);
        // Past each end come a ring at the root, and then the edge of the bore.
        const bool is_bore = section == -2 || section == kSections + 1;
        const double up = section < 0 || section >= kSections ? -1.3 * module : height;
        const double radius =
            is_bore ? 0.2 * outer * sin(cone) : scale * (outer * sin(cone) + up * cos(cone));
        mesh.vertices.push_back(turned({radius, 0, scale * (outer * cos(cone) - up * sin(cone))}, angle));
      }
    }
    for (int ring = 0; ring < kSections + 4; ++ring) {
      for (int i = 0; i < round; ++i) {
        const auto at = [&](int rings, int steps) {
          return static_cast<std::uint32_t>((ring + rings) % (kSections + 4) * round + (i + steps) % round);
        };
        mesh.triangles.push_back({at(0, 0), at(0, 1), at(1, 1)});
        mesh.triangles.push_back({at(0, 0), at(1, 1), at(1, 0)});
      }
    }
    for (Vec3& vertex : mesh.vertices) vertex = seeded_pose(teeth) * vertex;
    return mesh;
  }
};

struct ForeignParts : DatabaseCommands {
  /// Expects either a job that says how near its copy comes, or a refusal with the true reason.
  void expect_job_or_reason(std::vector<std::string> arguments) {
    const std::string job = folder.path("job.toml");
    std::filesystem::remove(job);
    arguments.insert(arguments.begin(), {"recover", "--db", path, "--write-job", job});
    const Outcome outcome = run_cradle(arguments);
    SCOPED_TRACE(joined(arguments, " ") + "\n" + outcome.err);
    for (const char* wrong :
         {"covers only", " nan", "Check the value", "the recovered job:", "turned part", "_angle is"})
      EXPECT_THAT(outcome.out + outcome.err, Not(HasSubstr(wrong)));
    EXPECT_EQ(std::filesystem::exists(job), outcome.exit_code == 1);
    EXPECT_THAT(outcome.exit_code, AnyOf(1, 2));
    EXPECT_THAT(outcome.out + outcome.err, HasSubstr(outcome.exit_code == 1 ? "µm RMS" : "not face milled"));
  }

  void recover_lofted(const LoftedGear& gear) {
    std::string bytes;
    write_mesh(gear.mesh(), MeshFormat::stl, "drawn", [&](std::string_view piece) { bytes += piece; });
    const bool is_gear = gear.teeth >= gear.mate;
    expect_job_or_reason({is_gear ? "--gear-scan" : "--pinion-scan", folder.write("lofted.stl", bytes),
                          is_gear ? "--pinion-teeth" : "--gear-teeth", std::to_string(gear.mate), "--offset",
                          "0"});
  }

  void recover_hobbed_slot(const std::string& member, const std::string& offset) {
    expect_job_or_reason({"--" + member + "-scan", outside_sample("outside/palloid-" + member + "-slot.obj"),
                          "--pinion-teeth", "9", "--gear-teeth", "39", "--offset", offset});
  }
};

TEST_F(ForeignParts, ALoftedGearGetsItsNearestJobOrTheTrueReason) {
  recover_lofted({40, 17, 4, 0.3, 35, LoftedGear::Twist::arc});
  recover_lofted({12, 36, 5, 0.3, 35, LoftedGear::Twist::constant_angle});
  recover_lofted({45, 15, 2, 0.12, 30, LoftedGear::Twist::even});
}

TEST_F(ForeignParts, DISABLED_MoreLoftedGears) {
  recover_lofted({14, 33, 4, 0.28, 30, LoftedGear::Twist::arc});
  recover_lofted({30, 20, 3, 0.25, 35, LoftedGear::Twist::constant_angle});
  recover_lofted({25, 25, 3, 0.3, 25, LoftedGear::Twist::even});
}

TEST_F(ForeignParts, RealHobbedSlots) {
  if (outside_sample("outside/palloid-gear-slot.obj").empty())
    GTEST_SKIP() << "The outside samples are not there.";
  recover_hobbed_slot("gear", "0");
  recover_hobbed_slot("pinion", "20");
}

TEST_F(ForeignParts, DISABLED_OtherPeoplesLoftedGearsAndHobbedSlotsAtOtherOffsets) {
  if (outside_sample("faults/lofted-arc-36.ply").empty())
    GTEST_SKIP() << "The outside samples are not there.";
  expect_job_or_reason(
      {"--gear-scan", outside_sample("faults/lofted-arc-36.ply"), "--pinion-teeth", "16", "--offset", "0"});
  expect_job_or_reason({"--pinion-scan", outside_sample("faults/lofted-constant-15.ply"), "--gear-teeth",
                        "38", "--offset", "0"});
  expect_job_or_reason({"--gear-scan", outside_sample("faults/lofted-narrow-34.ply"), "--pinion-teeth", "17",
                        "--offset", "0"});
  recover_hobbed_slot("gear", "20");
  recover_hobbed_slot("pinion", "0");
}

TEST_F(ForeignParts, AMateOfAPartWhosePlaceIsUnknownIsNeverVerified) {
  const std::string proven = source_path("examples/axle-8x43-proven.toml");
  const std::string scan = folder.path("ring.ply");
  const std::string job = folder.path("ring.toml");
  cradle({"simulate", proven, "--member", "gear", "-o", scan});
  EXPECT_THAT(
      cradle({"recover", "--gear-scan", scan, "--pinion-teeth", "8", "--offset", "25.4", "--write-job", job},
             1)
          .err,
      HasSubstr("mounting distance is not known"));
  // The job keeps that, though it now has a mounting distance at which the face is found again.
  EXPECT_THAT(cradle({"summary", job}, 1).out,
              AllOf(HasSubstr("NOT VERIFIED"), HasSubstr("Mounting distance, gear")));
  cradle({"mate", job, scan}, 1);

  cradle({"mate", proven, scan});
  cradle({"simulate", proven, "--member", "gear", "--hide-back", "-o", scan});
  EXPECT_THAT(cradle({"mate", proven, scan}, 1).err,
              AllOf(HasSubstr("placed by its teeth"), Not(HasSubstr("own cutters"))));
}

}  // namespace
}  // namespace cradle
