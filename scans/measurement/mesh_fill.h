#pragma once

// Thinning leaves a mesh with few vertices where it is flat. The functions here make up for that with points
// within its long triangles. All their points are in millimetres and in the scan's frame.

#include <vector>

#include "scans/alignment/alignment.h"
#include "scans/formats/triangles.h"

namespace cradle {

/// The scan's triangles that are long in proportion to teeth of this module. `scale` is the millimetres in
/// one unit of the file.
std::vector<Facet> triangles_to_fill(const Scan& scan, double module, double scale);

/// Gives points on the flat triangles, which are near enough to find the teeth by.
std::vector<Vec3> fill_flat(double module, const std::vector<Facet>& triangles);

struct MeshFill {
  std::vector<Vec3> flanks;
  std::vector<Vec3> turned;
  std::size_t flank_triangles = 0;
  /// The RMS distance by which those triangles cut across the curved flanks.
  Length sag;
};

/// Gives points on the surfaces that the triangles stand for. A flat triangle cuts across a curved surface,
/// so what is interpolated between its corners is their deviation from the flank, or their radius and height.
MeshFill fill_curved(const FlankMap& map, const std::vector<Facet>& triangles, const Pose& part_from_scan);

}  // namespace cradle
