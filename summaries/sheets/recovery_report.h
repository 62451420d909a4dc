#pragma once

#include "summaries/render/report.h"
#include "workflows/recovery/mate.h"

namespace cradle {

/// Puts what was found, and what a copy leaves, before the pages of the recovered job's summary.
void add_recovery(Report& summary_sheet, const Recovery& recovery, const Summary& summary);

/// The same for a gear that a job's pinion was fitted to.
void add_mate(Report& summary_sheet, const Mate& mate);

}  // namespace cradle
