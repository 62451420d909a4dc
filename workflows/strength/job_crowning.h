#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flanks/strength/loaded_contact.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// One side of a pinion as cut, under the job's load.
struct CrownedSide {
  ContactTarget shape;
  /// With no load, in the true position.
  Angle motion_error;
  /// In the true position, and in the mounting with the greatest pressure.
  LoadedCycle nominal;
  LoadedCycle worst;
  AssemblyErrors worst_errors;
  /// Over all the mountings: the edges that bear, and the greatest root stresses.
  std::vector<Edge> edges;
  ByMember<double> root_stress{};
};

struct JobCrowning {
  BySide<double> torques{};
  AssemblyErrors errors;
  Angle motion_limit;
  /// By the pinion's flank. Empty where the teeth leave the mesh in some mounting.
  BySide<std::optional<CrownedSide>> before;
  /// Of flanks regenerated from the new settings as printed. With failures, they are the nearest that was
  /// found.
  BySide<std::optional<CrownedSide>> after;
  /// Pinned, with the new pinion. Empty with failures, and where the present crowning is as good.
  std::optional<Job> job;
  std::optional<Summary> summary;
  std::vector<std::string> failures;
  std::vector<std::string> warnings;
};

/// The crowning, twist and centre of least peak pressure under the job's torque, with no edge contact in any
/// mounting of its [crowning] table and within its limit on motion error, as the pinion's machine cuts them.
/// Throws InputError if the job has no torque, or a value is out of range.
JobCrowning crown_job(const Job& job, const Summary& summary);

}  // namespace cradle
