#include <filesystem>

#include "core/files.h"
#include "jobs/files/job_file.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::HasSubstr;

struct RecoverCommand : DatabaseCommands {
  ScratchFolder files;
  std::string axle = source_path("examples/axle-8x43-proven.toml");
  std::string job = files.path("job.toml");

  std::string scan(const std::string& member, const std::string& name,
                   const std::vector<std::string>& more = {}) {
    std::vector<std::string> arguments{"simulate", axle,     "--member", member,
                                       "--points", "150000", "-o",       files.path(name)};
    arguments.insert(arguments.end(), more.begin(), more.end());
    cradle(arguments);
    return files.path(name);
  }
};

TEST_F(RecoverCommand, GivesTheSummaryOfTheJobThatItWrites) {
  const std::string gear = scan("gear", "old \"gear\" #1.stl");
  for (const char* machine : {"116", "basic"}) {
    const Json found = json({"recover", "--gear-scan", gear, "--pinion-teeth", "8", "--offset", "1 in",
                             "--gear-mounting-distance", "60", "--machine", machine, "--write-job", job});
    const Json again = json({"summary", job});
    for (const std::string& key : again.keys()) EXPECT_EQ(found[key].dump(), again[key].dump()) << key;
    EXPECT_EQ(found["recovery"]["values"]["design.gear_pitch_diameter"]["value"].number(), 295);
    EXPECT_LT(found["recovery"]["gear"]["rms_um"].number(), 2);
  }
  EXPECT_TRUE(json({"compare", job, gear, "--member", "gear"})["passed"].boolean());
}

TEST_F(RecoverCommand, AWrongCallWritesNothingAndAWrongHousingSaysSoInTheJob) {
  const std::string gear = scan("gear", "gear.ply");
  const auto refusal = [&](std::vector<std::string> more) {
    more.insert(more.begin(), {"recover", "--write-job", job});
    return cradle(more, 2).err;
  };
  EXPECT_THAT(refusal({"--gear-scan", gear, "--pinion-teeth", "8"}),
              HasSubstr("--offset: The offset is needed"));
  EXPECT_THAT(refusal({"--gear-scan", gear, "--offset", "25.4"}),
              HasSubstr("--pinion-teeth: The pinion's teeth are needed"));
  EXPECT_THAT(refusal({"--offset", "25.4"}), HasSubstr("--gear-scan: A scan is needed"));
  EXPECT_THAT(refusal({"--gear-scan", gear, "--offset", "25.4", "--pinion-teeth", "8", "--from-crib"}),
              HasSubstr("The crib is empty"));
  EXPECT_THAT(refusal({"--gear-scan", gear, "--offset", "25.4", "--pinion-teeth", "8",
                       "--gear-mounting-distance", "6"}),
              HasSubstr("--gear-mounting-distance: "));
  EXPECT_THAT(
      cradle({"recover", "--gear-scan", gear, "--offset", "25.4", "--pinion-teeth", "8", "--write-job", gear},
             2)
          .err,
      HasSubstr("would be lost"));
  EXPECT_FALSE(std::filesystem::exists(job));

  const Outcome wrong =
      cradle({"recover", "--gear-scan", gear, "--pinion-scan", scan("pinion", "pinion.ply"), "--offset", "27",
              "--gear-mounting-distance", "60", "--pinion-mounting-distance", "165", "--write-job", job},
             1);
  EXPECT_THAT(wrong.out, HasSubstr("NOT VERIFIED - DO NOT CUT"));
  EXPECT_THAT(wrong.err, HasSubstr("They would if the offset were 25."));
  EXPECT_THAT(read_file(job), testing::StartsWith("# NOT VERIFIED. From the parts:"));
  cradle({"summary", job}, 1);
}

TEST_F(RecoverCommand, AStoredRevisionKeepsTheMeasuredGear) {
  const std::string gear = scan("gear", "gear.ply", {"--error", "machine_root_angle=7M"});
  cradle({"job", "add", axle});
  const Json mate = json({"mate", "@1", gear, "--save"});
  EXPECT_EQ(mate["saved_revision"].integer(), 2);
  EXPECT_GT(mate["recovery"]["gear"]["rms_um"].number(), 5);
  for (const char* dial : {"eccentric_angle", "sliding_base", "ratio_gears"})
    EXPECT_EQ(json({"summary", "@1"})["cuts"]["pinion_concave"][dial].dump(),
              mate["cuts"]["pinion_concave"][dial].dump());

  // The job's own measurement and the scan itself give the same contact, and the design's gear another.
  const auto gaps_apart = [](const Json& first, const Json& second) {
    double most = 0;
    for (std::size_t node = 0; node < 45; ++node)
      most = std::max(most, std::abs(first["drive"]["ease_off"].at(node)["gap_um"].number() -
                                     second["drive"]["ease_off"].at(node)["gap_um"].number()));
    return most;
  };
  const Json kept = json({"contact", "@1"});
  EXPECT_LT(gaps_apart(kept, json({"contact", "@1", "--gear-scan", gear})), 3);
  EXPECT_GT(gaps_apart(kept, json({"contact", "@1", "--gear-scan", scan("gear", "true.ply")})), 10);
  EXPECT_THAT(cradle({"contact", "@1"}).out, HasSubstr("keeps it measured, from gear.ply"));

  cradle({"develop", "@1", "--drive-pattern", "heel", "--save"});
  EXPECT_LT(gaps_apart(json({"contact", "@1"}), json({"contact", "@1", "--gear-scan", gear})), 3);
  const std::string pinned = files.path("pinned.toml");
  cradle({"summary", "@1.2", "--write-job", pinned});
  EXPECT_NEAR(json({"contact", pinned})["backlash"].number(), kept["backlash"].number(), 1e-4);
  cradle({"job", "export", "@1", "-o", files.path("job.json")});
  EXPECT_THAT(read_file(files.path("job.json")), HasSubstr("[gear.measured]"));
}

}  // namespace
}  // namespace cradle
