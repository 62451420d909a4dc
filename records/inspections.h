#pragma once

// A recorded inspection: which part it was, and what was found.

#include <cstdint>
#include <optional>
#include <string>

#include "core/diagnostic.h"
#include "core/json.h"

namespace cradle {

/// Which part was scanned, and by whom.
struct InspectedPart {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  std::string member;
  std::string serial;
  /// The machine that cut it.
  std::string machine;
  std::string scan_name;
  std::string scan_sha256;
  std::string author;
  /// The stage is "soft", "hard" or "lapped". It is empty where the inspector did not say.
  std::string stage;
  std::string lot;
  /// The identity of the machine that cut the part. It is empty if that is none of the shop's machines.
  std::string machine_id;
  /// The stored moment at which it was cut, as nearly as that is known.
  std::string cut_at;
  /// A job's corrections and targets name the inspection by this, which is the same in every database.
  std::string mark;
  /// Says that the part fits other dials or another job better, until the user settles that. Nothing is
  /// corrected or learned from the part meanwhile.
  Diagnostic warning;

  /// A part whose stage was not said counts as soft.
  [[nodiscard]] std::string stage_or_soft() const { return stage.empty() ? "soft" : stage; }
  [[nodiscard]] bool is_soft() const { return stage_or_soft() == "soft"; }
};

/// The figures that a list shows of an inspection. Each is empty where the scan did not give it.
struct Measures {
  std::optional<double> largest_deviation_um;
  /// The RMS deviation of the worse flank.
  std::optional<double> rms_um;
  std::optional<double> thickness_error_um;
  std::optional<double> runout_um;
};

/// Returns `object` with a key added for each measure.
Json with_measures(Json object, const Measures& measures);

Measures measures_from(const Json& json);

/// What an inspection found. The scan is not kept, so the proposed correction is.
struct InspectionResult {
  bool passed = false;
  Measures measures;
  /// The result as JSON text, with the grids. `StoredInspection` reads it.
  std::string comparison;
  std::string sheet;
  std::string correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
  /// JSON for the 3D view, or empty.
  std::string picture;
};

struct InspectionRecord {
  /// Inspections are numbered from 1 within their job.
  std::int64_t number = 0;
  std::string created_at;
  InspectedPart part;
  bool passed = false;
  Measures measures;
  /// The revision that was made from this inspection, if there is one.
  std::optional<std::int64_t> corrected_in;
  /// The checks and the worst node of each flank, as JSON text. `StoredChecks` reads it.
  std::string brief;
  /// The revision whose dials cut the part. It is that of `part`, unless the user has named another since.
  std::int64_t cut_to = 0;
  /// The dials that the user has named since, as JSON text. It is empty while the result's own dials hold.
  /// `StoredInspection` reads it.
  std::string named_dials;
  /// Why the inspection was voided. It is empty for one that stands.
  std::string voided;
  /// True if the part has been measured again at this stage. Only its last inspection counts.
  bool is_repeated = false;

  /// Whether the inspection counts in means, in learning and in exports.
  [[nodiscard]] bool counts() const { return voided.empty() && !is_repeated; }
  /// The verdict as a list shows it: "passed", "failed" or "void".
  [[nodiscard]] const char* verdict() const {
    return !voided.empty() ? "void" : passed ? "passed" : "failed";
  }

  /// The inspection as a user types it: "@12/3".
  [[nodiscard]] std::string name() const;
};

}  // namespace cradle
