#pragma once

// Works out a machine's dial conventions from old summaries that are known to have cut good parts.

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "machines/convention.h"
#include "settings/confirming/old_summary.h"

namespace cradle {

struct ConventionFinding {
  Convention convention;
  bool settled = false;
  /// Whether the machine's description had another value.
  bool changed = false;
  /// How closely the sheets show the convention, or why they do not.
  Diagnostic detail;
};

struct Confirmation {
  /// The machine, with each settled convention entered and listed as confirmed. All else is as it was.
  Machine machine;
  /// One finding for each convention that the machine has. Empty if there is a failure.
  std::vector<ConventionFinding> findings;
  std::vector<std::string> sheets_used;
  /// Sheets and columns that show nothing, each with the reason.
  Diagnostics left_out;
  /// Empty unless no reading of the machine suits all the sheets.
  Diagnostic failure;
};

/// Reads the sheets under each convention that is not confirmed, and keeps the readings with which every one
/// of them cuts its blank and meshes. A convention is settled where those all agree.
///
/// Each dial is tried in both senses with its zero at every quarter turn; only if none of those will do, one
/// dial of each hand is tried at every degree. What is already confirmed is tried otherwise only if it will
/// not do. Throws InputError if no sheet has a column that gives every setting.
Confirmation confirm_conventions(const Machine& machine, const std::vector<OldSummary>& summaries);

}  // namespace cradle
