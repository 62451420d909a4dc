#pragma once

#include <optional>

#include "flanks/surface/flank.h"

namespace cradle {

// The surface as it is really left: flank, fillet and undercut. A point's distance from it is the least,
// over the roll, of its distance from the rounded blade. This uses no meshing equation, so it also checks
// Flank.

struct SurfaceDistance {
  /// Positive within the metal, negative where the blade has passed.
  double distance = 0;
  /// Out of the metal, in the part frame.
  Vec3 normal;
  double roll = 0;
  /// The nearest part of the blade is its edge radius or its point, not its side.
  bool on_edge = false;
};

SurfaceDistance distance_from_cut(const Flank& flank, const Vec3& point);

/// The same from the blade as it stands at one roll.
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
  /// In the tooth face's v. Above -1 it lies within the working depth.
  double v = 0;
  /// The blade's edge cuts into the flank, instead of meeting it smoothly.
  bool undercut = false;
};

/// Empty where there is no flank at this u at all.
std::optional<FlankFoot> flank_foot(const Flank& flank, const ToothFace& face, double u);

/// The v below which the Toprem relieves the flank. Empty for a blade that has none.
std::optional<double> toprem_top(const Flank& flank, const ToothFace& face, double u);

}  // namespace cradle
