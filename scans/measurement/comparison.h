#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flanks/surface/flank_offset.h"
#include "scans/alignment/alignment.h"
#include "scans/measurement/depths.h"
#include "scans/measurement/distortion.h"
#include "scans/measurement/limits.h"
#include "scans/measurement/place_doubt.h"
#include "scans/measurement/runout.h"

namespace cradle {

/// A part passes only if this share of each flank's grid has data.
inline constexpr double kLeastCoverage = 0.8;

struct CompareOptions : AlignOptions {
  Tolerances tolerances;
  /// Deviations and thickness count from the design with this added.
  FlankOffset target;
};

/// One line of the verdict.
struct PartCheck {
  /// A `size` is never negative; `either_way` is the size of what may have either sign. Both have only a
  /// most.
  enum class Kind { size, either_way, range, least_share, most_count };

  /// "single_pitch", and "Single pitch".
  std::string name;
  std::string label;
  Kind kind = Kind::size;
  /// Lengths are millimetres.
  double least = 0;
  double most = 0;
  bool is_default = false;
  /// It may be there without a verdict, where what was seen is within the limit but is not the whole.
  std::optional<double> found;
  /// Empty for a check that was not measured.
  std::optional<bool> passed;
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
  std::optional<PlaceDoubt> place_doubt;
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
Comparison compare_scan(const Scan& scan, const GearSet& set, const FlankMap& map,
                        const CompareOptions& options, const Progress& progress = {});

}  // namespace cradle
