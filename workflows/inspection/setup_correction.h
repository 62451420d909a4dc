#pragma once

#include <optional>
#include <vector>

#include "settings/correcting/thickness_move.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// What to change in one set-up: the gear's, or that of one flank of the pinion.
struct SetupCorrection {
  /// With `already_corrected` the part was cut to other dials than the job now prints, and the job's would
  /// do.
  enum class Verdict { change, within_noise, cannot_improve, too_little_data, already_corrected };

  Verdict verdict = Verdict::change;
  std::vector<Side> sides;
  /// What the correction took from the comparison.
  MeasuredCut measured;
  /// Those on or near Toprem's relief, which it did not take.
  int nodes_on_relief = 0;
  /// In their printed form: the dials that cut the part, and those to set.
  Setup before;
  Setup after;
  /// The job's sheet with the part's observation in force. Empty where that would change nothing.
  std::optional<SetupSheet> sheet;

  /// The worst that a scan of the next part should show.
  CutForm expected;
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

  /// The next part's thickness error, before `turn` or a `feed` that is not in the dials. Empty where the
  /// thickness was not measured.
  std::optional<Length> thickness_left;
  /// What reaches the thickness: for a pinion, this set-up's half. Empty where it is right already.
  std::optional<WorkTurn> turn;
  std::optional<GearFeed> feed;
  /// The feed is in `after`.
  bool is_fed = false;
};

/// For each of the member's set-ups in the summary, the dials that follow from what this part shows. The part
/// may have been cut to other dials, or for another target.
///
/// Throws InputError for a dial that the member's sheet does not have, or if every dial is locked. Throws
/// Conflict if the part says nothing of these set-ups.
std::vector<SetupCorrection> correct_settings(const Request& request, const Summary& summary,
                                              const MeasuredPart& part, const DialChoice& dials = {});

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
