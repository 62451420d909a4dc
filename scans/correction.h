#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scans/comparison.h"
#include "settings/summary.h"

namespace cradle {

/// The cutter and the change gears stay unless they are freed.
struct DialChoice {
  std::vector<Setting> freed;
  std::vector<Setting> locked;
};

/// What to change in one set-up: the gear's, or that of one flank of the pinion.
struct SetupCorrection {
  enum class Verdict { change, within_noise, cannot_improve, too_little_data };

  Verdict verdict = Verdict::change;
  std::vector<Side> sides;
  /// In their printed form. They are the same unless the verdict is `change`.
  Setup before;
  Setup after;
  /// For each of `sides`, what a scan of the next part should show.
  std::vector<DeviationGrid> expected;
  /// The RMS over those flanks, now and next time.
  Length measured_rms;
  Length expected_rms;
  /// Of the root at mid-face; positive is shallower.
  Length depth_change;
  /// Of the gear's teeth. A pinion's thickness is set by dividing the stock, whatever the dials say.
  Length thickness_change;
};

/// The smallest settable changes that cancel the deviations of a part cut to the summary's printed
/// settings, and keep the depth. Deviations are from the design, so corrections accumulate.
///
/// There is one exception to keeping the depth. A gear cut too deep or too shallow has its two flanks'
/// spiral angles wrong in opposite ways, which no other move mends. If its thickness shows the same fault,
/// the depth is put back.
///
/// Throws InputError for a dial that the member's sheet does not have, or if every dial is locked.
std::vector<SetupCorrection> correct_settings(const Summary& summary, const Comparison& comparison,
                                              const DialChoice& dials = {});

/// The member that the set-ups cut. The pinion is left at the design's thickness.
CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups);

/// Throws InputError, with the keys that it has, unless the sheet has this setting.
void require_on_sheet(const SetupSheet& sheet, Setting setting);

}  // namespace cradle
