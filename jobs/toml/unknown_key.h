#pragma once

#include <string>
#include <vector>

namespace cradle {

/// What to say of a key that is not among the `known` ones. It suggests another key only for the same
/// quantity: one that is misspelt, that lacks a word, or that belongs under another table.
std::string unknown_key_advice(const std::string& key, const std::vector<std::string>& known);

}  // namespace cradle
