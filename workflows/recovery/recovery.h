#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/crib_cutter.h"
#include "jobs/job.h"
#include "workflows/recovery/mesh_evidence.h"
#include "workflows/recovery/part_copy.h"

namespace cradle {

/// How an old part's scan is read.
struct OldScanOptions {
  /// Left out, it is what a table's heading states, or millimetres.
  std::optional<ScanUnits> scan_units;
  Length spray;
  /// The side, by the pinion's flank, that shows the original shape where the other is worn all over.
  std::optional<Side> unworn;

  [[nodiscard]] ScanUnits units_of(const Scan& scan) const { return units_of_scan(scan, scan_units); }
  [[nodiscard]] std::optional<Side> unworn_of(Member member) const {
    return unworn && member == Member::gear ? opposite(*unworn) : unworn;
  }
};

/// Throws InputError, with the key of the value at fault.
void check_old_scan(const OldScanOptions& options);

struct RecoveryRequest : OldScanOptions {
  std::string name;
  Units units = Units::mm;
  /// Needed for a member that is not scanned.
  ByMember<std::optional<int>> teeth;
  Length offset;
  std::optional<Angle> shaft_angle;
  ByMember<std::optional<Length>> mounting_distances;
  /// For a new mate. Left out, it is the customary one; or, between two copies, what the parts have.
  std::optional<Length> backlash;
  /// One part does not show it. Left out, it is the customary one.
  std::optional<Length> clearance;
  /// How far a copy may be from the part at a node of the grid.
  std::optional<Length> tolerance;
  /// With both scans: the pinion is fitted to the gear, and not copied.
  bool new_pinion = false;
  /// With any, the cutters are chosen from these.
  std::vector<CribCutter> crib;
};

/// A job made from one old part, or two.
struct Recovery {
  RecoveryRequest request;
  Job job;
  /// In the job's part frames.
  ByMember<std::optional<OldPart>> parts;
  ByMember<std::optional<PartCopy>> copies;
  FittedBlank fitted;
  /// Whether a given mounting distance, or the origin of one slot's file, places the part.
  ByMember<bool> is_placed{};
  /// Where both were scanned, with the values themselves in place of their changes.
  std::optional<MeshEvidence> mesh;
  /// The gear's, before it was rounded.
  Length cutter_found;
  /// The part was not face milled and a free fit gave no job, so its cutters are held to usual ones.
  bool keeps_usual_cutters = false;
  /// The crib was asked for, and has no cutter for a copy.
  bool lacks_cutter = false;
  std::vector<std::string> warnings;
  /// Why it does not do what was asked, apart from its verification.
  std::vector<std::string> failures;

  [[nodiscard]] bool copies_pinion() const { return parts.pinion && !request.new_pinion; }
};

/// Each scanned member is copied. A member that is not is fitted to the other as that was measured, and the
/// job keeps that measurement. Throws InputError, keyed to the request's value where one is at fault.
Recovery recover(const ByMember<std::optional<Scan>>& scans, const RecoveryRequest& request,
                 const Machines& machines, const Progress& progress = {});

/// The design and the scanned members' cuts describe the old parts, and stay as they are if the file is
/// edited. A new mate's are calculated.
void mark_as_recovered(Recovery& recovery);

/// Throws InputError for what is wrong with the request itself, so that no scan is read in vain.
void check_recovery(const RecoveryRequest& request, const ByMember<bool>& scanned);

}  // namespace cradle
