#pragma once

#include <functional>
#include <map>
#include <string>

#include "jobs/job.h"
#include "scans/formats/mesh_file.h"
#include "scans/measurement/comparison.h"
#include "settings/summary.h"

namespace cradle {

inline constexpr double kStandardTemperature = 20;

struct InspectionRequest {
  std::string scan_path;
  Member member = Member::pinion;
  /// The file is a table of deviations, and no scan.
  bool deviations = false;
  AlignMode mode = AlignMode::datum;
  /// Left out, it is what a table's heading states, or millimetres.
  std::optional<ScanUnits> units;
  /// In place of the job's form tolerance.
  std::optional<Length> tolerance;
  Length spray;
  /// What messages and reports call the scan, if not its path, and a table's columns.
  ReadOptions reading;
  std::optional<Stage> stage;
  /// By a cut's table: the values that were really set, where they were not the sheet's.
  std::map<std::string, Setup> as_set;
  /// The file's bytes, where they have been read already. A pipe cannot be read twice.
  std::optional<FileBytes> file;
  /// A table of deviations counts from the target, as `cradle grid` gives it, or else from the design. Empty
  /// where the user has not said.
  std::optional<bool> deviations_from_target;
  /// The points are the centres of a ball of this radius. Zero says that they were touched.
  std::optional<Length> probe_radius;
  /// The part's, in degrees Celsius.
  double temperature = kStandardTemperature;
  /// Left out, it is the shop's, or the default.
  std::optional<ScannerUncertainty> scanner;
};

/// Throws InputError if what a part is judged against depends on a stage that is not given.
void require_stage(const Job& job, Member member, const std::optional<Stage>& stage);

/// Opens the file of a scan, or reads that of a table of deviations.
FileBytes measurement_file(const InspectionRequest& request);

/// Both throw InputError for another word.
Member member_named(std::string_view name);
Stage stage_named(std::string_view name);
/// From "design" or "target". Throws InputError for another word.
bool counts_from_target(std::string_view name);

/// Degrees Celsius, from "26", "26 °C" or "79 F". Throws InputError.
double read_temperature(std::string_view typed);
/// These two throw InputError for a length that is negative, or too large to be meant.
Length read_probe_radius(std::string_view typed, Units units);
ScannerUncertainty read_uncertainty(std::string_view typed, Units units);

/// The summary with these values on its sheets.
Summary with_dials_as_set(Summary summary, const std::map<std::string, Setup>& as_set);

/// The job's tolerances for a member, with another for the form if one is given.
Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form);

/// A scanned part against its job's design. It keeps the scan's file mapped.
struct Inspection {
  /// With no roughing column, and with the dials as they were really set.
  Summary summary;
  Scan scan;
  Comparison comparison;
  /// The bytes that were compared, as they came.
  FileBytes file;
  std::optional<Stage> stage;
  double temperature = kStandardTemperature;
  std::map<std::string, Setup> as_set;
  /// Which dials the part is taken to have been cut to, and why. Empty for a job file's own.
  std::string cut_to;
  /// Set where the part fits other dials clearly better: a sentence that says so. It then gives no
  /// correction.
  std::string doubt;
  /// Set where it is probably another job's part, and the user has not said otherwise: some sentences that
  /// say so. It then gives no correction either.
  std::string other_job;
};

/// Reads, aligns and measures, on all cores. Throws InputError for a bad job or file, or the wrong part.
/// `summary_of_job` runs while the file is read, and its failure comes before the file's.
Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress = {});

/// The scan's points with their deviations, as a PLY file.
void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress = {});

}  // namespace cradle
