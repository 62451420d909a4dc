#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/error.h"

namespace cradle {

using ValueReader = std::function<double(const std::string&)>;

inline std::optional<double> value_or_refusal(const ValueReader& read, const std::string& text) {
  try {
    return read(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// `text` with one digit changed, such that it reads the same. Empty if every digit matters, and for text
/// that is refused, is zero, or may hold more than a double can.
inline std::optional<std::string> with_idle_digit_changed(const ValueReader& read, const std::string& text) {
  const std::optional<double> value = value_or_refusal(read, text);
  int digits = 0;
  for (const char letter : text) digits += letter >= '0' && letter <= '9' ? 1 : 0;
  const bool has_exponent = text.find("e-") != std::string::npos || text.find("E-") != std::string::npos ||
                            text.find("0e") != std::string::npos || text.find("0E") != std::string::npos;
  if (value.value_or(0) == 0 || digits > 11 || has_exponent) return std::nullopt;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] < '0' || text[i] > '9') continue;
    std::string changed = text;
    changed[i] = text[i] == '9' ? '8' : static_cast<char>(text[i] + 1);
    if (value_or_refusal(read, changed) == value) return changed;
  }
  return std::nullopt;
}

}  // namespace cradle
