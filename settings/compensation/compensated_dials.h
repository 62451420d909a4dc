#pragma once

// Fits the dials that cancel a machine's known error, whether a part showed it or other jobs did.

#include <optional>

#include "settings/correcting/corrective_move.h"
#include "settings/correcting/thickness_move.h"

namespace cradle {

/// An error of thickness under this is within what a scan can tell.
inline constexpr double kLeastRealThickness = 5 * kMicron;
/// An error of thickness under this is within a step of the feed, and is not worth a line on the sheet.
inline constexpr double kLeastThicknessLeft = 15 * kMicron;

/// The dials that cut a set-up's target on a machine whose error is known, and what they should do.
struct CompensatedDials {
  /// What the dials that the fit started from leave, against the target.
  MeasuredCut measured;
  /// The move's set-up has the dials to set, with the feed if `is_fed`.
  CorrectiveMove move;
  /// What the machine is expected to add to them, and what they then leave.
  MachineRecord record;
  /// Whether the dials that the fit started from leave no more than the noise.
  bool is_within_noise = false;
  /// The next part's thickness error. Empty where the thickness is not known.
  std::optional<Length> thickness_left;
  /// For a set-up that cuts both flanks, what reaches the thickness. It is in the dials where it keeps the
  /// root within the clearance and does not spoil the flanks for a small gain.
  std::optional<GearFeed> feed;
  bool is_fed = false;

  // The next two fields are filled only when advice is asked for.

  /// The worse flank's RMS, were the cutter freed as well. Given only where that would mend much that is
  /// left.
  std::optional<Length> left_with_cutter;
  /// Whether the sheet's printed dials do as well as these. If so, the observation says nothing new.
  bool printed_will_do = false;

  /// An error of thickness under this is left alone. Where the flanks show nothing wrong, the bound is the
  /// uncertainty of the measurement. Spray, scale and the datum all move both flanks together, so they add up
  /// in the thickness while the form hardly shows them.
  [[nodiscard]] double least_real_thickness() const {
    const double noise = in_mm(measured.noise);
    const double uncertain = std::min(8 * noise - 3 * kMicron, noise + 18 * kMicron);
    return std::max(kLeastRealThickness, is_within_noise ? uncertain : 0);
  }
};

/// Fits the dials to an observation that is in force. The fit starts from its dials, or from the design's if
/// those have changed since. `heat` is taken off a hard part. Throws InputError if the dials cut no flank.
CompensatedDials compensate_for_observation(const Summary& summary, const SetupSheet& sheet,
                                            const Observation& observation, const FlankOffset& heat,
                                            bool with_advice = false);

/// Fits the dials for a machine that adds `fault` to them. The fit starts from the sheet's dials without the
/// job's own correction.
CompensatedDials compensate_for_fault(const Summary& summary, const SetupSheet& sheet, const Setup& fault);

/// What a standing error adds to these dials, on the machine as it is described today.
Setup fault_on(const MachineContext& context, const SetupSheet& sheet, const Setup& dials,
               const StandingError& error);

}  // namespace cradle
