#pragma once

#include <string>
#include <vector>

#include "jobs/job_development.h"
#include "shop/open_job.h"

namespace cradle {

/// New pinion settings from a rolling tester's moves.
struct Developed {
  Report sheet;
  /// Empty where there are failures.
  std::string job_text;
  /// For the job's history.
  std::string reason;
  /// Why the new settings must not be used.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;
};

Developed develop(Shop& shop, const OpenJob& open, const BySide<DevelopmentRequest>& requests,
                  const std::vector<Setting>& locked = {});

/// As the revision after the open one. An empty reason is filled in. Throws NotVerified if they failed.
Revision save_development(Shop& shop, const OpenJob& open, const Developed& developed, Authorship made);

}  // namespace cradle
