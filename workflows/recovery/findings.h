#pragma once

// Lists the values of a recovered job, each with its source and its uncertainty.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "workflows/recovery/recovery.h"

namespace cradle {

/// One value of a recovered job or of an old part, and where it came from.
struct Finding {
  enum class Basis { measured, inferred, given, assumed };

  /// A `text` has no amount.
  enum class Kind { length, angle, text };

  /// The value's key in the job file. A value that no job file holds has a key of the same kind, such as
  /// "gear.face_angle".
  std::string key;
  std::string label;
  Basis basis = Basis::measured;
  Kind kind = Kind::text;
  /// What the scan gives, how far that may be out, and what the job has, in millimetres or radians.
  std::optional<double> found;
  double uncertainty = 0;
  std::optional<double> in_job;
  /// For a `text`, this is the value. For any other kind, it says how the value was found.
  std::string words;

  /// Returns "295.02 ± 0.25", with no unit, or an empty string if nothing was found.
  [[nodiscard]] std::string found_text(Units units) const;
  [[nodiscard]] std::string job_value_text(Units units) const;
};
std::string_view name_of(Finding::Basis basis);

/// Returns the design's values. `set` is the recovered job's.
std::vector<Finding> design_findings(const Recovery& recovery, const GearSet& set);
/// What was measured of one scanned part, beside the job's member.
std::vector<Finding> part_findings(const Recovery& recovery, const GearSet& set, Member member);

/// Returns the job's file, with a comment on each value that says where it came from. Any `failures` stand at
/// its head.
std::string commented_job_text(const Recovery& recovery, const GearSet& set, const Diagnostics& failures);

}  // namespace cradle
