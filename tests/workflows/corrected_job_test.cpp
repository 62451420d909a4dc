#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "settings/verifying/corrected_check.h"
#include "tests/support/program.h"
#include "tests/workflows/misset_machine.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/job_development.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

std::string failed_checks_of(const Job& job) {
  std::string failed;
  for (const Check& check :
       summarize(read_job(job_text(job), "job"), gleason_116(), Cuts::finishing).verification.checks) {
    if (!check.passed) failed += check.named_detail().worded() + "\n";
  }
  return failed;
}

class CorrectedJob : public testing::Test {
 protected:
  /// Corrected for a machine on which this dial is out.
  Job corrected_for(Member member, Setting dial, double error) {
    const MissetMachine machine{summary, member, cradle::Setup().set(dial, error)};
    const MeasuredPart part =
        measured_part({.summary = summary, .comparison = machine.probed()}, {.machine = gleason_116().name});
    return correct_job(job, summary, part).job;
  }

  static Job slipped(Job job, Member member, const SetupSheet& sheet, Setting dial, double by) {
    cradle::Setup& corrected =
        (member == Member::gear ? job.request.gear : job.request.pinion.concave).compensation.corrected;
    corrected.set(dial, corrected.value_or(dial, sheet.printed.value(dial)) + by);
    return job;
  }

  Job job = read_job(example_file("axle-8x43-proven.toml"), "");
  Summary summary = summarize(job, gleason_116(), Cuts::finishing);
};

TEST_F(CorrectedJob, IsVerifiedOnTheMachineAsMeasuredThoughFarFromTheDesign) {
  Job corrected = corrected_for(Member::pinion, Setting::eccentric_angle, 20 * kMinute);
  EXPECT_EQ(failed_checks_of(corrected), "");
  corrected.request.pinion.concave.compensation.record.reset();
  EXPECT_THAT(failed_checks_of(corrected), HasSubstr("on a true machine"));
}

TEST_F(CorrectedJob, ASlippedDigitInAnyDialIsNotVerified) {
  for (const Member member : kMembers) {
    const SetupSheet& sheet = summary.sheet(member, Side::concave);
    const Job corrected = member == Member::gear
                              ? corrected_for(member, Setting::vertical, 0.1)
                              : corrected_for(member, Setting::eccentric_angle, 6 * kMinute);
    EXPECT_EQ(failed_checks_of(corrected), "");
    for (const Setting dial : movable_settings(sheet.printed, {})) {
      const double slip = info_of(dial).is_angle() ? kDegree : 1;
      EXPECT_THAT(failed_checks_of(slipped(corrected, member, sheet, dial, slip)), HasSubstr("Corrected"))
          << info_of(dial).key;
    }
  }
}

TEST_F(CorrectedJob, OneMadeByHandMustStayNearTheDesignAndKeepItsDepth) {
  const auto by_hand = [&](Setting dial, double by) {
    return failed_checks_of(slipped(pinned(job, summary), Member::pinion, summary.pinion.concave, dial, by));
  };
  EXPECT_EQ(by_hand(Setting::blank_offset, 0.1), "");
  EXPECT_THAT(by_hand(Setting::eccentric_angle, kDegree), HasSubstr("Corrected flank"));
  EXPECT_THAT(by_hand(Setting::sliding_base, -1), HasSubstr("below the root cone"));
  EXPECT_THAT(by_hand(Setting::cradle_angle, 10 * kDegree), HasSubstr("cradle angle"));
}

TEST_F(CorrectedJob, AWantedPatternNeedsTheOneThatWasSeen) {
  for (const auto develop : {develop_job, develop_target}) {
    EXPECT_THAT(refusal_of([&] {
                  develop(job, summary, summary, {{.wanted = FacePlace{-0.5, 0}}, {}}, {});
                }),
                HasSubstr("Mark where"));
  }
}

TEST_F(CorrectedJob, ADevelopedOneIsCheckedToo) {
  const Job developed = develop_job(job, summary, summary, {{.steps = {{PatternMove::heel, 2}}}, {}}, {}).job;
  EXPECT_EQ(failed_checks_of(developed), "");
  EXPECT_THAT(failed_checks_of(
                  slipped(developed, Member::pinion, summary.pinion.concave, Setting::blank_offset, 0.3)),
              HasSubstr("Corrected flank"));
}

// Never remake this file: it is a correction as users have it stored.
TEST_F(CorrectedJob, OneThatWasStoredWithItsRecordStillVerifies) {
  const Job stored = read_job_file(source_path("tests/data/job-corrected.toml"));
  EXPECT_NEAR(stored.request.pinion.convex.compensation.record.value().adds.front()[0] / kMicron, 34.8, 1e-9);
  EXPECT_EQ(failed_checks_of(stored), "");
}

TEST_F(CorrectedJob, ADamagedRecordIsRefusedWithItsLine) {
  const std::string text = job_text(corrected_for(Member::gear, Setting::vertical, 0.1));
  for (const char* damage : {"measured_um = [1, ", "measured_um = [\"x\", "}) {
    EXPECT_THAT(refusal_of([&] { read_job(replaced(text, "measured_um = [", damage), "job.toml"); }),
                testing::AllOf(HasSubstr("job.toml"), HasSubstr("measured_um")));
  }
  const std::string stored = read_file(source_path("tests/data/job-corrected.toml"));
  for (const char* part : {"left ", "; depth", "adds "}) {
    EXPECT_THAT(refusal_of([&] { read_job(replaced(stored, part, std::string(part) + " 1 "), "job.toml"); }),
                testing::AllOf(HasSubstr("job.toml"), HasSubstr("measured_um")));
  }
}

}  // namespace
}  // namespace cradle
