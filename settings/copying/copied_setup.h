#pragma once

// Searches for a cutter and settings that cut a given flank, such as that of a scanned part.

#include <functional>
#include <optional>

#include "settings/finding/setup_fit.h"

namespace cradle {

/// Gives the residuals for set-ups near `start`. Their number never changes, since a place that undercut has
/// taken from the flank counts as a fixed residual. The result is empty if too little of the flank stands.
using FlankObjective = std::function<SetupResiduals(const Setup& start)>;

/// `usual` moves only what a new job's fit does, and keeps a pinion near its start; `upright` takes up no
/// tilt of a gear's cutter, and no motions.
enum class Effort { usual, upright, all };

struct CopyOptions {
  /// The values that are kept exactly.
  Setup held;
  Effort effort = Effort::all;
  /// Whether to round the result to what can be set, with the cutter as near a standard one as the flanks
  /// allow.
  bool settable = false;
};

struct CopiedSetup {
  Setup setup;
  /// The RMS of the objective's residuals, in about micrometres.
  double residual = 0;
};

/// The plainest cutter and settings of the context's gear that meet the objective well, or else the best.
/// Empty if no flank can be cut. Throws InputError if the machine cannot reach the cut.
std::optional<CopiedSetup> copy_gear(const MachineContext& context, const FlankObjective& objective,
                                     const CopyOptions& options);

/// As `copy_gear`, for one flank of the pinion. The search starts as the mate of a Formate and of a generated
/// gear in turn.
std::optional<CopiedSetup> copy_pinion(const MachineContext& context, Side side,
                                       const FlankObjective& objective, const CopyOptions& options);

/// The nominal diameter of a face mill that lies within this share of `diameter`, if one does.
std::optional<Length> standard_cutter_near(Length diameter, double share);

}  // namespace cradle
