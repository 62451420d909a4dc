#pragma once

// The ease-off of one side, as a figure and as a table.

#include "flanks/contact/ease_off.h"
#include "flanks/surface/cut_member.h"
#include "summaries/render/report.h"

namespace cradle {

/// Shows the gap at each node of the gear's tooth, over grey bands that darken toward the contact.
Figure ease_off_plot(const GearSet& set, Side pinion_side, const EaseOff& ease);

/// Lists the gaps for text and CSV, with the tip at the top.
Table ease_off_table(Side pinion_side, const EaseOff& ease);

}  // namespace cradle
