#pragma once

#include <string>
#include <vector>

#include "shop/opening/open_job.h"
#include "workflows/contact_study.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

struct ContactOutcome {
  Summary summary;
  Report sheet;
  /// False if either side has no contact at all.
  bool meshes = false;
  std::vector<std::string> warnings;
};

/// With this, the contact is also found under load.
struct ContactLoad {
  /// The pinion's, in place of the job's own.
  std::optional<double> torque;
  /// Halves every spacing.
  bool fine = false;
};

/// The tooth contact under these conditions. A member that is among `scans` has its flanks as measured, and
/// any other its master's.
ContactOutcome show_contact(Shop& shop, const OpenJob& open, ContactConditions conditions,
                            const std::vector<InspectionRequest>& scans = {}, const Progress& progress = {},
                            const std::optional<ContactLoad>& load = {});

}  // namespace cradle
