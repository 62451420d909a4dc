#include <fmt/core.h>
#include <gmock/gmock.h>

#include "flanks/strength/set_rating.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "workflows/strength/job_crowning.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// Returns a seeded axle under the torque that gives this nominal contact stress.
Job loaded_axle(unsigned seed, double stress) {
  Job job{.name = "Axle", .request = {seeded_axle(seed)}};
  const GearSet set = summarize(job, gleason_116(), Cuts::finishing).set;
  job.load.torque =
      square(stress / rate_set(set, Side::concave, {.torque = 1, .rpm = 1}).nominal_contact_stress);
  return job;
}

TEST(Crowning, AJobThatIsCrownedAlreadyIsLeftAsItIs) {
  Job job = loaded_axle(2, 700);
  job.crowning = {.offset_error = mm(0), .pinion_axial_error = mm(0), .gear_axial_error = mm(0)};
  const JobCrowning first = crown_job(job, summarize(job, gleason_116()));
  const JobCrowning again = crown_job(first.job.value(), first.summary.value());
  EXPECT_THAT(worded(again.failures), testing::IsEmpty());
  EXPECT_FALSE(again.job);
}

TEST(CrowningSweep, DISABLED_SeededAxles) {
  constexpr unsigned kAxles = 20;
  unsigned crowned = 0;
  std::vector<double> changes;
  double most_motion_needed = 0;
  for (unsigned seed = 0; seed < kAxles; ++seed) {
    const Job job = loaded_axle(seed, 900);
    const JobCrowning found = crown_job(job, summarize(job, gleason_116()));
    for (const std::string& failure : worded(found.failures)) fmt::print("Seed {}: {}\n", seed, failure);
    for (const Side side : kSides)
      most_motion_needed =
          std::max(most_motion_needed, in_radians(found.after[side].value_or(CrownedSide()).motion_error));
    if (!found.job) continue;
    ++crowned;
    EXPECT_TRUE(summarize(read_job(job_text(*found.job), "job"), gleason_116()).verification.passed())
        << seed;
    for (const Side side : kSides)
      changes.push_back(
          found.after[side].value().worst.peak.pressure / found.before[side].value().worst.peak.pressure - 1);
  }
  std::ranges::sort(changes);
  expect_manual_figure("strength", "axles that are not crowned, of 20", kAxles - crowned, "1");
  expect_manual_figure("strength", "the most motion error that an axle needs, µrad",
                       std::ceil(1e6 * most_motion_needed), "160");
  expect_manual_figure("strength", "the greatest rise of the peak pressure, %", 100 * changes.back(), "11");
  expect_manual_figure("strength", "its greatest fall, %", -100 * changes.at(0), "16", Stated::exactly);
}

}  // namespace
}  // namespace cradle
