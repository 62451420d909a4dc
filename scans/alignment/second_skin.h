#pragma once

// Detects a scan that holds two surfaces, such as a part with its model, or two views that do not agree.

#include <optional>
#include <vector>

#include "scans/alignment/flank_form.h"

namespace cradle {

/// Two surfaces that lie over the same flanks.
struct SecondSkin {
  /// One of them has no scatter, as a model has none.
  bool one_is_exact = false;
  /// The RMS distance between the two.
  Length apart;
};

/// Empty if the samples show only one surface. `form` is the one smooth form that was fitted to a flank's
/// shuffled samples.
std::optional<SecondSkin> find_second_skin(const std::vector<FormSample>& samples, const FlankForm& form);

}  // namespace cradle
