#include "core/fitting/whole_steps.h"

#include <gmock/gmock.h>

namespace cradle {
namespace {

TEST(WholeSteps, AFineValueMakesUpForACoarseOne) {
  // Rounded alone, (0.4, 0) becomes (0, 0) and misses by 4.
  const Residuals residuals = [](const std::vector<double>& steps, std::vector<double>& out) {
    out = {10 * steps[0] + steps[1] - 4, 0.01 * steps[1]};
    return true;
  };
  EXPECT_THAT(best_whole_steps(residuals, {0.4, 0}, 2),
              testing::ElementsAre(testing::ElementsAre(0, 4), testing::ElementsAre(1, -6)));
}

TEST(WholeSteps, ResidualsThatDoNotExistGiveNone) {
  EXPECT_THAT(best_whole_steps([](const auto&, auto&) { return false; }, {0.4}, 1), testing::IsEmpty());
}

}  // namespace
}  // namespace cradle
