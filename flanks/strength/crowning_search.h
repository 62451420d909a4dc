#pragma once

// Searches for the crowning that keeps the contact pressure lowest under load and errors of assembly.

#include <vector>

#include "flanks/strength/loaded_contact.h"

namespace cradle {

/// Lists the true position, and then every combination of these errors at their full size either way.
std::vector<AssemblyErrors> error_corners(const AssemblyErrors& errors);

/// The load for which the crowning is chosen, and the limits that it must keep.
struct CrowningObjective {
  /// The pinion's torque, in newton-metres.
  double torque = 0;
  /// The greatest motion error allowed, with no load and in the true position.
  Angle motion_limit;
  /// How far the contact is to keep from every edge, in millimetres.
  double clearance = 0;
  /// Neither crowning nor the twist may be greater than this.
  Length most_crowning;
  bool keeps_mid_depth = false;
  /// True if the search starts from an earlier answer, and so may be short.
  bool is_near = false;
};

struct BestCrowning {
  ContactTarget target;
  /// The motion error that the search expects of it, with no load and in the true position.
  Angle motion_error;
};

/// Finds the ease-off that gives the least peak pressure over all the `mountings`, of which the first is the
/// true position. They have the ease-off `cut`, and each trial is applied to them as a change of their gaps.
///
/// There is always an answer, so the caller must verify it. Where edge contact and too much motion error
/// cannot both be avoided, the answer keeps off the edges. The search is Powell's COBYLA from `start`, and
/// its minimum is local.
BestCrowning best_crowning(const std::vector<LoadedSide>& mountings, const ContactTarget& cut,
                           const ContactTarget& start, const CrowningObjective& objective);

}  // namespace cradle
