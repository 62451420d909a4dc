#pragma once

// Finds the change of the dials that cancels a measured deviation.

#include <optional>

#include "settings/correcting/dial_move.h"
#include "settings/correcting/faulty_machine.h"

namespace cradle {

/// The swivel turns further than this only where nothing else mends the flank.
inline constexpr Angle kUsualSwivel = degrees(15);

/// New settings for one set-up, and what they should do.
struct CorrectiveMove {
  /// The new set-up in its printed form. It is the sheet's own where no move helps.
  Setup setup;
  /// The form that is expected afterwards. Each flank is the worst that any machine which explains the
  /// measurement would leave.
  CutForm expected;
  /// The change of the root at mid-face. Positive is shallower.
  Length depth_change;
  /// How much further than that the root moves at an end.
  Length root_tilt;
  /// The change of thickness, for a set-up that cuts both flanks.
  Length thickness_change;
  /// Whether the depth is changed on purpose, to mend a fault that was measured.
  bool restores_depth = false;
};

/// The shortest settable move that cancels the measured deviation on every one of `machines`.
///
/// Moves are fitted from the printed settings with less and less Tikhonov regularisation of their length, and
/// a longer one is taken only if its worst prediction is clearly better. A move is dropped if it is absurdly
/// long, leaves a flank worse than it was found, or changes the depth by an amount on which the machines
/// disagree. Every choice among the freed settings is tried, so freeing more never predicts worse.
///
/// The depth is kept, even against a measured root: that is as often the roughing cut's. But a gear cut
/// too deep or too shallow has its flanks' spiral angles wrong in opposite ways, which no other move mends.
/// Where the thickness shows the same fault, the depth may change so as to mend both.
CorrectiveMove corrective_move(const DesignCut& design, const MeasuredCut& measured,
                               const std::vector<FaultyMachine>& machines, const DialChoice& dials);

/// For a set-up that cuts both flanks: a move that mends the flanks and the thickness in one fit. The search
/// ends at one that leaves no more than `enough` RMS on a flank.
std::optional<CorrectiveMove> move_to_thickness(const DesignCut& design, const MeasuredCut& measured,
                                                const std::vector<FaultyMachine>& machines,
                                                const DialChoice& dials, Length enough);

/// The most that a correction may tilt the root, at an end of the grid.
Length most_root_tilt(const MachineContext& context);

}  // namespace cradle
