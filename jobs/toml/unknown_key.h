#pragma once

#include <string>
#include <vector>

#include "core/diagnostic.h"

namespace cradle {

/// The error for a key that is not among the `known` ones. It suggests another key only for the same
/// quantity: one that is misspelt, that lacks a word, or that belongs under another table.
Diagnostic unknown_key(const std::string& key, const std::vector<std::string>& known);

}  // namespace cradle
