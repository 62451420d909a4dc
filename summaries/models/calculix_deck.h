#pragma once

// Writes a finite-element model of the teeth as input for CalculiX.

#include <string>

#include "blanks/rating/duty.h"
#include "flanks/strength/elements/tooth_model.h"

namespace cradle {

/// Writes a model's nodes, bricks, sets, surfaces and material. So that two models can share a
/// file, numbers start after `before` and names start with `prefix`.
std::string calculix_part(const ToothModel& model, const Material& material, const std::string& prefix = "",
                          int before = 0);

/// Writes a whole input file: the model held at its rim, with a step that presses evenly on the middle
/// tooth's `loaded` flank.
std::string calculix_deck(const ToothModel& model, const Material& material, Member member, Side loaded);

}  // namespace cradle
