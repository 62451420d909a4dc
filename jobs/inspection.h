#pragma once

#include <functional>
#include <string>

#include "jobs/job.h"
#include "scans/formats/mesh_file.h"
#include "scans/measurement/comparison.h"

namespace cradle {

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
};

/// The job's tolerances for a member, with another for the form if one is given.
Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form);

/// A scanned part against its job's design. It keeps the scan's file mapped.
struct Inspection {
  /// With no roughing column.
  Summary summary;
  Scan scan;
  Comparison comparison;
  /// The bytes that were compared, as they came.
  FileBytes file;
};

/// Reads, aligns and measures, on all cores. Throws InputError for a bad job or file, or the wrong part.
/// `summary_of_job` runs while the file is read, and its failure comes before the file's.
Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress = {});

/// The scan's points with their deviations, as a PLY file.
void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress = {});

}  // namespace cradle
