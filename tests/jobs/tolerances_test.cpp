#include <gmock/gmock.h>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_tolerance.h"
#include "settings/calculating/summarize.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

Job job_with_tolerances(const std::string& example, const std::string& tables) {
  return read_job(std::string(example_file(example)) + tables, "job.toml");
}

void expect_range(const std::optional<LengthRange>& range, double least, double most) {
  ASSERT_TRUE(range);
  EXPECT_NEAR(in_mm(range->least), least, 1e-9);
  EXPECT_NEAR(in_mm(range->most), most, 1e-9);
}

TEST(Tolerances, AMembersOwnOverrideTheGeneralOnesAndOutlastWritingAndPinning) {
  const Job typed = job_with_tolerances("inch-10x41.toml", R"(
[tolerances]
form = .001
thickness = [-.004, "25.4 um"]
grade = 8
single_pitch = 0.0005
runout = "50 um"
root = 0.01
whole_depth = [0, 0.02]
[tolerances.pinion]
form = "10 um"
cumulative_pitch = 0.002
fillet = [-0.01, 0.004]
[tolerances.gear]
grade = 5
runout = 0.003
thickness = 0.002
face_cone = [-0.01, 0]
)");
  const Job held = read_job(job_text(pinned(typed, summarize(typed, gleason_116(), Cuts::finishing))), "");
  for (const Job& job : {typed, held}) {
    const Tolerances pinion = job.tolerances_of(Member::pinion);
    EXPECT_NEAR(in_um(pinion.form.value()), 10, 1e-5);
    expect_range(pinion.thickness, -0.1016, 0.0254);
    EXPECT_EQ(pinion.grade, 8);
    EXPECT_NEAR(in_um(pinion.single_pitch.value()), 12.7, 1e-5);
    EXPECT_NEAR(in_um(pinion.cumulative_pitch.value()), 50.8, 1e-5);
    EXPECT_NEAR(in_um(pinion.runout.value()), 50, 1e-5);
    expect_range(pinion.root, -0.254, 0.254);
    expect_range(pinion.fillet, -0.254, 0.1016);
    EXPECT_FALSE(pinion.face_cone);

    const Tolerances gear = job.tolerances_of(Member::gear);
    EXPECT_NEAR(in_um(gear.form.value()), 25.4, 1e-5);
    expect_range(gear.thickness, -0.0508, 0.0508);
    EXPECT_EQ(gear.grade, 5);
    EXPECT_FALSE(gear.single_pitch) << "the general limit would defeat the gear's own grade";
    EXPECT_FALSE(gear.cumulative_pitch);
    EXPECT_NEAR(in_um(gear.runout.value()), 76.2, 1e-5);
    expect_range(gear.face_cone, -0.254, 0);
    expect_range(gear.whole_depth, 0, 0.508);
  }
}

TEST(Tolerances, RangesAsPeopleTypeThem) {
  for (const char* text : {"[-0.1, 0.05]", "[-0.1,0.05]", "[-0,1, 0,05]", "[-0,1; 0,05]", "[-0.1, 50 um]",
                           "-0.1 to 0.05", "−0,1 to +0,05", "-0.1..0.05", "-0.1, 0.05", "-100 to 50 um",
                           "-100 um to 0.05 mm", "+0.05/-0.1", "-0.1 / +0.05", "+50/-100 µm"}) {
    SCOPED_TRACE(text);
    expect_range(read_tolerance_range(text, Units::mm), -0.1, 0.05);
  }
  for (const char* text : {"0.05", "0,05", "±0.05", "+/-50 um", "+-.05"}) {
    SCOPED_TRACE(text);
    expect_range(read_tolerance_range(text, Units::mm), -0.05, 0.05);
  }
  expect_range(read_tolerance_range("0/-.004", Units::inch), -0.1016, 0);
}

TEST(Tolerances, NonsenseIsRefusedWithItsLine) {
  const std::string line = std::to_string(split(example_file("axle-8x43.toml"), '\n').size() + 1);
  for (const auto& [typed, cause] :
       std::vector<std::pair<std::string, std::string>>{{"form = -0.02", "not above zero"},
                                                        {"form = 0", "not above zero"},
                                                        {"form = 20", "at most 10.00 mm"},
                                                        {"form = [0, 1]", "one value, not a list"},
                                                        {"runout = \"0.02-0.04\"", "two limits"},
                                                        {"grade = 1", "from 2 to 11"},
                                                        {"grade = 12", "from 2 to 11"},
                                                        {"grade = 7.5", "whole number"},
                                                        {"thickness = -0.05", "[least, most]"},
                                                        {"thickness = \"+0.05\"", "[least, most]"},
                                                        {"thickness = [0.05, -0.1]", "least below its most"},
                                                        {"thickness = [0, 0]", "least below its most"},
                                                        {"thickness = [-100, 50]", "at most 10.00 mm"},
                                                        {"thickness = [0.05]", "two values"},
                                                        {"thickness = [\"0,05\"]", "two values"},
                                                        {"thickness = [0,05]", "cannot be read"},
                                                        {"thickness = []", "two values"},
                                                        {"root = [-0.1, 0, 0.1]", "two values"},
                                                        {"root = \"-100 um to 1\"", "first end only"},
                                                        {"thicknes = 0.1", "Did you mean thickness?"}}) {
    const std::string refusal = refusal_of(
        [&, &text = typed] { job_with_tolerances("axle-8x43.toml", "[tolerances.gear]\n" + text); });
    EXPECT_THAT(refusal, HasSubstr("job.toml:" + line + ": ")) << typed;
    EXPECT_THAT(refusal, HasSubstr(cause)) << typed;
  }
}

}  // namespace
}  // namespace cradle
