#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "jobs/job.h"
#include "settings/correcting/cut_difference.h"
#include "settings/correcting/dial_move.h"

namespace cradle {

/// What is known of one set-up on one machine, whatever its target may be.
struct KnownCut {
  /// Where its dials stand.
  Setup dials;
  /// What the machine and cutter add to the flank. Empty for dials that were corrected by hand.
  std::optional<CutForm> adds;
  /// What they add to the thickness, where one cutter sets that and it was measured.
  std::optional<Length> adds_thickness;
  /// The dials stay while they leave no more than this RMS.
  Length good_enough = mm(kMicron);
};

/// By table.
using KnownCuts = std::map<std::string, KnownCut>;

/// For a set-up with this record, or none.
KnownCut known_cut(const Setup& dials, const std::optional<MachineRecord>& record);

/// The job, pinned, with each known set-up corrected to cut the target that the job now has.
Job recorrected(Job job, const Machines& machines, const KnownCuts& known, const DialChoice& dials = {});

/// The job with another target for one member, and its dials aimed at that. Set-ups that are not `measured`
/// go by their own records.
Job retargeted(const Job& job, const Summary& summary, Member member, const Target& target,
               KnownCuts measured = {}, const DialChoice& dials = {});

}  // namespace cradle
