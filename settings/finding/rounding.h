#pragma once

// Rounds a fitted set-up to what can be set. New settings, moves to another machine and corrections all pass
// through here.

#include <functional>
#include <optional>
#include <vector>

#include "settings/finding/setup_fit.h"

namespace cradle {

/// Whether a change of this setting takes another cutter or other change gears, and not just the turn of a
/// dial.
inline bool is_tooling(Setting setting) {
  return info_of(setting).is_cutter() || setting == Setting::ratio_of_roll;
}

/// With this `RoundingOptions::stay`, the dials end within a step or two of the exact answer.
inline constexpr double kFirmStay = 200;

struct RoundingOptions {
  /// The fit's anchor is a set-up that is in use. Its cutter and its change gears then stay, even off their
  /// steps, unless a whole step is nearer to what is wanted.
  bool anchor_is_in_use = false;
  /// Each dial moves by whole steps from the anchor's reading, and need not end on a mark.
  bool by_steps = false;
  /// How much residual a rounding must save in order to stray one `MachineContext::scale` from the exact
  /// answer.
  double stay = 10;
  /// Fits the remaining settings again. Left empty, it is `SetupFit::fit`.
  std::function<std::optional<Setup>(const Setup& start, const std::vector<Setting>& free)> refit;
};

/// Rounds the free settings of a set-up in its printed form. The cutter and the change gears come in fixed
/// sizes, so each is chosen in turn and the rest are fitted again. The dials are then rounded together, so
/// that the fine ones make up for the coarse. Empty if the flanks do not exist.
std::optional<Setup> rounded_setup(const SetupFit& fit, const Setup& exact, std::vector<Setting> free,
                                   const RoundingOptions& options = {});

/// A fitted set-up as its sheet prints it: on the dials, rounded, and with its roll centred. `free` is for a
/// set-up in any form. Throws InputError, keyed to the cut's table, if the dials cannot reach.
std::optional<Setup> settable_setup(const SetupFit& fit, const Setup& setup, const Setup& held, CutKind cut,
                                    const FreeSettings& free, const RoundingOptions& options = {});

}  // namespace cradle
