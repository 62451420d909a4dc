#pragma once

// Chooses a job's cutters from those that the shop owns, which are called its crib.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "workflows/crib/cutter_trial.h"

namespace cradle {

/// The crib's cutters for one cut.
struct RankedCut {
  CutInfo cut;
  /// Every cutter that has the blades for it, best first.
  std::vector<CutterTrial> ranking;
  /// If no cutter will do, `nearest` is the closest one, calculated in full if it can be, and `to_buy`
  /// describes the cutter that is needed.
  std::optional<CutterTrial> nearest;
  Setup to_buy;
  /// The job keeps this member as measured, so it need not be cut.
  bool exists = false;

  [[nodiscard]] bool is_roughing() const { return cut.is_roughing; }
  [[nodiscard]] bool has_cutter() const { return !ranking.empty() && ranking.front().will_do(); }
  [[nodiscard]] bool lacks_cutter() const { return !exists && !has_cutter(); }
};

struct CribChoice {
  /// The pinned job. Each cut has its best cutter or, if none will do, the cutter to buy.
  Job job;
  /// The gear's finishing cut comes first, and the roughing cuts come last.
  std::vector<RankedCut> cuts;
  Diagnostics warnings;

  /// Whether every finishing cut has a cutter. A job can be cut without roughing.
  [[nodiscard]] bool has_every_finisher() const;
};

/// Ranks the crib for each cut in turn. The pinion is fitted to the gear that the chosen cutter leaves, so
/// where that finds no cutter the next gear cutters are tried. Every cutter gets a quick fit, and each that
/// may then be the best is calculated and verified in full. Throws InputError if the job's own summary does
/// not verify.
CribChoice choose_from_crib(const Job& job, const Machines& machines, const std::vector<CribCutter>& crib);

}  // namespace cradle
