#pragma once

#include <functional>
#include <string>

#include "scans/simulation/simulation.h"
#include "settings/summary.h"
#include "workflows/recovery/recovery.h"

namespace cradle {

/// A verified set that someone else designed: of any kind and either hand, with depths, thicknesses, backlash
/// and ease-offs that are not the defaults.
struct OldSet {
  std::string kind;
  Summary summary;
  /// One that can copy it.
  Machine machine;

  [[nodiscard]] const GearSet& set() const { return summary.set; }
  /// All that the housing tells, and the teeth of a member that is not scanned.
  [[nodiscard]] RecoveryRequest housing(bool gear_scanned, bool pinion_scanned) const;
};
OldSet old_set(unsigned seed);

/// Metal added along the normal, for a flank, a place and a tooth.
using Reshaping = std::function<double(Side, FacePlace, int)>;

struct OldScan {
  unsigned seed = 1;
  std::size_t points = 300'000;
  Reshaping reshaping;
  /// Broken off at a third of their depth.
  std::vector<int> broken_teeth;
  double sector = 1;
};

/// A simulated scan at 5 µm of noise, in any pose, with holes, strays, pitch errors and a plate.
Scan old_scan(const CutMember& member, const OldScan& options = {});

/// 7' of pressure and of spiral angle, with the signs by the seed and never the same on both flanks.
Reshaping distortion_of(const CutMember& gear, unsigned seed);
/// A hollow 0.1 mm deep in the convex flank of every tooth: a step, or a smooth dish.
Reshaping worn(Reshaping before, unsigned seed);

struct Recovered {
  Recovery recovery;
  /// The summary of the job as it reads back from its text.
  Summary summary;
};
Recovered recover_from(const std::optional<Scan>& gear, const std::optional<Scan>& pinion,
                       const RecoveryRequest& request, const Machine& machine = gleason_116());

/// What the printed dials cut, against the true member. Micrometres, of the worse flank.
struct CopyResidual {
  double rms = 0;
  double root = 0;
  double thickness = 0;
};
CopyResidual copy_residual(const Summary& copy, const CutMember& truth);

/// The printed pinion against the true gear, on that gear's grid.
struct MateResidual {
  /// Micrometres RMS from the ease-off that the job asks for, on the worse side.
  double rms = 0;
  /// Mean normal, less the job's.
  double backlash = 0;
};
MateResidual mate_residual(const Summary& mate, const GearSet& truth, const Reshaping& gear_reshaping);

}  // namespace cradle
