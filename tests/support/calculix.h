#pragma once

#include <map>
#include <string>
#include <vector>

#include "flanks/strength/loaded_contact.h"

namespace cradle {

struct CalculixRun {
  /// By the block's name in the results file, such as "DISP", and then by node number.
  std::map<std::string, std::map<int, std::vector<double>>> fields;
  /// What was printed.
  std::string printed;
  /// The processor time that the run took.
  double seconds = 0;
};

/// Throws std::runtime_error, with what CalculiX said, if it does not finish.
CalculixRun run_calculix(const std::string& deck);

/// Cradle's figure, and CalculiX's.
struct Compared {
  double own = 0;
  double theirs = 0;

  [[nodiscard]] double excess() const { return own / theirs - 1; }
};

struct ToothAgainstCalculix {
  /// Along the line, weighted by the load, in millimetres.
  Compared deflection;
  Compared root_stress;
};

/// One tooth under a pair's forces. Both programs spread them over 0.4 modules, so that bricks can follow
/// them.
ToothAgainstCalculix tooth_against_calculix(const CutMember& member, Side side, const ToothCompliance& teeth,
                                            const LoadedPair& pair);

struct PairAgainstCalculix {
  /// The gear's, in newton-metres, at the lag that Cradle found.
  Compared torque;
  std::vector<Compared> shares;
  Compared peak_pressure;
  ByMember<Compared> root_stress;
  std::size_t bricks = 0;
  double seconds = 0;
};

/// Both members in contact at one position of a cycle, with the gear held at its loaded lag.
PairAgainstCalculix pair_against_calculix(const GearSet& set, Side pinion_side, const SideContact& unloaded,
                                          const LoadedCycle& cycle, std::size_t position);

}  // namespace cradle
