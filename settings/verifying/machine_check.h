#pragma once

#include "settings/summary.h"

namespace cradle {

/// Whether the work and every printed setting are within the shop's limits. An unconfirmed limit, and a
/// setting that falls between the marks of its dial, only add a warning.
Check check_machine(const Summary& summary, std::vector<std::string>& warnings);

}  // namespace cradle
