#include <gmock/gmock.h>

#include "core/files.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct ShopCommand : DatabaseCommands {
  static std::string example(const std::string& name) { return source_path("examples/" + name); }

  /// The RMS of the worse flank of a simulated scan, cut with all eight dials out.
  double first_pinion(const std::string& job) {
    const std::string scan = folder.path("part.ply");
    std::vector<std::string> simulate = {"simulate", job,      "--member", "pinion",
                                         "--points", "100000", "-o",       scan};
    for (const char* error :
         {"machine_root_angle=-4M", "machine_center_to_back=0.1mm", "sliding_base=-0.1mm",
          "blank_offset=0.1mm", "eccentric_angle=8M", "cradle_angle=3M", "swivel_angle=6M", "tilt_angle=-7M"})
      simulate.insert(simulate.end(), {"--error", error});
    cradle(simulate);
    std::vector<std::string> compare = {"compare",  job,    scan,   "--member", "pinion",
                                        "--format", "json", "--db", path};
    if (job.starts_with('@')) compare.emplace_back("--record");
    const Json flanks = Json::parse(run_cradle(compare).out)["flanks"];
    return std::max(flanks["concave"]["rms_um"].number(), flanks["convex"]["rms_um"].number());
  }
};

TEST_F(ShopCommand, TheBuiltInMachineLearnsFromScansAndAJobFileGetsItsCorrection) {
  int job = 0;
  for (const char* name : {"axle-8x43.toml", "iso-13x42.toml", "inch-10x41.toml", "iso-14x39.toml"}) {
    if (job == 1) {
      EXPECT_THAT(cradle({"machine", "learn", "116", "--save"}, 1).out, HasSubstr("Nothing was saved"));
    }
    cradle({"job", "add", example(name)});
    EXPECT_GT(first_pinion("@" + std::to_string(++job)), 10);
  }
  const std::string fifth = example("high-ratio-6x60.toml");
  const std::string plain = cradle({"summary", fifth}).out;
  cradle({"machine", "learn", "116"});
  EXPECT_EQ(cradle({"summary", fifth}).out, plain);
  cradle({"machine", "learn", "116", "--save"});
  EXPECT_LT(first_pinion(fifth), 2.5);
  cradle({"job", "revise", "@1.1", "@1.1", "--machine", "116"});
  EXPECT_LT(first_pinion("@1.2"), 2.5);
  cradle({"machine", "learn", "116", "--forget"});
  EXPECT_EQ(cradle({"summary", fifth}).out, plain);
  EXPECT_THAT(plain, Not(HasSubstr("MADE OF")));
}

TEST_F(ShopCommand, CuttersAreImportedWholeChosenByNameAndShowTheirJobs) {
  EXPECT_THAT(cradle({"summary", example("axle-8x43.toml"), "--from-crib"}, 2).err,
              HasSubstr("crib is empty"));
  const std::string crib = read_file(example("crib.csv"));
  EXPECT_THAT(cradle({"cutter", "import", folder.write("bad.csv", crib + "X,9,,16,,1\n")}, 2).err,
              HasSubstr("bad.csv:12: diameter"));
  EXPECT_TRUE(json({"cutter", "list"})["cutters"].items().empty());
  cradle({"cutter", "import", example("crib.csv")});
  EXPECT_EQ(json({"cutter", "import",
                  folder.write("own.csv", cradle({"cutter", "list", "--format", "csv"}).out)})["changed"]
                .integer(),
            0);
  EXPECT_THAT(cradle({"cutter", "add", "ob9-14", "--diameter", "220", "--outside-blade-angle", "14",
                      "--edge-radius", "1"},
                     2)
                  .err,
              HasSubstr("eplace"));

  cradle({"job", "add", example("axle-8x43.toml")});
  const Json cuts = json({"summary", "@1", "--from-crib", "--save"})["cuts"];
  EXPECT_EQ(cuts["pinion_concave"]["cutter"].string(), "OB9-14");
  EXPECT_EQ(cuts["pinion_concave"]["blade_angle"].number(), 14);
  for (const char* key : {"cutter", "eccentric_angle", "ratio_gears"})
    EXPECT_EQ(json({"summary", "@1.2"})["cuts"]["pinion_convex"][key].dump(),
              cuts["pinion_convex"][key].dump());
  for (const Json& cutter : json({"cutter", "list"})["cutters"].items()) {
    const std::string name = cutter["name"].string();
    const bool is_used =
        std::ranges::count(std::array{"G9-100", "G9-075R", "P9-080R", "OB9-14", "IB9-31"}, name) > 0;
    EXPECT_EQ(cutter["jobs"].items().empty(), !is_used) << name;
  }

  cradle({"cutter", "remove", "IB9-31"});
  cradle({"cutter", "remove", "IB9-26"});
  EXPECT_THAT(cradle({"summary", "@1.1", "--from-crib"}, 1).out,
              AllOf(HasSubstr("The one to buy is single-side with"), HasSubstr("With it the coast pattern")));
  EXPECT_THAT(cradle({"summary", "@1.2"}, 1).out, AllOf(HasSubstr("IB9-31"), HasSubstr("OUT OF DATE")));
}

}  // namespace
}  // namespace cradle
