#pragma once

// The global search for a member's teeth in a scan whose pose is unknown.

#include <vector>

#include "scans/alignment/flank_fit.h"

namespace cradle {

struct FoundTeeth {
  FlankFit fit;
  FitQuality quality;
  /// The sample had too few points on a tooth to show its shape.
  bool too_sparse = false;
};

/// Finds a member's teeth in a shuffled sample of a scan, in millimetres and in any pose.
///
/// The search needs no turned surface and no whole part, and a fixture only costs time. About a random point,
/// the normals show whether there are teeth and which way they run. Each way of laying a flank through that
/// point is fitted to its neighbourhood, and the best are grown outward, fitting again as they go. Every
/// point that a pose puts between root and tip must lie on a flank, so a wrong pose shows itself.
///
/// Returns the best fit found, which the caller must judge by its quality.
FoundTeeth find_teeth(const FlankMap& map, const std::vector<Vec3>& sample);

}  // namespace cradle
