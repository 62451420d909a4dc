#pragma once

// Adds a member's roughing cut to a summary.

#include "settings/summary.h"

namespace cradle {

/// The member's roughing column, for a summary that has its finishing sheets. Empty, with a warning if the
/// column was expected, where no one cutter leaves stock on both flanks.
std::optional<Roughing> find_roughing(const Summary& summary, Member member, RoughingRequest request,
                                      std::vector<Warning>& warnings);

}  // namespace cradle
