#pragma once

#include <vector>

#include "scans/alignment/alignment.h"
#include "scans/formats/triangles.h"

namespace cradle {

// Thinning leaves a mesh few vertices where it is flat, and these make up for them with points within its
// long triangles. All are in millimetres and in the scan's frame.

/// Those that are long beside teeth of this module. `scale` is the millimetres in a unit of the file.
std::vector<Facet> triangles_to_fill(const Scan& scan, double module, double scale);

/// Points on the flat triangles, which are near enough to find the teeth by.
std::vector<Vec3> fill_flat(double module, const std::vector<Facet>& triangles);

struct MeshFill {
  std::vector<Vec3> flanks;
  std::vector<Vec3> turned;
  std::size_t flank_triangles = 0;
  /// The RMS by which those cut across the curved flanks.
  Length sag;
};

/// Points on the surfaces that the triangles stand for. A flat triangle cuts across a curved surface, so what
/// is interpolated between its corners is their deviation from the flank, or their radius and height.
MeshFill fill_curved(const FlankMap& map, const std::vector<Facet>& triangles, const Pose& part_from_scan);

}  // namespace cradle
