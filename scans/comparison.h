#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scans/alignment.h"
#include "scans/runout.h"

namespace cradle {

/// A part passes only if this share of each flank's grid has data.
inline constexpr double kLeastCoverage = 0.8;

struct CompareOptions : AlignOptions {
  Length tolerance = mm(0.02);
};

/// The finest grade of ISO 17485 that an error meets, from 2 to 11, and 12 for none. The coefficients are
/// not from the standard's own text, so these are indicative.
struct PitchGrades {
  int single_pitch = 0;
  int cumulative_pitch = 0;
  int runout = 0;

  [[nodiscard]] int overall() const { return std::max({single_pitch, cumulative_pitch, runout}); }
};
PitchGrades pitch_grades(Length diameter, Length module, Length single_pitch, Length cumulative_pitch,
                         Length runout);

/// A scanned member against its design.
struct Comparison {
  Member member = Member::pinion;
  CompareOptions options;
  Alignment alignment;
  BySide<FlankErrors> flanks;
  /// The two flanks' excess at the grid's centre, added, less the spray.
  Length thickness_error;
  std::vector<std::optional<Length>> tooth_thickness_errors;
  /// Empty where fewer than two slots, or no two neighbouring teeth, were seen.
  std::optional<Runout> runout;
  std::optional<PitchGrades> grades;

  std::size_t scan_points = 0;
  /// Why the part does not pass. Empty if it does.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;

  [[nodiscard]] bool passed() const { return failures.empty(); }
  [[nodiscard]] std::size_t points_used() const { return flanks.concave.points + flanks.convex.points; }
  [[nodiscard]] double share_within_tolerance() const;
  /// Those with both flanks measured.
  [[nodiscard]] int teeth_seen() const;
};

/// Aligns the scan and measures it against the member that `map` tables. The result is the same at any
/// number of threads. Throws InputError if the scan is not of that member.
Comparison compare_scan(const Scan& scan, const GearSet& set, const FlankMap& map,
                        const CompareOptions& options, const Progress& progress = {});

}  // namespace cradle
