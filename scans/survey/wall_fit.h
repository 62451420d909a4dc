#pragma once

#include "scans/survey/tooth_outline.h"
#include "scans/survey/traced_teeth.h"

namespace cradle {

/// Fits the walls to the points of every tooth within the outline and, with `moves_axis`, the axis to where
/// the teeth are alike. Returns the points' scatter about the walls, in millimetres.
double fit_walls(TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample,
                 bool moves_axis);

/// Whether both walls end on the outline's face cone all along the face, as they do only about the true axis.
bool walls_reach_tip(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample);

/// Whether the scan reaches the bottom of the slots, so that the outline's root is not just where it stops.
bool shows_root(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample);

}  // namespace cradle
