#pragma once

// Tries one cutter for one cut of a job, first by a quick estimate and then in full.

#include <memory>
#include <string>

#include "core/diagnostic.h"
#include "jobs/crib_cutter.h"
#include "settings/cut_kind.h"
#include "settings/summary.h"

namespace cradle {

/// One cutter of the crib, tried for one cut.
struct CutterTrial {
  enum class Reach {
    /// The cutter was not tried. It has the wrong hand or use, or is too far from what the cut needs.
    none,
    /// The score is from a quick fit.
    estimated,
    /// The cut was calculated and verified with it.
    verified,
    /// The job holds settings for this very cutter, and they stay.
    the_jobs_own
  };

  CribCutter cutter;
  /// The cutter's diameter after any shimming.
  Length diameter;
  Reach reach = Reach::none;
  /// Lower is better. For the pinion, the score is the RMS residual of the worse flank's ease-off, in
  /// micrometres. For roughing, it is the most stock left plus three times any shortfall, in millimetres. For
  /// the gear, see `gear_departure`.
  double score = HUGE_VAL;
  /// The score as a phrase, such as "leaves 0.25 mm".
  Diagnostic result;
  /// Why the cutter will not do. This is empty if it will, or may.
  Diagnostic fault;
  /// The pinned request and its summary, if the cut was calculated in full.
  std::shared_ptr<const Request> request;
  std::shared_ptr<const Summary> summary;

  [[nodiscard]] bool will_do() const { return reach >= Reach::verified && !fault; }
};

/// Tries cutters for one cut of a job, with the other cuts as they stand. The request must be pinned, with no
/// target and no corrections. The request and the summary must outlive this object.
class CutTrials {
 public:
  CutTrials(const Request& request, const Summary& summary, CutInfo cut);

  /// The sheet that the cut has now. Null for a roughing cut that has none.
  [[nodiscard]] const SetupSheet* wanted() const;
  /// Whether the cutter has the blades that this cut takes at all.
  [[nodiscard]] bool is_of_kind(const CribCutter& cutter) const;
  /// Estimates the cutter's score quickly. It rules out only cutters that `in_full` would rule out too.
  [[nodiscard]] CutterTrial screened(const CribCutter& cutter) const;
  /// Calculates and verifies the cut with the trial's cutter.
  [[nodiscard]] CutterTrial in_full(CutterTrial trial) const;
  /// The most by which `screened` may overstate a score.
  [[nodiscard]] double uncertainty(double score) const;
  /// How far a cutter is from the wanted one. A degree of blade angle counts as 1, and so does a hundredth of
  /// the diameter.
  [[nodiscard]] double distance(const CribCutter& cutter) const;
  /// Whether this is the cutter that the cut has now. It must also have the right hand and use, and clear the
  /// other flank.
  [[nodiscard]] bool is_the_wanted(const CribCutter& cutter) const;
  /// The cutter at the diameter nearest the wanted one, not yet tried.
  [[nodiscard]] CutterTrial untried(const CribCutter& cutter) const;

 private:
  [[nodiscard]] bool is_roughing() const { return cut_.is_roughing; }
  [[nodiscard]] const Setup& nearest_setup() const;
  [[nodiscard]] Setup held_for(const CutterTrial& trial) const;
  [[nodiscard]] Diagnostic why_unfit(const CutterTrial& trial) const;
  [[nodiscard]] Diagnostic fillet_fault(const GearSet& set) const;
  [[nodiscard]] CutterTrial screened_with_shims(CutterTrial trial) const;
  void screen_pinion(CutterTrial& trial) const;
  void score_gear(const CutMember& gear, CutterTrial& trial) const;
  void score_stock(const Stock& stock, Length allowance, CutterTrial& trial) const;
  void finish_in_full(CutterTrial& trial) const;
  void rough_in_full(CutterTrial& trial) const;

  const Request& request_;
  const Summary& summary_;
  CutInfo cut_;
  MachineContext context_;
  Length slot_;
  /// Whether the fillets are clear with the wanted cutter. If they are not, no other cutter is blamed for
  /// them.
  bool fillets_are_clear_ = true;
};

/// How far a gear is from the one wanted: 1 for a degree of pressure angle on either flank, for 0.05 modules
/// of thickness, or for a fiftieth of the cutter's diameter, as a root sum of squares.
double gear_departure(const CutMember& gear, const CutMember& wanted, Length module);

}  // namespace cradle
