#pragma once

// The checks of a job that fits a new member to a measured old one.

#include "settings/summary.h"

namespace cradle {

/// Checks that the measurement of a member which the job keeps still counts from the flanks of `set`. Warns
/// if a new part, cut to the settings, would mesh differently.
Check check_measured(const GearSet& set, Member member, const MeasuredFlanks& measured,
                     std::vector<Warning>& warnings);

/// Fails a job whose old part was not placed by its mounting face, since a mate is no better placed than the
/// part that it was fitted to. Empty for a part that was placed so.
std::optional<Check> check_placed(Member member, const MeasuredFlanks& measured);

}  // namespace cradle
