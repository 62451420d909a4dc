#include "jobs/files/job_file.h"

#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/machine_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

std::string proven_text() { return std::string(example_file("axle-8x43-proven.toml")); }

Machine version_one_machine() {
  return read_machine(read_file(source_path("tests/data/machine-version-1.toml")), "machine.toml");
}

std::string job_refusal(const std::string& from, const std::string& to) {
  return refusal_of(
      [&] { summarize(read_job(replaced(proven_text(), from, to), "axle.toml"), gleason_116()); });
}

TEST(JobFile, GivesTheValuesAsTyped) {
  const Job job = read_job(proven_text(), "axle.toml");
  EXPECT_EQ(job.part_number, "AX-0843");
  EXPECT_NEAR(in_degrees(job.request.design.pinion_spiral_angle), 45.05, 1e-12);
  for (const Side side : kSides) {
    const cradle::Setup published = axle_pinion_setup(side);
    ASSERT_EQ(job.request.pinion[side].held.settings(), published.settings());
    for (const Setting setting : published.settings())
      EXPECT_NEAR(job.request.pinion[side].held.value(setting), published.value(setting), 1e-12);
  }
  EXPECT_NEAR(in_mm(read_job(example_file("inch-10x41.toml"), "").request.design.offset), 38.1, 1e-12);
}

TEST(JobFile, ReadsAsPeopleSaveAndTypeIt) {
  const std::string clean = job_text(read_job(proven_text(), ""));
  std::string utf16 = "\xFF\xFE";
  for (const char letter : proven_text()) utf16 += {letter, '\0'};
  std::vector<std::string> files{"\xEF\xBB\xBF" + replaced(proven_text(), "\n", "\r\n"), utf16,
                                 "```toml\n" + proven_text() + "```\n"};
  for (const auto& [from, to] :
       std::vector<std::pair<std::string, std::string>>{{"\"45D 3M\"",
                                                         "\"45\xB0"
                                                         "3\x92\""},
                                                        {"\"45D 3M\"", "“45°3′”  # pasted"},
                                                        {"[design]", "[Design]"},
                                                        {"offset = 25.4", "OFFSET\u00A0= \"1 IN\""},
                                                        {"\"left\"", "\"LH\""},
                                                        {"= 2.54", "= \"2,54\""},
                                                        {"= -3.65", "= −3.65"},
                                                        {"DOWN 23.31", "23,31 dn"},
                                                        {"= 43", "= \"43\""}}) {
    files.push_back(replaced(proven_text(), from, to));
    ASSERT_NE(files.back(), proven_text());
  }
  for (const std::string& file : files) EXPECT_EQ(job_text(read_job(file, "")), clean);
}

TEST(JobFile, ErrorsNameTheFileTheLineAndTheCause) {
  EXPECT_EQ(job_refusal("gear_face_width", "gear_face_widht"),
            "axle.toml:12: \"design.gear_face_widht\" is not a known key.\nDid you mean gear_face_width?");
  EXPECT_THAT(job_refusal("[pinion.convex]", "[pinion.convx]"), HasSubstr("Did you mean convex?"));
  EXPECT_THAT(job_refusal("backlash", "clearance"), HasSubstr("It belongs under [depth]."));
  EXPECT_THAT(job_refusal("offset = 25.4", ""), HasSubstr("axle.toml:6: design.offset is missing"));
  EXPECT_THAT(job_refusal("offset = 25.4", "offset = 25,4"),
              HasSubstr("axle.toml:10: \"offset = 25,4\" cannot be read"));
  EXPECT_THAT(job_refusal("offset = 25.4", "offset = \"25 deg\""),
              HasSubstr("axle.toml:10: design.offset: \"25 deg\" is an angle"));
  EXPECT_THAT(job_refusal("offset = 25.4", "offset = nan"), HasSubstr("axle.toml:10:"));
  EXPECT_THAT(job_refusal("offset = 25.4", "offset = 25.4\nOffset = 2"), HasSubstr("given twice"));
  EXPECT_THAT(job_refusal("\"9 in\"", "9"), HasSubstr("axle.toml:14: design.cutter_diameter is 9.00 mm"));
  EXPECT_THAT(job_refusal("AX", "\xCC\xEE\xF1\xF2"),
              HasSubstr("axle.toml:4: this line is in an old code page"));
  EXPECT_THAT(job_refusal("AX", "é \xE9"), HasSubstr("mixes encodings"));
  EXPECT_THAT(job_refusal("= 43", "= 43.5"), HasSubstr("not a whole number"));
  EXPECT_THAT(job_refusal("DOWN 23.31", "UP 23.31"),
              HasSubstr("axle.toml:50: pinion.concave.settings.blank_offset is UP"));
  EXPECT_THAT(job_refusal("mounting_distance = 165", "mounting_distance = -165"),
              HasSubstr("pinion.mounting_distance"));
  EXPECT_THAT(refusal_of([] { read_job("", "empty.toml"); }), HasSubstr("empty.toml: name is missing"));
  EXPECT_THAT(refusal_of([] { read_job("a = " + std::string(100000, '['), "deep"); }), HasSubstr("deep:1:"));
  EXPECT_THAT(refusal_of([] { read_job(replaced(std::string(100000, '.'), ".", "a.") + "a = 1", "deep"); }),
              HasSubstr("deep:1:"));
}

TEST(JobFile, ADiagnosticGetsThePlaceOfItsKeyOnce) {
  const Source source{.name = "a.toml", .lines = {{"gear", 4}, {"gear.spread", 7}}, .units = Units::inch};
  const Diagnostic fault = stored_sentence("It is wrong.");
  EXPECT_EQ(source.locate(fault.about("gear.spread")).place, "a.toml:7");
  EXPECT_EQ(source.locate(fault.about("gear.settings.vertical")).place, "a.toml:4");
  EXPECT_EQ(source.locate(fault).place, "a.toml");
  EXPECT_EQ(source.locate(fault).units, Units::inch);
  EXPECT_EQ(source.locate(fault.about("gear").at("machine.toml:2")).place, "machine.toml:2");
  EXPECT_EQ(job_refusal("offset = 25.4", "offset = [1, 2]"),
            "axle.toml:10: design.offset takes one value, not a list.");
}

TEST(JobFile, WrittenTextReadsBackWithItsUsersText) {
  Job job = read_job(example_file("inch-10x41.toml"), "");
  job.name = "12";
  job.notes = "\"quoted\" \\ 齿轮\n[design]\n\x01 “curly”";
  const Job again = read_job(job_text(job), "");
  EXPECT_EQ(again.name, job.name);
  EXPECT_EQ(again.notes, job.notes);
  EXPECT_EQ(job_text(again), job_text(job));
}

TEST(JobFile, EveryCommentedLineOfTheNewJobIsAValidKey) {
  std::string text;
  for (const std::string& line : split(example_file("new-job.toml"), '\n')) {
    const bool is_example = line.starts_with("# ") && (line.find(" = ") < 30 || line.starts_with("# ["));
    text += (is_example ? line.substr(2) : line) + "\n";
  }
  EXPECT_EQ(read_job(text, "new").request.pinion.concave.held.settings().size(), 14);
}

TEST(JobFile, VersionOneStillGivesItsSettings) {
  const Summary summary =
      summarize(read_job_file(source_path("tests/data/job-version-1.toml")), version_one_machine());
  EXPECT_TRUE(summary.verification.passed());
  EXPECT_EQ(print_setting(Setting::eccentric_angle,
                          summary.pinion.concave.printed.value(Setting::eccentric_angle), Units::mm),
            "60°24'");
  EXPECT_NEAR(summary.pinion.concave.design.value(Setting::eccentric_angle) / kMinute, 60 * 60 + 21, 1e-9);
  EXPECT_EQ(summary.pinion.concave.roll.value().index_gears.has_value(), true);
}

TEST(JobFile, ACorrectionLeavesTheDesignsFlank) {
  const Job job = read_job(example_file("axle-8x43.toml"), "");
  const Summary first = summarize(job, gleason_116());
  cradle::Setup moved = first.gear.printed;
  moved.set(Setting::vertical, moved.value(Setting::vertical) + 0.2);
  Job corrected = pinned(job, first);
  corrected.request.gear.compensation.corrected.set(Setting::vertical, moved.value(Setting::vertical));
  const Summary second = summarize(read_job(job_text(corrected), ""), gleason_116());
  EXPECT_EQ(second.gear.given.compensation.corrected.settings(), std::vector{Setting::vertical});
  EXPECT_NEAR(second.gear.printed.value(Setting::vertical), moved.value(Setting::vertical), 1e-9);
  EXPECT_LT(
      (second.set.gear.flanks.convex.middle().normal - first.set.gear.flanks.convex.middle().normal).norm(),
      1e-10);
}

TEST(MachineFile, TheExampleIsTheBuiltInMachine) {
  Machine machine = read_machine(example_file("machine.toml"), "");
  for (const auto& [setting, step] : machine.steps)
    EXPECT_NEAR(step, gleason_116().step(setting, Units::mm), 1e-12);
  machine.steps.clear();
  machine.name = gleason_116().name;
  EXPECT_EQ(machine_text(machine), machine_text(gleason_116()));
}

TEST(MachineFile, WrittenTextReadsBack) {
  const Machine machine = version_one_machine();
  EXPECT_EQ(machine.scale(Setting::swivel_angle, Hand::right).sense, -1);
  EXPECT_EQ(machine.scale(Setting::swivel_angle, Hand::left).sense, 1);
  EXPECT_NEAR(machine.limits.at("sliding_base").least, -25.4, 1e-12);
  EXPECT_EQ(machine_text(read_machine(machine_text(machine), "")), machine_text(machine));
}

TEST(MachineFile, EveryMechanismReadsBack) {
  std::vector<Machine> machines;
  for (const BuiltInMachine& built_in : built_in_machines()) machines.push_back(built_in.machine);
  machines.push_back(
      read_machine("sheet_order = ['tilt_angle', 'sliding_base']\n[mechanism]\nhelical_motion = "
                   "'yes'\nmodified_roll = true\n"
                   "[dials.tilt_angle.right_hand]\nsolution = 'second'\n[confirmed]\nratio_constant = 60\n"
                   "modified_roll_2c.left_hand.sense = -1",
                   "odd"));
  EXPECT_EQ(machines.back().second_wedge_solution, std::set{Hand::right});
  EXPECT_EQ(machines.back().ratio_constant, 60);
  for (const Machine& machine : machines) {
    const Machines read = read_machines(machines_text({machines.back(), machine}), "");
    EXPECT_EQ(machine_text(read.pinion), machine_text(machines.back()));
    EXPECT_EQ(read.gear.mechanism, machine.mechanism);
    EXPECT_EQ(read.gear.scales, machine.scales);
    EXPECT_EQ(read.gear.sheet_order, machine.sheet_order);
    EXPECT_EQ(read.gear.confirmed, machine.confirmed);
    EXPECT_EQ(read.gear.index_constant, machine.index_constant);
  }
}

TEST(MachineFile, ErrorsNameTheLine) {
  const auto refusal = [](const char* text) { return refusal_of([&] { read_machine(text, "m.toml"); }); };
  EXPECT_THAT(refusal("[limits]\nblank_ofset = [1, 2]"), HasSubstr("m.toml:2:"));
  EXPECT_THAT(refusal("[limits]\nblank_offset = [\"DOWN 5\", \"UP 5\"]"), HasSubstr("least above its most"));
  EXPECT_THAT(refusal("[change_gears]\nteeth = [30, 40]"), HasSubstr("at least four"));
  EXPECT_THAT(refusal("[change_gears]\npair_teeth = [300, 400]"), HasSubstr("No four gears"));
  EXPECT_THAT(refusal(""), HasSubstr("m.toml: the file is empty"));
  EXPECT_THAT(refusal("[steps]\nsliding_base = 0"), HasSubstr("m.toml:2: steps.sliding_base"));
}

}  // namespace
}  // namespace cradle
