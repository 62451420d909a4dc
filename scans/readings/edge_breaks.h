#pragma once

// Measures the chamfers and roundings along a flank's edges, so that they are not read as errors of form.

#include <vector>

#include "scans/alignment/flank_form.h"

namespace cradle {

/// How far a chamfer or a rounding reaches in from each edge of a flank, in millimetres of the side view.
struct EdgeBreaks {
  float tip = 0;
  float toe = 0;
  float heel = 0;

  [[nodiscard]] bool covers(const FlankMap& map, float u, float v) const {
    const auto half_width = static_cast<float>(map.member().face.half_width());
    return any_holds((1 - v) * map.half_depth(u) < tip, (1 + u) * half_width < toe,
                     (1 - u) * half_width < heel);
  }
};

/// Finds the breaks that most teeth really have, up to the sizes that are `allowed`. `form` was fitted to the
/// samples that lie clear of the allowed breaks, and `scatter` is their standard deviation about it.
EdgeBreaks measure_edge_breaks(const FlankMap& map, const std::vector<FormSample>& samples,
                               const FlankForm& form, double scatter, const EdgeBreaks& allowed);

}  // namespace cradle
