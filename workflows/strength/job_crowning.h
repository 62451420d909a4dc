#pragma once

// Finds the pinion crowning that suits a job's load and assembly errors, and the settings that cut it.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "flanks/strength/loaded_contact.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// One side of a pinion as cut, under the job's load.
struct CrownedSide {
  ContactTarget shape;
  /// The motion error with no load, in the true position.
  Angle motion_error;
  /// The mesh cycle in the true position, and in the mounting with the greatest pressure.
  LoadedCycle nominal;
  LoadedCycle worst;
  AssemblyErrors worst_errors;
  /// The edges that bear in any mounting, and the greatest root stresses of all the mountings.
  std::vector<Edge> edges;
  ByMember<double> root_stress{};
};

struct JobCrowning {
  BySide<double> torques{};
  AssemblyErrors errors;
  Angle motion_limit;
  /// The present pinion, by its flank. A side is empty if the teeth leave the mesh in some mounting.
  BySide<std::optional<CrownedSide>> before;
  /// The flanks that the new settings cut as they are printed. If there are failures, these are the nearest
  /// that were found.
  BySide<std::optional<CrownedSide>> after;
  /// The pinned job with the new pinion. It is empty if there are failures, or if the present crowning is as
  /// good.
  std::optional<Job> job;
  std::optional<Summary> summary;
  Diagnostics failures;
  Diagnostics warnings;
};

/// Finds the crowning, twist and centre that give the least peak pressure under the job's torque, as the
/// pinion's machine cuts them. No mounting of the job's [crowning] table may have edge contact, and the
/// motion error must stay within its limit. Throws InputError if the job has no torque, or a value is out of
/// range.
JobCrowning crown_job(const Job& job, const Summary& summary);

}  // namespace cradle
