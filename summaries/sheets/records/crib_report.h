#pragma once

#include <string>
#include <vector>

#include "jobs/crib_cutter.h"
#include "summaries/render/report.h"

namespace cradle {

struct CutterUse {
  std::int64_t job = 0;
  std::string job_name;
  /// "pinion concave", "gear roughing".
  std::string cut;
  /// Otherwise the job only asks for blades that the cutter has.
  bool by_name = false;
};

struct ListedCutter {
  CribCutter cutter;
  /// By the latest revisions of the jobs in use.
  std::vector<CutterUse> uses;
};

/// A row for each cutter, from its name to its jobs.
Table crib_table(const std::vector<ListedCutter>& cutters, Units units);

/// Its CSV can be imported again.
Report crib_report(const std::vector<ListedCutter>& cutters, Units units = Units::mm);

}  // namespace cradle
