#pragma once

// The crib's cutters as they are stored, and the blades that jobs use.

#include <cstdint>
#include <string>

#include "core/json.h"
#include "records/revisions.h"

namespace cradle {

/// A cutter of the crib.
struct StoredCutter {
  std::string name;
  Json values;
  std::string changed_at;
  std::string author;
};

/// A blade of a job's latest revision, or of its released one.
struct BladeInUse : JobFacts::Blade {
  std::int64_t job = 0;
  std::string job_name;
  std::string pinion_hand;
};

}  // namespace cradle
