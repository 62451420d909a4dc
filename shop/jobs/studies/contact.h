#pragma once

// Shows a job's tooth contact, as designed or as measured.

#include <string>
#include <vector>

#include "shop/opening/open_job.h"
#include "workflows/contact_study.h"
#include "workflows/inspection/inspection.h"
#include "workflows/strength/load_study.h"

namespace cradle {

struct ContactOutcome {
  Summary summary;
  Report sheet;
  /// False if either side has no contact at all.
  bool meshes = false;
  Diagnostics warnings;
  ContactStudy study;
  /// The contact under load, if that was asked for.
  std::optional<LoadStudy> loaded;
};

/// Asks for the contact under load as well.
struct ContactLoad {
  /// The pinion's torque, in place of the job's own.
  std::optional<double> torque;
  /// Halves every spacing of the calculation, for a finer result.
  bool fine = false;
};

/// Finds the tooth contact under these conditions. A member that is among `scans` has its flanks as measured.
/// Any other has its master's flanks, if it has a master.
ContactOutcome show_contact(Shop& shop, const OpenJob& open, ContactConditions conditions,
                            const std::vector<InspectionRequest>& scans = {}, const Progress& progress = {},
                            const std::optional<ContactLoad>& load = {});

}  // namespace cradle
