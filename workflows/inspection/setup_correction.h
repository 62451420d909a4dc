#pragma once

// Works out, from one measured part, what to change in each set-up that cut it.

#include <optional>
#include <vector>

#include "settings/correcting/thickness_move.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// What to change in one set-up: the gear's, or that of one flank of the pinion.
struct SetupCorrection {
  /// `already_corrected` means that the part was cut to other dials than the job now prints, and that the
  /// job's dials need no change.
  enum class Verdict { change, within_noise, cannot_improve, too_little_data, already_corrected };

  Verdict verdict = Verdict::change;
  std::vector<Side> sides;
  /// What the correction took from the comparison.
  MeasuredCut measured;
  /// The number of nodes that were left out because they lie on or near Toprem's relief.
  int nodes_on_relief = 0;
  /// The dials that cut the part and the dials to set, both in their printed form.
  Setup before;
  Setup after;
  /// The job's sheet with the part's observation in force. Empty where that would change nothing.
  std::optional<SetupSheet> sheet;

  /// The worst that a scan of the next part should show.
  CutForm expected;
  /// The RMS deviation of this set-up's flanks, as measured and as expected of the next part.
  Length measured_rms;
  Length expected_rms;
  /// The worse flank's expected RMS if the cutter were changed as well. It is given only if that would remove
  /// much of what is left.
  std::optional<Length> expected_with_cutter;

  /// How far the root moves at mid-face. A positive change makes the slot shallower.
  Length depth_change;
  /// How much further than that the root moves at an end.
  Length root_tilt;
  /// Whether the depth is changed on purpose.
  bool restores_depth = false;

  /// The next part's thickness error, before `turn` or a `feed` that is not in the dials. Empty where the
  /// thickness was not measured.
  std::optional<Length> thickness_left;
  /// The turn of the work or the feed that brings the thickness to size. A pinion's set-up makes half of the
  /// turn. Both are empty if the thickness is right already.
  std::optional<WorkTurn> turn;
  std::optional<GearFeed> feed;
  /// Whether `after` includes the feed.
  bool is_fed = false;
};

/// Returns the corrected dials for each of the member's set-ups in the summary. The part may have been cut to
/// other dials, or for another target.
///
/// Throws InputError for a dial that the member's sheet does not have, or if every dial is locked. Throws
/// Conflict if the part says nothing of these set-ups.
std::vector<SetupCorrection> correct_settings(const Request& request, const Summary& summary,
                                              const MeasuredPart& part, const DialChoice& dials = {});

/// Leaves the nodes on or near Toprem's relief out of a measurement, and returns how many they are. The
/// relief moves with the depth, which a correction keeps, so other dials must not be bent to fit it.
int leave_out_relief(const CutMember& design, const std::vector<Side>& sides, MeasuredCut& measured);

/// The member that the set-ups cut. The pinion is left at the design's thickness.
CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups);

/// Throws InputError unless the sheet has this setting. The error lists the settings that it has.
void require_on_sheet(const SetupSheet& sheet, Setting setting);

/// Throws InputError for a dial that is not on the member's sheet, or if none is left to move.
void check_dial_choice(const Summary& summary, Member member, const DialChoice& dials);

}  // namespace cradle
