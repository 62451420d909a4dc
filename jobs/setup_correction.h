#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scans/measurement/comparison.h"
#include "settings/correcting/corrective_move.h"
#include "settings/correcting/thickness_move.h"

namespace cradle {

/// A smaller error of thickness is within what a scan can tell.
inline constexpr double kLeastRealThickness = 5 * kMicron;

/// What to change in one set-up: the gear's, or that of one flank of the pinion.
struct SetupCorrection {
  enum class Verdict { change, within_noise, cannot_improve, too_little_data };

  Verdict verdict = Verdict::change;
  std::vector<Side> sides;
  /// What the correction took from the comparison.
  MeasuredCut measured;
  /// Those on or near Toprem's relief, which it did not take.
  int nodes_on_relief = 0;
  /// In their printed form. They are the same unless the verdict is `change`.
  Setup before;
  Setup after;
  /// For each of `sides`, the worst that a scan of the next part should show.
  std::vector<DeviationGrid> expected;
  /// The RMS over those flanks, now and next time.
  Length measured_rms;
  Length expected_rms;
  /// The worse flank's, were the cutter freed as well. Given only where that would mend much that is left.
  std::optional<Length> expected_with_cutter;

  /// Of the root at mid-face; positive is shallower.
  Length depth_change;
  /// How much further than that the root moves at an end.
  Length root_tilt;
  /// Whether the depth is changed on purpose.
  bool restores_depth = false;

  /// The next part's thickness error, before `turn` or `feed`. Empty where the thickness was not measured.
  std::optional<Length> thickness_left;
  /// What then reaches the thickness: for a pinion, this set-up's half. Empty where it is right already.
  std::optional<WorkTurn> turn;
  std::optional<GearFeed> feed;
};

/// For each set-up, the `corrective_move` for a part cut to the summary's printed settings. Deviations are
/// from the target, so corrections accumulate.
///
/// Throws InputError for a dial that the member's sheet does not have, or if every dial is locked.
std::vector<SetupCorrection> correct_settings(const Summary& summary, const Comparison& comparison,
                                              const DialChoice& dials = {});

/// Toprem's relief moves with the depth, which a correction keeps, so other dials must not be bent to it.
/// Returns how many nodes it leaves out.
int leave_out_relief(const CutMember& design, const std::vector<Side>& sides, MeasuredCut& measured);

/// The member that the set-ups cut. The pinion is left at the design's thickness.
CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups);

/// Throws InputError, with the keys that it has, unless the sheet has this setting.
void require_on_sheet(const SetupSheet& sheet, Setting setting);

/// Throws InputError for a dial that is not on the member's sheet, or if none is left to move.
void check_dial_choice(const Summary& summary, Member member, const DialChoice& dials);

}  // namespace cradle
