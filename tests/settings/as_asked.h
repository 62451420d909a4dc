#pragma once

// Helpers for the tests that calculate a summary.

#include <string>

#include "settings/summary.h"

namespace cradle {

Request example(const std::string& name);

/// A line for each check that failed.
std::string failures_of(const Summary& summary);

/// Checks the pinion's ease-off and root from its printed dials with the swept blade, which the fits never
/// use.
void expect_cuts_as_asked(const Summary& summary);

}  // namespace cradle
