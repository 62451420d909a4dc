#pragma once

// What checking the database and importing a job report.

#include <cstdint>

#include "core/diagnostic.h"

namespace cradle {

struct Soundness {
  std::int64_t jobs = 0;
  std::int64_t revisions = 0;
  std::int64_t inspections = 0;
  /// The first hundred faults. A sound file has none.
  Diagnostics faults;
};

inline constexpr std::size_t kMostExportBytes = 256 * 1024 * 1024;

struct Imported {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  bool is_new = false;
  /// How many entries of the job's history were not here before.
  std::int64_t entries_added = 0;
  /// Why its sheet to cut is out of date here. `shop/` fills this in.
  Diagnostics out_of_date;
};

}  // namespace cradle
