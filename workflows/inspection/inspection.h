#pragma once

// Inspects a part: compares its scan, or its table of deviations, with the flanks that its job should cut.

#include <functional>
#include <map>
#include <string>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "scans/formats/mesh_file.h"
#include "scans/measurement/comparison.h"
#include "settings/cut_kind.h"
#include "settings/summary.h"

namespace cradle {

inline constexpr double kStandardTemperature = 20;

struct InspectionRequest {
  std::string scan_path;
  Member member = Member::pinion;
  /// Whether the file is a table of deviations, and not a scan.
  bool deviations = false;
  AlignMode mode = AlignMode::datum;
  /// The default is the unit that a table's heading states, or else millimetres.
  std::optional<ScanUnits> units;
  /// A form tolerance to use in place of the job's.
  std::optional<Length> tolerance;
  Length spray;
  /// The scan's name for messages and reports, if that is not its path, and the columns of a table.
  ReadOptions reading;
  std::optional<Stage> stage;
  /// The values that were really set for each cut, where they differed from the sheet's.
  std::map<CutKind, Setup> as_set;
  /// The file's bytes, where they have been read already. A pipe cannot be read twice.
  std::optional<FileBytes> file;
  /// Whether a table of deviations counts from the target's grid, and not from the design. This is empty if
  /// the user has not said.
  std::optional<bool> deviations_from_target;
  /// The points are the centres of a probe's ball of this radius. Zero says that they lie on the surface.
  std::optional<Length> probe_radius;
  /// The part's temperature, in degrees Celsius.
  double temperature = kStandardTemperature;
  /// If this is left out, the shop's uncertainty is used, or else the default.
  std::optional<ScannerUncertainty> scanner;
};

/// Throws InputError if what a part is judged against depends on a stage that is not given.
void require_stage(const Job& job, Member member, const std::optional<Stage>& stage);

/// Opens the file of a scan, or reads that of a table of deviations.
FileBytes measurement_file(const InspectionRequest& request);

/// The next two functions read a typed word, and throw InputError if they do not know it.
Member member_named(std::string_view name);
Stage stage_named(std::string_view name);
/// Reads "design" or "target". Throws InputError for another word.
bool counts_from_target(std::string_view name);

/// Reads "26", "26 °C" or "79 F", and returns degrees Celsius. Throws InputError.
double read_temperature(std::string_view typed);
/// The next two functions throw InputError for a length that is negative, or too large to be meant.
Length read_probe_radius(std::string_view typed, Units units);
ScannerUncertainty read_uncertainty(std::string_view typed, Units units);

/// The summary with these values on its sheets.
Summary with_dials_as_set(Summary summary, const std::map<CutKind, Setup>& as_set);

/// Returns the job's tolerances for a member. `form` replaces its form tolerance, if it is given.
Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form);

/// A scanned part compared with its job's design. The scan's file stays mapped while this exists.
struct Inspection {
  /// The job's summary, with no roughing column and with the dials as they were really set.
  Summary summary;
  Scan scan;
  Comparison comparison;
  /// The bytes that were compared, as they came.
  FileBytes file;
  std::optional<Stage> stage;
  double temperature = kStandardTemperature;
  std::map<CutKind, Setup> as_set;
  /// Says which dials the part is taken to have been cut to, and why. This is empty if they are those of a
  /// job file.
  Diagnostic cut_to;
  /// Warns that other dials fit the part clearly better. Such a part gives no correction.
  Diagnostic dials_warning;
  /// Warns that the part is probably another job's, unless the user has said otherwise. Such a part gives no
  /// correction either.
  Diagnostic other_job;
};

/// Reads, aligns and measures, on all cores. Throws InputError for a bad job or file, or the wrong part.
/// `summary_of_job` runs while the file is read, and its failure comes before the file's.
Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress = {});

/// Writes the scan's points and their deviations as a PLY file.
void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress = {});

}  // namespace cradle
