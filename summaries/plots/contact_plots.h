#pragma once

// The figures of unloaded tooth contact.

#include <string>

#include "flanks/contact/contact.h"
#include "summaries/render/figure.h"

namespace cradle {

/// Draws the pattern on the gear's tooth, with the path of contact over it. The path is heavy while this pair
/// of teeth carries the gear, and has crosses where it runs on an edge. With `ellipses`, every fourth point
/// of the cycle has its contact ellipse.
Figure pattern_plot(std::string caption, const SideContact& contact, double height, bool ellipses);

/// Adds to a `pattern_plot` a cross where the pattern was seen and a ring where it is wanted.
Figure with_marks(Figure plot, FacePlace seen, FacePlace wanted);

/// Draws the motion curves of three teeth in a row. Extended flanks are dashed.
Figure motion_plot(Side pinion_side, const SideContact& contact, int pinion_teeth, double height);

/// Draws the pinion's and the gear's sliding ratio along the path of contact.
Figure sliding_plot(Side pinion_side, const SideContact& contact, double height);

/// Gives a caption such as "Drive pattern, on the gear's convex flank".
std::string pattern_caption(Side pinion_side);

}  // namespace cradle
