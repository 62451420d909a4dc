#pragma once

#include "flanks/solids/solid.h"

namespace cradle {

/// Directed edges that do not occur exactly once, with their reverse exactly once.
int unpaired_edges(const Solid& solid);

/// Negative if the triangles face inward.
double enclosed_volume(const Solid& solid);

/// The largest distance of a flank or fillet point, over this many profiles, from the surface that rolling
/// the rounded blade leaves.
double farthest_from_cut(const CutMember& member, int profiles);

/// The edges of `first` that pierce a triangle of `second`.
int piercing_edges(const Solid& first, const Solid& second);

}  // namespace cradle
