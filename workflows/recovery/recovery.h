#pragma once

// Recovers a job from scans of an old gear, an old pinion or both, where no summary survives.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/crib_cutter.h"
#include "jobs/job.h"
#include "workflows/recovery/mesh_evidence.h"
#include "workflows/recovery/part_copy.h"

namespace cradle {

/// How an old part's scan is read.
struct OldScanOptions {
  /// The default is the unit that a table's heading states, or else millimetres.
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
  /// The count is needed for a member that is not scanned.
  ByMember<std::optional<int>> teeth;
  Length offset;
  std::optional<Angle> shaft_angle;
  ByMember<std::optional<Length>> mounting_distances;
  /// The backlash of a new mate. The default is the customary one or, between two copies, what the parts
  /// have.
  std::optional<Length> backlash;
  /// A single part does not show the clearance. The default is the customary one.
  std::optional<Length> clearance;
  /// How far a copy may be from the part at a node of the grid.
  std::optional<Length> tolerance;
  /// Whether the pinion is fitted to the gear, and not copied, although both were scanned.
  bool new_pinion = false;
  /// If there are any, the job's cutters are chosen from these.
  std::vector<CribCutter> crib;
};

/// A job made from one old part, or two.
struct Recovery {
  RecoveryRequest request;
  Job job;
  /// The parts are in the job's part frames.
  ByMember<std::optional<OldPart>> parts;
  ByMember<std::optional<PartCopy>> copies;
  FittedBlank fitted;
  /// Whether a given mounting distance, or the origin of one slot's file, places the part.
  ByMember<bool> is_placed{};
  /// This is set if both parts were scanned. It holds the housing's values themselves, and not their changes
  /// from the blank's.
  std::optional<MeshEvidence> mesh;
  /// The diameter of the gear's cutter, before it was rounded.
  Length cutter_found;
  /// The part was not face milled and a free fit gave no job, so its cutters are held to usual ones.
  bool keeps_usual_cutters = false;
  /// The crib was asked for, and has no cutter for a copy.
  bool lacks_cutter = false;
  Diagnostics warnings;
  /// Why the job does not do what was asked, apart from any failure of its verification.
  Diagnostics failures;

  [[nodiscard]] bool copies_pinion() const { return parts.pinion && !request.new_pinion; }
};

/// Copies each scanned member. A member that is not scanned is fitted to the other as that was measured, and
/// the job keeps that measurement. Throws InputError, with the key of the request's value if one is at fault.
Recovery recover(const ByMember<std::optional<Scan>>& scans, const RecoveryRequest& request,
                 const Machines& machines, const Progress& progress = {});

/// Marks the design and the scanned members' cuts as recovered. They describe the old parts, so they stay as
/// they are if the file is edited. A new mate's cuts are left to be calculated.
void mark_as_recovered(Recovery& recovery);

/// Throws InputError for what is wrong with the request itself, so that no scan is read in vain.
void check_recovery(const RecoveryRequest& request, const ByMember<bool>& scanned);

}  // namespace cradle
