#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/file/connection.h"
#include "summaries/render/report.h"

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
};

struct Findings {
  /// Its data is the JSON of `cradle compare`, which has the verdict and the grids.
  Report sheet;
  /// The proposed correction, or why there is none. It is kept because the scan is not.
  Report correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
};

/// Null where the scan did not give one.
struct Measures {
  std::optional<double> largest_deviation_um;
  /// Of the worse flank.
  std::optional<double> rms_um;
  std::optional<double> thickness_error_um;
  std::optional<double> runout_um;
};

struct InspectionRecord {
  /// From 1 within the job.
  std::int64_t number = 0;
  std::string created_at;
  InspectedPart part;
  bool passed = false;
  Measures measures;
  /// The revision that was made from it.
  std::optional<std::int64_t> corrected_in;
};

/// Returns the inspection's number.
std::int64_t record_inspection(Connection& database, const InspectedPart& part, const Findings& findings);

/// Oldest first.
std::vector<InspectionRecord> inspections_of(Connection& database, std::int64_t job);
InspectionRecord load_inspection(Connection& database, std::int64_t job, std::int64_t number);

/// Puts the job, revision and part on a sheet.
Report marked_with_part(Report sheet, const InspectionRecord& inspection);

/// The sheets are so marked.
Findings load_findings(Connection& database, const InspectionRecord& inspection);

/// For a revision made from inspection `number`, where its author gives no other.
std::string correction_reason(const InspectedPart& part, std::int64_t number);

Json inspection_json(const InspectionRecord& inspection);
Measures measures_from(const Json& json);

}  // namespace cradle
