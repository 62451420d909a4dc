#pragma once

// Frees a job's pinion, so that new settings can be found for it while the gear stays as it is.

#include <optional>
#include <string>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "settings/request.h"

namespace cradle {

/// How much is kept of the pinion's cutters that the job holds. With `blades`, a cutter may be set to another
/// diameter.
enum class CutterKept { whole, blades, edge_radius, none };

/// Returns the job with its pinion's settings left to be found for this contact, as its file would read back.
/// The pinion's master is removed. Its observations stay, and still apply if the new settings are near the
/// old.
Job with_pinion_free(Job job, const BySide<ContactRequest>& contact, CutterKept kept);

/// Writes the job and reads it back, so that a sheet agrees with the file to the last digit. The blank and
/// the machines' errors are carried over.
Job as_read_back(const Job& job);

/// Returns a warning if a new pinion loses anything that the shop had learned.
Diagnostic lost_with_old_pinion(const Job& job);

}  // namespace cradle
