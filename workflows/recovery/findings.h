#pragma once

#include <optional>
#include <string>
#include <vector>

#include "workflows/recovery/recovery.h"

namespace cradle {

/// One value of a recovered job or of an old part, and where it came from.
struct Finding {
  enum class Basis { measured, inferred, given, assumed };

  /// A `text` has no amount.
  enum class Kind { length, angle, text };

  /// In the job file; or, for what a job file does not hold, such as "gear.face_angle".
  std::string key;
  std::string label;
  Basis basis = Basis::measured;
  Kind kind = Kind::text;
  /// In millimetres or radians: what the scan gives, how far that may be out, and what the job has.
  std::optional<double> found;
  double doubt = 0;
  std::optional<double> in_job;
  /// The value of a `text`, or for any other how it was come by.
  std::string words;

  /// "295.02 ± 0.25", with no unit. Empty if nothing was found.
  [[nodiscard]] std::string found_text(Units units) const;
  [[nodiscard]] std::string job_value_text(Units units) const;
};
std::string_view name_of(Finding::Basis basis);

/// The design's values. `set` is the job's.
std::vector<Finding> design_findings(const Recovery& recovery, const GearSet& set);
/// What was measured of one scanned part, beside the job's member.
std::vector<Finding> part_findings(const Recovery& recovery, const GearSet& set, Member member);

/// The job's file, with a comment on each value that says where it came from. `failures` head it.
std::string commented_job_text(const Recovery& recovery, const GearSet& set,
                               const std::vector<std::string>& failures);

}  // namespace cradle
