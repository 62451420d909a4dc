#pragma once

// Refines the traced walls of a slot against the scan's points, and checks that the scan covers the whole
// tooth.

#include "scans/survey/tooth_outline.h"
#include "scans/survey/traced_teeth.h"

namespace cradle {

/// Fits the walls to the points of every tooth within the outline and, with `moves_axis`, the axis to where
/// the teeth are alike. Returns the points' scatter about the walls, in millimetres.
double fit_walls(TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample,
                 bool moves_axis);

/// Whether both walls end on the outline's face cone all along the face, as they do only about the true axis.
bool walls_reach_tip(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample);

enum class Land { root, top };

/// Whether the scan reaches that land, so that the outline's root or tip is not just where the scan stops.
bool shows_land(const TracedTeeth& traced, const ToothOutline& outline, std::span<const Vec3> sample,
                Land land);

}  // namespace cradle
