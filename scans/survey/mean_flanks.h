#pragma once

// Averages the teeth of an old part into one mean flank of each side, leaving out damage.

#include <vector>

#include "scans/readings/flank_readings.h"

namespace cradle {

/// One patch of the face, over all the sound teeth.
struct FlankPatch {
  /// `worn` lies below the rest of the flank, by wear or a relief. `odd` stands above it, or lies deep all
  /// alone.
  enum class State { unseen, kept, worn, odd };

  State state = State::unseen;
  Section section;
  /// The patch's angle about z, in the slot at angle zero. It stays true whatever flank it is later compared
  /// with.
  double angle = 0;
  /// One standard deviation, in millimetres along the normal.
  double uncertainty = 0;
  /// The share of its points that were left out for lying deep: pits, chips, or wear on a few teeth.
  double pitted = 0;
};

/// One flank of an old part, as kPatchRows rows of kPatchColumns.
struct MeanFlank {
  std::vector<FlankPatch> patches;
  /// The standard deviation of one point, in millimetres.
  double scatter = 0;
  std::size_t points = 0;
  /// The greatest depth of the worn patches below the rest, in millimetres.
  double wear = 0;

  /// The share of the patches that were seen that are in this state.
  [[nodiscard]] double share(FlankPatch::State state) const;
  /// The share of the points that were left out for lying deep, averaged over the patches that were seen.
  [[nodiscard]] double pitted_share() const;
};

enum class ToothState { unseen, sound, broken };

struct MeanFlanks : BySide<MeanFlank> {
  /// The teeth stand in the order of growing angle.
  std::vector<ToothState> teeth;
};

/// Averages the teeth of a shuffled sample in the part frame. `map` need only lie near the flanks. Broken
/// teeth are left out whole. Damage only takes metal, so where the teeth differ the higher points are
/// believed.
MeanFlanks mean_flanks(const FlankMap& map, const std::vector<Vec3>& sample, Length spray);

/// Each patch's excess over a flank in millimetres, with that flank turned to fit the kept patches by least
/// squares. An excess is NaN where there is no patch, or no flank.
struct PatchExcess {
  std::vector<double> excess;
  double turn = 0;
};
PatchExcess excess_over(const Flank& flank, const MeanFlank& mean);

}  // namespace cradle
