#pragma once

#include <vector>

#include "flanks/strength/loaded_contact.h"

namespace cradle {

/// The true position, and then every mix of these errors at their full size either way.
std::vector<AssemblyErrors> error_corners(const AssemblyErrors& errors);

struct CrowningObjective {
  /// The pinion's, in newton-metres.
  double torque = 0;
  /// With no load, in the true position.
  Angle motion_limit;
  /// How far the contact is to keep from every edge, in millimetres.
  double clearance = 0;
  /// No term may be greater.
  Length most_crowning;
  bool keeps_mid_depth = false;
  /// The search starts from an earlier answer, and may be short.
  bool is_near = false;
};

/// The ease-off that gives the least peak pressure over all the `mountings`, of which the first is the true
/// position. They have the ease-off `cut`, to which each trial is added as a change of their gaps.
///
/// There is always an answer, which the caller must prove. Where edge contact and too much motion error
/// cannot both be avoided, it keeps off the edges. The search is Powell's COBYLA from `start`, and is local.
ContactTarget best_crowning(const std::vector<LoadedSide>& mountings, const ContactTarget& cut,
                            const ContactTarget& start, const CrowningObjective& objective);

}  // namespace cradle
