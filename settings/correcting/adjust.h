#pragma once

// Finds the small change of the dials that changes a flank in a given way.

#include <optional>
#include <vector>

#include "settings/correcting/dial_move.h"

namespace cradle {

/// A wanted change of one flank at the nodes of a grid, row by row: millimetres along the normal, positive
/// for more metal. It counts only up to a turn of the flank about its axis. Empty nodes are left to follow.
struct FlankChange {
  Side side = Side::concave;
  std::vector<Section> sections;
  std::vector<std::optional<double>> wanted;
  std::size_t columns = 9;
};

struct AdjustOptions {
  /// The cutter and the change gears stay unless they are named here.
  std::vector<Setting> freed;
  std::vector<Setting> locked;
  /// The residual, in micrometres at one node, that a degree of movement is worth. A larger weight ignores
  /// more noise; a smaller one reaches changes, such as of crowning, that need long moves.
  double regularisation_weight = 6;
  MoveOptions move;
};

struct Adjustment {
  Setup setup;
  /// For each FlankChange, what the new set-up gives at each node, turned to match what was wanted.
  std::vector<std::vector<std::optional<double>>> achieved;
  /// The RMS of the wanted change less the achieved one.
  Length left;
  /// The change of the root at mid-face. Positive is shallower.
  Length depth_change;
};

/// The smallest change of `setup`, in its printed form, that moves its flanks as wanted and keeps the depth,
/// and with two flanks the thickness. The caller judges `left`. Throws InputError if the set-up cuts no flank
/// or no dial is free.
Adjustment adjust_setup(const MachineContext& context, const Setup& setup,
                        const std::vector<FlankChange>& changes, const AdjustOptions& options = {});

}  // namespace cradle
