#pragma once

// Fits a new pinion for an existing job to one gear as it was scanned.

#include "core/diagnostic.h"
#include "settings/summary.h"
#include "workflows/recovery/recovery.h"

namespace cradle {

/// A job that exists, with its pinion fitted to one gear as that was measured.
struct Mate {
  /// The pinned job and its summary.
  Job job;
  Summary summary;
  /// The scanned gear compared with the job's own flanks.
  PartCopy gear;
  Diagnostics warnings;
};

/// The pinion keeps its cutters if they will do. An old summary that asked for no contact is given the
/// ease-off that it had with its own gear. Throws InputError if the scan is not of the job's gear.
Mate mate_to_gear(const Job& job, const Summary& summary, const Scan& scan, const OldScanOptions& options,
                  const Progress& progress = {});

}  // namespace cradle
