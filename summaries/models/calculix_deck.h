#pragma once

#include <string>

#include "blanks/rating/duty.h"
#include "flanks/strength/elements/tooth_model.h"

namespace cradle {

/// A model's nodes, bricks, sets, surfaces and material in CalculiX's input format. So that two can share a
/// file, numbers start after `before` and names start with `prefix`.
std::string calculix_part(const ToothModel& model, const Material& material, const std::string& prefix = "",
                          int before = 0);

/// That, held at its rim, with a step that presses evenly on the middle tooth's `loaded` flank.
std::string calculix_deck(const ToothModel& model, const Material& material, Member member, Side loaded);

}  // namespace cradle
