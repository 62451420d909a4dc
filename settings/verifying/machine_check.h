#pragma once

// Checks a job against its machines' limits.

#include "settings/summary.h"

namespace cradle {

/// Whether the work and every printed setting are within the shop's limits. An unconfirmed limit, and a
/// setting that falls between the marks of its dial, only add a warning. While the shop has not entered the
/// machine's capacity, the result is not known.
Check check_machine(const Summary& summary, std::vector<Warning>& warnings);

/// What is not known of whether a member's machine takes it.
struct Capacity {
  /// Says which limits the shop has not entered. Empty if it has entered all that matter.
  Diagnostic unknown;
  Diagnostics past_unconfirmed;
};
Capacity capacity_for(const Summary& summary, Member member);

}  // namespace cradle
