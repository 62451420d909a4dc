#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <thread>

#include "tests/simulation/history.h"

namespace cradle {
namespace {

constexpr int kActionsInHistory = 30;

/// Twenty histories, five to a test.
class SimulatedHistories : public testing::TestWithParam<unsigned> {};

TEST_P(SimulatedHistories, HoldTheInvariants) {
  Tally tally;
  for (unsigned seed = GetParam(); seed < GetParam() + 5; ++seed)
    EXPECT_EQ(failure_of_history(seed, kActionsInHistory, tally), "");
  EXPECT_GT(tally["checked: a correction covers it"], 20);
  EXPECT_GT(tally["checked: no worse"], 100);
  EXPECT_EQ(tally["checked: it reprints"], 5 * kActionsInHistory);
}

INSTANTIATE_TEST_SUITE_P(From, SimulatedHistories, testing::Values(1, 6, 11, 16));

/// CRADLE_HISTORIES=FIRST-LAST runs other seeds than 1 to 2,000.
TEST(SimulatedShop, DISABLED_TwoThousandHistories) {
  unsigned first = 1;
  unsigned last = 2000;
  if (const char* seeds = std::getenv("CRADLE_HISTORIES")) {
    char* rest = nullptr;
    first = std::strtoul(seeds, &rest, 10);
    last = *rest == '-' ? std::strtoul(rest + 1, nullptr, 10) : first;
  }
  std::atomic<unsigned> next = first;
  const auto work = [&] {
    Tally tally;
    for (unsigned seed = next++; seed <= last; seed = next++) {
      const std::string failure = failure_of_history(seed, kActionsInHistory, tally);
      if (!failure.empty()) ADD_FAILURE() << failure;
      ++tally[failure.empty() ? "histories that held" : "histories that failed"];
    }
    return tally;
  };
  std::vector<std::future<Tally>> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::future<Tally>& worker : workers) worker = std::async(std::launch::async, work);
  Tally total;
  for (std::future<Tally>& worker : workers) {
    for (const auto& [name, count] : worker.get()) total[name] += count;
  }
  for (const auto& [name, count] : total) fmt::print("{:>8} {}\n", count, name);
  for (const Action& action : shop_actions()) {
    EXPECT_TRUE(total.contains(action.name) || last - first < 200) << action.name << " never took effect";
  }
}

}  // namespace
}  // namespace cradle
