#pragma once

// Touching a mapped file past an end that has since been cut off raises SIGBUS, from which no exception can
// be thrown. A program that maps files which others can write may choose to end with a message instead.

#include <string_view>

#include "core/diagnostic.h"

namespace cradle {

/// From now on, such a fault prints the mapping's diagnostic to standard error and exits with this code.
void exit_when_scan_is_cut_short(int exit_code);

/// `fault` is what is printed if these mapped bytes are cut off.
void watch_mapping(std::string_view bytes, const Diagnostic& fault);
void forget_mapping(std::string_view bytes);

}  // namespace cradle
