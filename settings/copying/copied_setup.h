#pragma once

#include <functional>
#include <optional>

#include "settings/finding/setup_fit.h"

namespace cradle {

/// The misses of a set-up near `start`, always as many: a place that undercut has taken from its flank counts
/// as a fixed miss. Empty if too little of the flank stands.
using FlankObjective = std::function<SetupResiduals(const Setup& start)>;

/// `usual` moves only what a new job's fit does, and keeps a pinion near its start; `upright` takes up no
/// tilt of a gear's cutter, and no motions.
enum class Effort { usual, upright, all };

struct CopyOptions {
  /// Kept exactly.
  Setup held;
  Effort effort = Effort::all;
  /// Rounded to what can be set, with the cutter as near a standard one as the flanks allow.
  bool settable = false;
};

struct CopiedSetup {
  Setup setup;
  /// The RMS of the aim's misses, in about micrometres.
  double residual = 0;
};

/// The plainest cutter and settings of the station's gear that meet the aim well, or else the best. Empty if
/// no flank can be cut. Throws InputError if the machine cannot reach the cut.
std::optional<CopiedSetup> copy_gear(const MachineContext& context, const FlankObjective& objective,
                                     const CopyOptions& options);

/// The same for one flank of the pinion. It starts as the mate of a Formate and of a generated gear in turn.
std::optional<CopiedSetup> copy_pinion(const MachineContext& context, Side side,
                                       const FlankObjective& objective, const CopyOptions& options);

/// The nominal diameter of a face mill that lies within this share of `diameter`, if one does.
std::optional<Length> standard_cutter_near(Length diameter, double share);

}  // namespace cradle
