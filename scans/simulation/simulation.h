#pragma once

// Simulates a scan of a member with known errors, for tests and for trying Cradle without a scanner.

#include <cstdint>
#include <vector>

#include "flanks/solids/body.h"
#include "scans/alignment/flank_fit.h"
#include "scans/formats/mesh_file.h"
#include "scans/simulation/part_flaws.h"
#include "scans/simulation/scanner_effects.h"

namespace cradle {

inline constexpr std::size_t kFewestSimulatedPoints = 10'000;
inline constexpr std::size_t kMostSimulatedPoints = 40'000'000;

struct SimulationOptions {
  /// About how many points the whole part has, before any are lost.
  std::size_t points = 300'000;
  bool with_triangles = true;
  Body body;
  /// The seed decides the noise, the pose, the pitch errors and where holes and strays fall.
  std::uint64_t seed = 1;

  /// Errors of the part, besides those of its settings. Each is what a comparison should then report.
  Length thickness_error;
  Length cumulative_pitch;
  /// Twice the eccentricity of the teeth to the turned surfaces.
  Length runout;

  /// The standard deviation of the noise along each axis.
  Length noise = mm(0.005);
  /// The scan is given a random pose. Otherwise it is in the part frame.
  bool posed = true;
  int holes = 0;
  /// The number of strays, as a share of the points.
  double strays = 0;
  /// Adds a plate behind the part.
  bool fixture = false;
  /// Leaves out the mounting face and all behind it.
  bool hide_back = false;
  /// The share of the turn that is seen.
  double sector = 1;

  PartFlaws flaws;
  ScannerEffects effects;
};

struct SimulatedScan {
  Mesh mesh;
  Pose part_from_scan = Pose::Identity();
  /// For each tooth, the arc by which it was moved at the radius of the grid's centre.
  std::vector<Length> place_errors;
};

/// The member's solid as a scanner might see it. Throws InputError for an option out of its range.
SimulatedScan simulate_scan(const CutMember& member, const SimulationOptions& options);

/// Nicks on teeth, flanks and places that the seed chooses.
std::vector<Nick> seeded_nicks(int count, int teeth, Length height, Length width, std::uint64_t seed);

/// A random pose, with any turn and a shift of a few hundred millimetres.
Pose seeded_pose(std::uint64_t seed);

}  // namespace cradle
