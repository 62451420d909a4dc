#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "flanks/surface/flank_offset.h"
#include "scans/alignment/alignment.h"
#include "scans/defects/defect.h"
#include "scans/measurement/depths.h"
#include "scans/measurement/distortion.h"
#include "scans/measurement/limits.h"
#include "scans/measurement/place_uncertainty.h"
#include "scans/measurement/runout.h"

namespace cradle {

/// A part passes only if this share of each flank's grid has data.
inline constexpr double kLeastCoverage = 0.8;

/// What a scanner's calibration, its views and the spray may add to a result.
struct ScannerUncertainty {
  /// The RMS over a flank, for one scan. It holds for every check that is not given a larger one.
  Length rms = mm(3 * kMicron);
  /// By a check's name, as repeated scans of one part have shown it.
  std::map<std::string, Length> of_checks;
};

struct CompareOptions : AlignOptions {
  Tolerances tolerances;
  /// Deviations and thickness count from the design with this added.
  FlankOffset target;
  Tolerances mate_tolerances;
  /// The form tolerance is not the job's, but was given for this inspection.
  bool form_is_typed = false;
  ScannerUncertainty scanner;
};

PartLimits limits_under(const CompareOptions& options, const Blank& blank, Member member);

/// One line of the verdict.
struct PartCheck {
  /// A `size` is never negative; `either_way` is the size of what may have either sign. Both have only a
  /// most, and so has `at_most`, which keeps its sign.
  enum class Kind { size, either_way, at_most, range, least_share, most_count };

  /// "single_pitch", and "Single pitch".
  std::string name;
  std::string label;
  Kind kind = Kind::size;
  /// Lengths are millimetres.
  double least = 0;
  double most = 0;
  bool is_default = false;
  bool is_typed = false;
  /// Both are empty for a check that was not measured. That includes one that was within its limit as far as
  /// it was seen, but was not seen whole.
  std::optional<double> found;
  std::optional<bool> passed;
  /// The scanner's, or zero.
  double uncertainty = 0;

  /// Whether another scan of the same part might well give the other verdict.
  [[nodiscard]] bool is_near_limit() const;
};

/// A measured member against its design.
struct Comparison {
  enum class Source { scan, probed_points, deviations };

  Member member = Member::pinion;
  Source source = Source::scan;
  CompareOptions options;
  PartLimits limits;
  Alignment alignment;
  /// Where the face cone places the part.
  std::optional<PlaceUncertainty> place_uncertainty;
  BySide<FlankErrors> flanks;
  /// The two flanks' excess at the grid's centre, added, less the spray. Zero unless `has_thickness`.
  Length thickness_error;
  bool has_thickness = true;
  std::vector<std::optional<Length>> tooth_thickness_errors;
  /// Empty where fewer than two slots, or no two neighbouring teeth, were seen.
  std::optional<Runout> runout;
  std::optional<PitchGrades> grades;
  Depths depths;
  Distortion distortion;
  /// From 0.
  std::vector<int> broken_teeth;
  /// Only a scan has these.
  std::optional<SurfaceFindings> surface;
  /// The largest step between the scan's views, or zero.
  Length view_step;
  /// The scanner's RMS with that step. Zero for probed points and deviations.
  Length uncertainty;
  /// The radius that was taken off the centres of a probe's ball, or zero.
  Length probe_radius;
  /// Set if the part is further from the design than a master may be: a sentence that says so.
  std::string too_far;

  std::size_t scan_points = 0;
  /// Those that were added within the long triangles of a thinned mesh.
  std::size_t filled_points = 0;

  std::vector<PartCheck> checks;
  /// For each tooth, what it is out in: "concave form", "pitch".
  std::vector<std::vector<std::string>> tooth_faults;
  /// What a pass does not vouch for: "runout", "the form of 12 of the 86 flanks".
  std::vector<std::string> not_measured;
  /// Why the part does not pass. Empty if it does.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;

  [[nodiscard]] bool passed() const { return failures.empty(); }
  /// Whether the check of this name has a verdict. Nothing that is shown gives a number for one that has
  /// none.
  [[nodiscard]] bool is_measured(std::string_view check) const;
  /// The same for the form of one flank.
  [[nodiscard]] bool is_measured(Side side) const;
  [[nodiscard]] std::size_t points_used() const { return flanks.concave.points + flanks.convex.points; }
  [[nodiscard]] double share_within_tolerance() const;
  /// Those with both flanks measured.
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
