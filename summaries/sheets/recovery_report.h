#pragma once

// The pages for a job that was made from scans of old parts.

#include "summaries/render/report.h"
#include "workflows/recovery/mate.h"

namespace cradle {

/// Puts what was found, and how far a copy differs from each old part, before the pages of the recovered
/// job's summary.
void add_recovery(Report& summary_sheet, const Recovery& recovery, const Summary& summary);

/// Puts a page about the scanned gear before the summary of a pinion that was fitted to it.
void add_mate(Report& summary_sheet, const Mate& mate);

}  // namespace cradle
