#pragma once

#include <string>

#include "jobs/job.h"
#include "scans/comparison.h"
#include "scans/mesh_file.h"

namespace cradle {

struct InspectionRequest {
  std::string scan_path;
  Member member = Member::pinion;
  /// The mounting distance comes from the job.
  CompareOptions options;
  /// What messages and reports call the scan, if not its path.
  std::string scan_name;
};

/// A scanned part against its job's design. It keeps the scan's file mapped.
struct Inspection {
  /// With no roughing column.
  Summary summary;
  Scan scan;
  Comparison comparison;
};

/// Reads, aligns and measures, on all cores. Throws InputError for a bad job or file, or the wrong part.
Inspection inspect_scan(const Job& job, const Machine& machine, const InspectionRequest& request,
                        const Progress& progress = {});

/// The scan's points with their deviations, as a PLY file.
void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress = {});

}  // namespace cradle
