#pragma once

#include "settings/summary.h"

namespace cradle {

/// For a member that the job keeps as measured: whether that still counts from the flanks of `set`. Warns if
/// a new part, cut to the settings, would mesh otherwise.
Check check_measured(const GearSet& set, Member member, const MeasuredFlanks& measured,
                     std::vector<Warning>& warnings);

}  // namespace cradle
