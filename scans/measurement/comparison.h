#pragma once

// The comparison of a measured member with its design: the options that go in, the result that comes out, and
// the function that does it for a scan.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "flanks/surface/flank_offset.h"
#include "scans/alignment/alignment.h"
#include "scans/defects/defect.h"
#include "scans/measurement/depths.h"
#include "scans/measurement/distortion.h"
#include "scans/measurement/limits.h"
#include "scans/measurement/part_check.h"
#include "scans/measurement/place_uncertainty.h"
#include "scans/measurement/runout.h"

namespace cradle {

/// A part passes only if this share of each flank's grid has data.
inline constexpr double kLeastCoverage = 0.8;

/// What a scanner's calibration, its views and the spray may add to a result.
struct ScannerUncertainty {
  /// The RMS over a flank, for one scan. It holds for every check that is not given a larger one.
  Length rms = mm(3 * kMicron);
  /// The uncertainty of single checks, as repeated scans of one part have shown it.
  std::map<PartCheckKind, Length> of_checks;
};

struct CompareOptions : AlignOptions {
  Tolerances tolerances;
  /// Deviations and thickness are measured from the design with this offset added.
  FlankOffset target;
  Tolerances mate_tolerances;
  /// The form tolerance is not the job's, but was given for this inspection.
  bool form_is_typed = false;
  ScannerUncertainty scanner;
};

/// The limits that a member is judged by under these options. Throws InputError as `limits_of` does.
PartLimits limits_under(const CompareOptions& options, const Blank& blank, Member member);

/// A measured member against its design.
struct Comparison {
  enum class Source { scan, probed_points, deviations };

  Member member = Member::pinion;
  Source source = Source::scan;
  CompareOptions options;
  PartLimits limits;
  Alignment alignment;
  /// This is set only if the face cone places the part along its axis.
  std::optional<PlaceUncertainty> place_uncertainty;
  BySide<FlankErrors> flanks;
  /// The sum of the two flanks' excess at the grid's centre, less the spray. It is zero unless
  /// `has_thickness`.
  Length thickness_error;
  bool has_thickness = true;
  std::vector<std::optional<Length>> tooth_thickness_errors;
  /// The runout is empty if fewer than two slots were seen. The grades also need two neighbouring teeth.
  std::optional<Runout> runout;
  std::optional<PitchGrades> grades;
  Depths depths;
  Distortion distortion;
  /// The broken teeth, counted from 0.
  std::vector<int> broken_teeth;
  /// Only a scan shows the whole surface, so this is empty for probed points and deviations.
  std::optional<SurfaceFindings> surface;
  /// The largest step between the scan's views, or zero.
  Length view_step;
  /// The scanner's RMS and `view_step`, added in quadrature. It is zero for probed points and deviations.
  Length uncertainty;
  /// The radius that was taken off the centres of a probe's ball, or zero.
  Length probe_radius;
  /// Says that the part is further from the design than even a master may be. Empty if it is not.
  Diagnostic too_far;

  std::size_t scan_points = 0;
  /// The number of points that were added within the long triangles of a thinned mesh.
  std::size_t filled_points = 0;

  std::vector<PartCheck> checks;
  /// The faults of each tooth, such as "concave form", "pitch".
  std::vector<std::vector<std::string>> tooth_faults;
  /// Why the part does not pass. Empty if it does.
  Diagnostics failures;
  Diagnostics warnings;

  [[nodiscard]] bool passed() const { return failures.empty(); }
  /// The titles of the checks that a pass does not vouch for, such as "runout".
  [[nodiscard]] std::vector<std::string> not_measured() const;
  /// The result of this check, or null if the part was not judged by it.
  [[nodiscard]] const PartCheck* check(PartCheckKind kind) const;
  /// Whether this check has a verdict. No report shows a number for a check that has none.
  [[nodiscard]] bool is_measured(PartCheckKind kind) const;
  /// Whether the form of this flank has a verdict.
  [[nodiscard]] bool is_measured(Side side) const;
  [[nodiscard]] std::size_t points_used() const { return flanks.concave.points + flanks.convex.points; }
  [[nodiscard]] double share_within_tolerance() const;
  /// The number of teeth that had both flanks measured.
  [[nodiscard]] int teeth_seen() const;
  /// Whether the thickness was measured on a part that something other than its own flanks placed.
  [[nodiscard]] bool thickness_is_trusted() const {
    return has_thickness && alignment.place != Alignment::Place::flanks;
  }
};

/// Aligns the scan, measures it against the member that `map` tables, and judges it. The result is the same
/// at any number of threads. Throws InputError if the scan is not of that member, or is of two.
/// `sample` is the scan's shuffled_sample if that has been drawn already, and else empty.
Comparison compare_scan(const Scan& scan, const GearSet& set, const FlankMap& map,
                        const CompareOptions& options, const Progress& progress = {},
                        std::vector<Vec3> sample = {});

}  // namespace cradle
