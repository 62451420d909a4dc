#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/job.h"
#include "workflows/crib/cutter_trial.h"

namespace cradle {

struct RankedCut {
  FinishingCut cut;
  /// Every cutter that has the blades for it, best first.
  std::vector<CutterTrial> ranking;
  /// Where the first will not do: the nearest, calculated in full if it can be, and the cutter to buy.
  std::optional<CutterTrial> nearest;
  Setup to_buy;
  /// The job keeps this member as measured, so it need not be cut.
  bool exists = false;

  [[nodiscard]] bool is_roughing() const { return cut.table == roughing_table(cut.member); }
  [[nodiscard]] bool has_cutter() const { return !ranking.empty() && ranking.front().will_do(); }
  [[nodiscard]] bool lacks_cutter() const { return !exists && !has_cutter(); }
};

struct CribChoice {
  /// Pinned, with the best cutter for each cut, and for a cut that has none the cutter to buy.
  Job job;
  /// The gear's first, and roughing last.
  std::vector<RankedCut> cuts;
  std::vector<std::string> warnings;

  /// Roughing can be done without.
  [[nodiscard]] bool has_every_finisher() const;
};

/// Ranks the crib for each cut in turn. The pinion is fitted to the gear that the chosen cutter leaves, so
/// where that finds no cutter the next gear cutters are tried. Every cutter gets a quick fit, and each that
/// may then be the best is calculated and verified in full. Throws InputError if the job's own summary does
/// not verify.
CribChoice choose_from_crib(const Job& job, const Machines& machines, const std::vector<CribCutter>& crib);

}  // namespace cradle
