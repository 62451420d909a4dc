#pragma once

// The surface that the cut really leaves: flank, fillet and undercut. A point's signed distance from it is
// the least, over the roll, of its distance from the rounded blade. This uses no meshing equation, so it is
// also an independent check on Flank.

#include <optional>

#include "flanks/surface/flank.h"

namespace cradle {

struct SurfaceDistance {
  /// The distance is positive within the metal, and negative where the blade has passed.
  double distance = 0;
  /// The normal points out of the metal, and is in the part frame.
  Vec3 normal;
  double roll = 0;
  /// True if the nearest part of the blade is its edge radius or its point, not its side.
  bool on_edge = false;
};

SurfaceDistance distance_from_cut(const Flank& flank, const Vec3& point);

/// The point's distance from the blade as it stands at one roll.
SurfaceDistance distance_at_roll(const Flank& flank, const Vec3& point, double roll);

enum class Region { flank, fillet, undercut, toprem };

struct CutPoint {
  Vec3 position;
  Vec3 normal;
  double angle = 0;
  Region region = Region::flank;
};

/// The real surface at a place of the section. Empty below the root.
std::optional<CutPoint> cut_point(const Flank& flank, const ToothFace& face, Section section);

/// Where the true flank ends toward the root.
struct FlankFoot {
  /// The foot's v on the tooth face. Above -1 it lies within the working depth.
  double v = 0;
  /// True if the blade's edge cuts into the flank, instead of meeting it smoothly.
  bool undercut = false;
};

/// Finds the foot by bisection. Empty where there is no flank at this u at all.
std::optional<FlankFoot> flank_foot(const Flank& flank, const ToothFace& face, double u);

/// The v below which the Toprem relieves the flank. Empty for a blade that has none.
std::optional<double> toprem_top(const Flank& flank, const ToothFace& face, double u);

}  // namespace cradle
