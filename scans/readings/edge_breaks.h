#pragma once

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
    return (1 - v) * map.half_depth(u) < tip || (1 + u) * half_width < toe || (1 - u) * half_width < heel;
  }
};

/// The breaks that most teeth really have, as far as those that are `allowed`. `form` was fitted to the
/// samples that lie clear of the allowed ones, and they lie about it by `scatter`.
EdgeBreaks measure_edge_breaks(const FlankMap& map, const std::vector<FormSample>& samples,
                               const FlankForm& form, double scatter, const EdgeBreaks& allowed);

}  // namespace cradle
