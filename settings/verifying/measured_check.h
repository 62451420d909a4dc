#pragma once

#include "settings/summary.h"

namespace cradle {

/// For a member that the job keeps as measured: whether that still counts from the flanks of `set`. Warns if
/// a new part, cut to the settings, would mesh otherwise.
Check check_measured(const GearSet& set, Member member, const MeasuredFlanks& measured,
                     std::vector<Warning>& warnings);

/// A mate is no better placed than the part that it was fitted to. Empty for one that lay on its mounting
/// face.
std::optional<Check> check_placed(Member member, const MeasuredFlanks& measured);

}  // namespace cradle
