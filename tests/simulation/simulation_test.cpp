#include <fmt/format.h>
#include <gmock/gmock.h>

#include <atomic>
#include <cstdlib>
#include <future>
#include <set>
#include <thread>

#include "tests/simulation/history.h"
#include "tests/support/gear_sets.h"

namespace cradle {
namespace {

constexpr int kActionsInHistory = 30;

void expect_five_histories_to_hold(const std::vector<unsigned>& seeds) {
  Tally tally;
  for (const unsigned seed : seeds) EXPECT_EQ(failure_of_history(seed, kActionsInHistory, tally), "");
  EXPECT_GT(tally["checked: a correction covers it"], 20);
  EXPECT_GT(tally["checked: no worse"], 100);
  EXPECT_EQ(tally["checked: it reprints"], 5 * kActionsInHistory);
}

// Between them these histories try every action, and in that of seed 3 the pinions are scanned.
TEST(SimulatedShop, FiveHistoriesHoldTheInvariants) {
  const std::vector<unsigned> seeds{1, 2, 3, 5, 18};
  std::set<std::size_t> tried;
  for (const unsigned seed : seeds) {
    for (const Step& step : seeded_steps(seed, kActionsInHistory)) tried.insert(step.action);
  }
  EXPECT_EQ(tried.size(), shop_actions().size()) << "Choose seeds that try every action.";
  expect_five_histories_to_hold(seeds);
}

TEST(SimulatedShop, DISABLED_TwentyHistoriesPutTheInvariantsToTheTest) {
  for (const unsigned first : {1, 6, 11, 16}) expect_five_histories_to_hold(seeds_from(first, 5));
}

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
