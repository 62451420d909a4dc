#pragma once

#include "jobs/job.h"

namespace cradle {

/// A load that is typed for one calculation, in place of the job's own. Nothing else of the job changes.
struct TypedLoad {
  /// The pinion's torque, on both the drive and the coast side.
  std::optional<double> torque;
  std::optional<double> rpm;
  CrowningRequest crowning;

  [[nodiscard]] Job put_in(Job job) const;
};

}  // namespace cradle
