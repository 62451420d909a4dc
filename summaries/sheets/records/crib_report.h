#pragma once

// The list of the shop's cutters, with the jobs that use each.

#include <string>
#include <vector>

#include "jobs/crib_cutter.h"
#include "settings/cut_kind.h"
#include "summaries/render/report.h"

namespace cradle {

struct CutterUse {
  std::int64_t job = 0;
  std::string job_name;
  CutKind cut = CutKind::gear;
  /// True if the job names the cutter, and false if it only asks for blades that the cutter has.
  bool by_name = false;
};

struct ListedCutter {
  CribCutter cutter;
  /// The cuts that use the cutter, in the latest revisions of the jobs that are not archived.
  std::vector<CutterUse> uses;
};

/// Gives each cutter a row, with its sizes and the jobs that use it.
Table crib_table(const std::vector<ListedCutter>& cutters, Units units);

/// The report's CSV can be imported as a cutter list.
Report crib_report(const std::vector<ListedCutter>& cutters, Units units = Units::mm);

}  // namespace cradle
