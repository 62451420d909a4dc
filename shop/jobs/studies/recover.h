#pragma once

#include <optional>
#include <string>

#include "shop/jobs/proposal.h"
#include "shop/jobs/studies/recovery_values.h"

namespace cradle {

struct ScanFile {
  /// As messages and the job name it.
  std::string name;
  FileBytes bytes;
};

/// A new job from the scans of old parts, for the chosen machines or else the No. 116. Its text is there even
/// if it has failures, so that it can be mended, and then says so at its head. Runs on all cores.
Proposal recover_job(Shop& shop, const ByMember<std::optional<ScanFile>>& files, const RecoveryOrder& order,
                     const MachineChoice& choice, const Progress& progress = {});

/// The job with its pinion fitted to a scanned gear.
Proposal mate_to_gear(Shop& shop, const OpenJob& open, const ScanFile& file, const RecoveryOrder& order,
                      const Progress& progress = {});

}  // namespace cradle
