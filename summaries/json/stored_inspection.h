#pragma once

// An inspection's result is stored as JSON and never changes afterwards. These are the only readers of that
// JSON, and they must go on reading what every release wrote. Each throws InputError for anything else. A
// message that an old release stored as plain text is a `stored_sentence`.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/json.h"
#include "records/inspections.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// What an inspection found, with any dials that have been named for its part since.
class StoredInspection {
 public:
  StoredInspection(const InspectionRecord& record, const InspectionResult& result);

  Diagnostics failures;
  /// The warnings include `dials_warning` and `other_job`.
  Diagnostics warnings;
  /// What could not be measured, as phrases for a list.
  std::vector<std::string> not_measured;
  /// Says that the part fits other dials better than those that it was taken for, if it does.
  Diagnostic dials_warning;
  /// Says that the part may be another job's, if it may.
  Diagnostic other_job;
  /// False for probed points and for a table of deviations.
  bool is_scan = true;
  /// Whether the part was judged against a master part.
  bool has_master = false;
  /// The dials that cut the part and were not the sheet's.
  std::map<CutKind, Setup> as_set;

  /// The deviation at each node of the mean flank. It is empty where the node was not measured.
  [[nodiscard]] std::vector<std::optional<Length>> deviations(Side side) const;

  /// The measured part, given the summary of the revision that it was recorded under. Its history is left
  /// for the caller to fill in.
  [[nodiscard]] MeasuredPart part(const Summary& summary) const;

 private:
  Json stored_;
};

/// One check of a recorded part, as it was judged then. Lengths are in millimetres.
struct StoredCheck {
  PartCheckKind kind = PartCheckKind::form;
  /// The verdict and the value are empty where the check was not measured.
  std::optional<bool> passed;
  std::optional<double> found;
  /// Only a limit that is a range has a least value.
  std::optional<double> least;
  double most = 0;
  bool is_default_limit = false;
  bool is_typed_limit = false;
  bool is_near_limit = false;
};

/// The checks of a recorded inspection. They come with its listing, so its whole result need not be loaded.
struct StoredChecks {
  explicit StoredChecks(const InspectionRecord& record);

  /// The first release stored no checks.
  std::vector<StoredCheck> checks;
  /// The form tolerance, and each flank's worst node with its sign, in millimetres.
  std::optional<double> form_tolerance;
  BySide<std::optional<double>> worst_nodes;

  /// Returns null if the inspection has no such check.
  [[nodiscard]] const StoredCheck* find(PartCheckKind kind) const;
  /// Whether the inspection has the check, but could not measure it.
  [[nodiscard]] bool was_not_measured(PartCheckKind kind) const;
  [[nodiscard]] std::vector<PartCheckKind> failed() const;
};

/// What an inspection said of the correction that it proposed.
struct StoredCorrection {
  explicit StoredCorrection(const InspectionResult& result);

  Diagnostics failures;
  Diagnostics cautions;
  /// What a part that is cut with the correction is still expected to fail in, as phrases for a list.
  std::vector<std::string> expected_to_fail;
};

/// The text to store as `InspectionResult::comparison`. It is the data of the inspection's sheet, with the
/// whole form of each diagnostic added. `correction` is null if none was found, and `correction_failure` then
/// says why.
std::string inspection_to_store(const Json& sheet_data, const Inspection& inspection,
                                const JobCorrection* correction, const Diagnostic& correction_failure);

/// The measures that a list shows, from the data of the inspection's sheet.
Measures measures_to_store(const Json& sheet_data);

/// Dials under the table of each cut, as an inspection's `as_set` has them.
Json dials_json(const std::map<CutKind, Setup>& dials);

}  // namespace cradle
