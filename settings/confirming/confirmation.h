#pragma once

#include <string>
#include <vector>

#include "machines/convention.h"
#include "settings/confirming/old_summary.h"

namespace cradle {

struct ConventionFinding {
  Convention convention;
  bool settled = false;
  /// The machine had it otherwise.
  bool changed = false;
  /// How closely the sheets show it, or why they do not.
  std::string detail;
};

struct Confirmation {
  /// With what is settled entered and listed as confirmed. All else is as it was.
  Machine machine;
  /// One for each convention that the machine has. Empty if there is a failure.
  std::vector<ConventionFinding> findings;
  std::vector<std::string> sheets_used;
  /// Sheets and columns that show nothing, each with the reason.
  std::vector<std::string> left_out;
  /// Empty unless no reading of the machine suits all the sheets.
  std::string failure;
};

/// Reads the sheets under each convention that is in doubt, and keeps the readings with which every one of
/// them cuts its blank and meshes. A convention is settled where those all agree.
///
/// Each dial is tried in both senses with its zero at every quarter turn; only if none of those will do, one
/// dial of each hand is tried at every degree. What is already confirmed is tried otherwise only if it will
/// not do. Throws InputError if no sheet has a column that gives every setting.
Confirmation confirm_conventions(const Machine& machine, const std::vector<OldSummary>& summaries);

}  // namespace cradle
