#pragma once

#include <memory>
#include <string>

#include "jobs/crib_cutter.h"
#include "settings/summary.h"

namespace cradle {

/// One cutter of the crib, tried for one cut.
struct CutterTrial {
  enum class Reach {
    /// It is the wrong hand or use, or too far from what the cut needs to be tried.
    none,
    /// The score is from a quick fit.
    estimated,
    /// The cut was calculated and verified with it.
    verified,
    /// The job holds settings for this very cutter, and they stay.
    the_jobs_own
  };

  CribCutter cutter;
  /// As it is to be shimmed.
  Length diameter;
  Reach reach = Reach::none;
  /// Lower is better. For the pinion, the ease-off's miss in micrometres RMS, of the worse flank. For
  /// roughing, the most stock left in millimetres, plus three times any shortfall. For the gear, see
  /// `gear_departure`.
  double score = HUGE_VAL;
  /// The score, in words.
  std::string result;
  /// Why it will not do. Empty if it will, or may.
  std::string fault;
  /// Where it was calculated in full: the pinned request, and its summary.
  std::shared_ptr<const Request> request;
  std::shared_ptr<const Summary> summary;

  [[nodiscard]] bool will_do() const { return reach >= Reach::verified && fault.empty(); }
};

/// Tries cutters for one cut of a job, with the other cuts as they stand. The request is pinned, and has no
/// target and no corrections. It and the summary must outlive this.
class CutTrials {
 public:
  CutTrials(const Request& request, const Summary& summary, FinishingCut cut);

  /// The sheet that the cut has now. Null for a roughing cut that has none.
  [[nodiscard]] const SetupSheet* wanted() const;
  /// Whether the cutter has the blades that this cut takes at all.
  [[nodiscard]] bool is_of_kind(const CribCutter& cutter) const;
  /// A quick look, which rules out only what `in_full` would.
  [[nodiscard]] CutterTrial screened(const CribCutter& cutter) const;
  [[nodiscard]] CutterTrial in_full(CutterTrial trial) const;
  /// The most by which a quick look may overstate a score.
  [[nodiscard]] double doubt(double score) const;
  /// How unlike the wanted cutter it is: 1 for a degree of blade angle, or a hundredth of the diameter.
  [[nodiscard]] double distance(const CribCutter& cutter) const;
  /// Whether it is the cutter that the cut has now, of the right hand and use, and clear of the other flank.
  [[nodiscard]] bool is_the_wanted(const CribCutter& cutter) const;
  /// The cutter at the diameter nearest the wanted one, not yet tried.
  [[nodiscard]] CutterTrial untried(const CribCutter& cutter) const;

 private:
  [[nodiscard]] bool is_roughing() const { return cut_.table == roughing_table(cut_.member); }
  [[nodiscard]] const Setup& nearest_setup() const;
  [[nodiscard]] Setup held_for(const CutterTrial& trial) const;
  [[nodiscard]] std::string unfit(const CutterTrial& trial) const;
  [[nodiscard]] std::string fillet_fault(const GearSet& set) const;
  [[nodiscard]] CutterTrial screened_with_shims(CutterTrial trial) const;
  void screen_pinion(CutterTrial& trial) const;
  void score_gear(const CutMember& gear, CutterTrial& trial) const;
  void score_stock(const Stock& stock, Length allowance, CutterTrial& trial) const;
  void finish_in_full(CutterTrial& trial) const;
  void rough_in_full(CutterTrial& trial) const;

  const Request& request_;
  const Summary& summary_;
  FinishingCut cut_;
  MachineContext context_;
  Length slot_;
  /// A fault that the cut has with the wanted cutter too is not another cutter's.
  bool fillets_are_clear_ = true;
};

/// How far a gear is from the one wanted: 1 for a degree of pressure angle on either flank, for 0.05 modules
/// of thickness, or for a fiftieth of the cutter's diameter, as a root sum of squares.
double gear_departure(const CutMember& gear, const CutMember& wanted, Length module);

}  // namespace cradle
