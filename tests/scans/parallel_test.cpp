#include "scans/parallel.h"

#include <gmock/gmock.h>

#include <atomic>
#include <numeric>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace cradle {
namespace {

TEST(Parallel, TheFirstFailureInOrderIsRethrown) {
  const auto fail_from_300 = [](std::size_t index) {
    if (index >= 300) throw std::runtime_error(std::to_string(index));
  };
  EXPECT_THAT([&] { in_parallel(1000, fail_from_300); },
              testing::ThrowsMessage<std::runtime_error>(testing::StrEq("300")));
}

TEST(Parallel, SharesCoverEveryPointOnceAndInOrder) {
  const auto bounds = [](std::size_t first, std::size_t end) { return std::pair(first, end); };
  EXPECT_THAT(gather_in_shares(0, bounds), testing::IsEmpty());
  EXPECT_THAT(gather_in_shares(kPointsInShare + 1, bounds),
              testing::ElementsAre(testing::Pair(0U, kPointsInShare),
                                   testing::Pair(kPointsInShare, kPointsInShare + 1)));
}

TEST(Parallel, PipelineFinishesInOrderAndLeavesEachItemItsSlot) {
  for (const std::size_t count : {0, 1, 5000}) {
    std::vector<std::size_t> slots(3);
    std::vector<std::size_t> finished;
    in_pipeline(
        count, slots.size(), [&](std::size_t index) { slots[index % slots.size()] = index; },
        [&](std::size_t index) { finished.push_back(slots[index % slots.size()]); });
    std::vector<std::size_t> expected(count);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(finished, expected);
  }
}

#ifdef __SANITIZE_THREAD__
TEST(Parallel, TheSanitizerStillSeesAPlantedRace) {
  if (pipeline_slots() < 4) GTEST_SKIP() << "needs two cores";
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  std::atomic<int> steps = 0;
  std::size_t shared = 0;
  const auto race = [&](std::size_t index) {
    const bool first = steps.fetch_add(1, std::memory_order_relaxed) == 0;
    if (first) {
      shared = index;
      steps.fetch_add(1, std::memory_order_relaxed);
    }
    while (steps.load(std::memory_order_relaxed) < 3) std::this_thread::yield();
    if (!first) shared = index;
  };
  EXPECT_DEATH(in_parallel(2, race), "data race");
  EXPECT_DEATH(in_pipeline(2, 2, race, [](std::size_t) {}), "data race");
}
#endif

}  // namespace
}  // namespace cradle
