#pragma once

// Finds the groups of outlying points that are real metal, and not the scanner's strays.

#include <vector>

#include "scans/readings/surface_record.h"

namespace cradle {

/// A group of outliers that lie on raised or missing metal.
struct OutlierPatch {
  /// There is at most one point for each dot of the surface.
  std::vector<SurfaceRecord::Outlier> points;
  /// The area that each point stands for, in square millimetres.
  double area_of_point = 0;
};

/// Tells raised and missing metal from stray points. `scatter` is the scan's noise in millimetres.
///
/// A stray floats over a surface that the scanner also saw, and its neighbours, if it has any, are at other
/// heights. Metal hides that surface, and its points agree. So outliers that lie close together at much the
/// same height are linked. Such a group is metal if its points are as dense as the scan's, and the surface's
/// own points keep further from them than chance would have it.
std::vector<OutlierPatch> find_outlier_patches(const SurfaceRecord& surface, double scatter);

/// The area of the smallest patch that has enough points to be told from strays, in square millimetres.
double smallest_patch_shown(const SurfaceRecord& surface);

}  // namespace cradle
