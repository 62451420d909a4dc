#pragma once

#include <string>

#include "flanks/contact/contact.h"
#include "summaries/render/figure.h"

namespace cradle {

/// The pattern on the gear's tooth with the path over it, heavy while this pair of teeth carries the gear and
/// crossed where it runs on an edge. With `ellipses`, every fourth point of the cycle has its contact
/// ellipse.
Figure pattern_plot(std::string caption, const SideContact& contact, double height, bool ellipses);

/// A `pattern_plot` with a cross where the pattern was seen and a ring where it is wanted.
Figure with_marks(Figure plot, FacePlace seen, FacePlace wanted);

/// The motion curves of three teeth in a row. Extended flanks are dashed.
Figure motion_plot(Side pinion_side, const SideContact& contact, int pinion_teeth, double height);

/// Both sliding ratios along the path.
Figure sliding_plot(Side pinion_side, const SideContact& contact, double height);

/// "Drive pattern, on the gear's convex flank".
std::string pattern_caption(Side pinion_side);

}  // namespace cradle
