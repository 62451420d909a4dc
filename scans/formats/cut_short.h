#pragma once

#include <string>
#include <string_view>

namespace cradle {

// Touching a mapped file past an end that has since been cut off raises SIGBUS, from which no exception can
// be thrown. A program that maps files which others can write may choose to end with a message instead.

/// From now on, that fault prints the mapping's message to standard error and exits with this code.
void exit_when_scan_is_cut_short(int exit_code);

void watch_mapping(std::string_view bytes, const std::string& message);
void forget_mapping(std::string_view bytes);

}  // namespace cradle
