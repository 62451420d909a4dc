#pragma once

// The systematic errors that a simulated scanner may be given.

#include "scans/formats/mesh_file.h"
#include "scans/random.h"

namespace cradle {

/// What a real scanner does to a surface, beyond its noise.
struct ScannerEffects {
  /// The mean thickness of a matting spray. It varies by about half of that, over a few teeth.
  Length spray;
  /// The standard deviation of the blur that rounds edges.
  Length smoothing;
  /// How far one half of the scan is out of place against the other, in a direction chosen at random.
  Length view_step;
  /// The error of scale is a share: 0.0002 is 200 parts in a million too large.
  double scale_error = 0;

  [[nodiscard]] bool need_triangles() const { return spray > mm(0) || smoothing > mm(0); }
};

/// Applies the effects to a closed mesh in the part frame. The seam between the views passes through
/// `middle`.
void add_scanner_effects(const ScannerEffects& effects, const Vec3& middle, double module, Random& random,
                         Mesh& mesh);

}  // namespace cradle
