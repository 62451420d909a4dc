#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "tests/cli/database_commands.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct MachineCommand : DatabaseCommands {
  std::string axle = source_path("examples/axle-8x43.toml");
  std::string proven = source_path("examples/axle-8x43-proven.toml");
  std::string completed = source_path("examples/completed-9x41.toml");
  std::string upright =
      folder.write("upright.toml", "name = 'Old 16'\nbased_on = '16'\n[mechanism]\nmodified_roll = true\n");

  /// A command's output, with its lines run together.
  std::string text(const std::vector<std::string>& arguments) {
    return replaced(cradle(arguments).out, "\n", " ");
  }
  /// The greatest difference of the two jobs' pinion flanks, in micrometres.
  double pinions_apart(const std::vector<std::string>& one, const std::vector<std::string>& other) {
    const auto points = [&](std::vector<std::string> job) {
      job.insert(job.begin(), {"grid", "--member", "pinion", "--flank", "both"});
      return json(job)["points"].items();
    };
    const std::vector<Json> first = points(one);
    const std::vector<Json> second = points(other);
    EXPECT_EQ(first.size(), 90U);
    double most = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
      for (const char* axis : {"x", "y", "z"})
        most = std::max(most, std::abs(first[i][axis].number() - second.at(i)[axis].number()));
    }
    return most / kMicron;
  }
};

TEST_F(MachineCommand, EachSheetHasItsMachinesOwnLinesInItsOwnOrder) {
  const std::string plain = text({"summary", axle});
  for (const char* unused : {"Modified roll", "Helical", "Toprem", "Blade radius", "Radial"})
    EXPECT_THAT(plain, Not(HasSubstr(unused)));
  EXPECT_THAT(
      plain, AllOf(HasSubstr("Roughing"), HasSubstr("deep at the heel, not to the dimension sheet's 12.04")));

  const std::string slide = text({"summary", axle, "--machine", upright});
  EXPECT_THAT(slide, AllOf(HasSubstr("Modified roll 2C"), HasSubstr("Index gears"), HasSubstr("sign of 2C")));
  EXPECT_THAT(slide, AllOf(Not(HasSubstr("Eccentric")), Not(HasSubstr("Swivel"))));
  EXPECT_LT(slide.find("Blank offset"), slide.find("Radial"));

  const std::string basic = text({"summary", axle, "--machine", "basic"});
  EXPECT_THAT(basic, AllOf(HasSubstr("Basic tilt"), Not(HasSubstr("Ratio gears"))));
  EXPECT_LT(basic.find("Radial"), basic.find("Blank offset"));

  EXPECT_THAT(cradle({"summary", axle, "--machine", "16"}, 1).err, HasSubstr("no modified roll"));
}

TEST_F(MachineCommand, AMovedJobIsWrittenWithItsMachineAndCutsTheSameFlanks) {
  cradle({"machine", "add", upright});
  const std::string moved = folder.path("moved.toml");
  const Json summary = json({"summary", proven, "--pinion-machine", "Old 16", "--write-job", moved});
  EXPECT_EQ(summary["machines"]["gear"]["name"].string(), "Gleason No. 116");
  EXPECT_LT(summary["moved"]["pinion.concave"]["rms_um"].number(), 1);
  for (const char* dial : {"radial", "cradle_angle", "modified_roll_2c", "ratio_gears"})
    EXPECT_EQ(json({"summary", moved})["cuts"]["pinion_convex"][dial].dump(),
              summary["cuts"]["pinion_convex"][dial].dump());
  EXPECT_LT(pinions_apart({moved}, {proven}), 4);
}

TEST_F(MachineCommand, AStoredJobKeepsBothItsMachinesAndItsFlanks) {
  cradle({"machine", "add", upright});
  const std::string blades = folder.write(
      "blades.toml",
      replaced(read_file(axle), "blade_angle = 16",
               "blade_radius = 3000\ntoprem_depth = 1.6\ntoprem_angle = 3\nlines = ['Arbor: A-17']"));
  cradle({"job", "add", blades, "--pinion-machine", "Old 16"});
  cradle({"job", "add", completed});
  cradle({"machine", "remove", "Old 16"});
  EXPECT_LT(pinions_apart({"@1"}, {blades, "--pinion-machine", upright}), 1e-3);
  EXPECT_LT(pinions_apart({"@2"}, {completed}), 1e-3);
  EXPECT_THAT(cradle({"summary", "@1"}, 1).out, AllOf(HasSubstr("A-17"), HasSubstr("on Old 16")));

  for (const char* job : {"@1", "@2"}) {
    cradle({"develop", job, "--drive-pattern", "toe", "--save"});
    EXPECT_THAT(cradle({"job", "history", job}).out, HasSubstr("Radial"));
    cradle({"job", "export", job, "-o", folder.path("export.json")});
    EXPECT_EQ(
        run_cradle({"job", "import", folder.path("export.json"), "--db", folder.path("other.db")}).exit_code,
        0);
  }
  cradle({"job", "check"});
}

TEST_F(MachineCommand, ACompletedPinionIsCorrectedInOneSetUpWithItsThickness) {
  const auto cut = [&](const std::string& job) {
    cradle({"simulate", job, "--member", "pinion", "--error", "machine_root_angle=8M", "--error",
            "helical_motion=0.2", "--points", "150000", "-o", folder.path("part.ply")});
    return folder.path("part.ply");
  };
  const std::string corrected = folder.path("corrected.toml");
  cradle({"compare", completed, cut(completed), "--member", "pinion"}, 1);
  cradle({"correct", completed, folder.path("part.ply"), "--member", "pinion", "--write-job", corrected});
  EXPECT_THAT(read_file(corrected), HasSubstr("[pinion.completing.corrected]"));
  cradle({"compare", corrected, cut(corrected), "--member", "pinion"});
}

TEST_F(MachineCommand, WhichNamesTheMachinesThatCanCutEachMember) {
  const auto able = [&](const std::string& job, int exit_code) {
    std::vector<std::string> names;
    for (const Json& one : json({"machine", "which", job}, exit_code)["machines"].items()) {
      const Json answer = one["can_cut"];
      if (one["member"].string() == "pinion" && (answer.is_null() || answer.boolean()))
        names.push_back(one["machine"].string() + (answer.is_null() ? ", not known" : ""));
    }
    return joined(names, "; ");
  };
  EXPECT_EQ(able(proven, 0), "Gleason No. 116, not known; Basic settings, not known");
  cradle({"machine", "add", upright});
  cradle({"machine", "add", folder.write("small.toml", "name = 'Small'\n[limits]\nradial = [0, 80]")});
  EXPECT_EQ(able(proven, 0), "Old 16, not known");
  EXPECT_EQ(able(completed, 1), "");
  cradle({"machine", "add", folder.write("known.toml", R"(name = "Known"
[limits]
pitch_diameter = [0, 450]
cone_distance = [0, 230]
face_width = [0, 70]
teeth = [5, 150]
nominal_cutter = [150, 310]
machine_root_angle = [-12, 90]
blank_offset = [-110, 110]
)")});
  EXPECT_EQ(able(proven, 0), "Known; Old 16, not known");
  cradle({"job", "add", completed});
  EXPECT_THAT(cradle({"summary", "@1", "--machine", upright}, 1).err, HasSubstr("cannot cut that flank"));
}

TEST_F(MachineCommand, ConfirmWritesWhatItSettlesAndTheSheetsSaySo) {
  const std::string odd =
      folder.write("odd.toml", "[dials.swivel_angle.right_hand]\nzero = 180\nsense = -1\n");
  const std::string ours = folder.write("ours.toml", "# Our own remark\nname = 'Bay 3'\n");
  const std::string right = folder.write("right.toml", replaced(read_file(axle), "\"left\"", "\"right\""));
  const std::string sheet = folder.path("sheet.toml");
  cradle({"summary", right, "--machine", odd, "--write-job", sheet});
  // Without its origins, the file looks as if it were typed from the paper.
  folder.write("sheet.toml", read_file(sheet).substr(0, read_file(sheet).find("[origin")));
  EXPECT_THAT(text({"summary", right, "--machine", ours}), HasSubstr("Unconfirmed for right-hand"));

  const std::string before = read_file(ours);
  cradle({"machine", "confirm", ours, sheet});
  EXPECT_EQ(read_file(ours), before);
  cradle({"machine", "confirm", ours, sheet, "--save"});
  EXPECT_THAT(read_file(ours), testing::StartsWith(before));
  EXPECT_EQ(json({"summary", right, "--machine", ours})["cuts"].dump(),
            json({"summary", right, "--machine", odd})["cuts"].dump());
  EXPECT_THAT(text({"summary", right, "--machine", ours}),
              AllOf(Not(HasSubstr("Unconfirmed for")), HasSubstr("Confirmed")));
}

}  // namespace
}  // namespace cradle
