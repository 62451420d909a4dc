#pragma once

// Makes a job, or a new mate, from the scans of old parts.

#include <optional>
#include <string>

#include "shop/jobs/proposal.h"
#include "shop/jobs/studies/recovery_values.h"

namespace cradle {

struct ScanFile {
  /// The file's name, as messages and the job give it.
  std::string name;
  FileBytes bytes;
};

/// Proposes a new job from the scans of old parts, for the chosen machines or else the No. 116. If it has
/// failures it still has a job file, which lists them at its head so that it can be mended. This runs on all
/// cores.
Proposal recover_job(Shop& shop, const ByMember<std::optional<ScanFile>>& files, const RecoveryOrder& order,
                     const MachineChoice& choice, const Progress& progress = {});

/// Proposes the job with its pinion fitted to a scanned gear.
Proposal mate_to_gear(Shop& shop, const OpenJob& open, const ScanFile& file, const RecoveryOrder& order,
                      const Progress& progress = {});

}  // namespace cradle
