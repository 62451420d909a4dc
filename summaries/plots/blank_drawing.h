#pragma once

#include "blanks/blank.h"
#include "summaries/render/figure.h"

namespace cradle {

/// Draws the teeth of one member in axial section, to scale, with the crossing point and the turning sizes.
Figure blank_drawing(const Blank& blank, Member member, Units units);

}  // namespace cradle
