#include "flanks/surface/deviation_grid.h"

#include <gtest/gtest.h>

namespace cradle {
namespace {

TEST(DeviationGrid, LeavesOutNodesWithNoData) {
  DeviationGrid grid = DeviationGrid::filled(NAN);
  EXPECT_EQ(in_mm(grid.rms()), 0);
  EXPECT_EQ(in_mm(grid.worst()), 0);
  grid[3] = 1;
  grid[40] = -7;
  EXPECT_EQ(grid.lacking(), 43U);
  EXPECT_DOUBLE_EQ(in_mm(grid.rms()), 5);
  EXPECT_EQ(in_mm(grid.worst()), -7);

  const DeviationGrid difference = DeviationGrid::filled(2).add_times(-1, grid);
  EXPECT_EQ(difference.lacking(), 43U);
  EXPECT_EQ(difference[40], 9);
}

TEST(DeviationGrid, AFormIsJudgedAsAWholeAndByItsWorstFlank) {
  CutForm form{DeviationGrid::filled(1), DeviationGrid::filled(-7)};
  EXPECT_DOUBLE_EQ(in_mm(form_rms(form)), 5);
  EXPECT_DOUBLE_EQ(in_mm(worst_flank_rms(form)), 7);
  form[1][0] = NAN;
  EXPECT_EQ(nodes_lacking(form), 1U);
  EXPECT_EQ(node_count(form), 90U);
  EXPECT_TRUE(std::isnan(all_nodes(form).at(kNodes)));
}

TEST(DeviationGrid, FollowsAPlaneBetweenAndBeyondItsNodes) {
  const std::vector<FacePlace> places = GridSize{}.places();
  const auto plane = [](FacePlace place) { return 2 * place.u - 3 * place.v; };
  const DeviationGrid grid = DeviationGrid::of([&](int node) { return plane(places[node]); });
  for (const FacePlace place : {FacePlace{0.13, -0.27}, FacePlace{-1, 1}})
    EXPECT_NEAR(grid.at(place), plane(place), 1e-12);
}

}  // namespace
}  // namespace cradle
