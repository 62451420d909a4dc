#include "jobs/toml/toml_depth.h"

#include <algorithm>
#include <vector>

namespace cradle {
namespace {

/// The place of the last character of the string that opens at `start`. A string that is left open ends with
/// its line, where the parser stops.
std::size_t last_of_string(std::string_view toml, std::size_t start) {
  const char quote = toml[start];
  const std::string_view three = quote == '"' ? R"(""")" : "'''";
  const bool multiline = toml.substr(start).starts_with(three);
  for (std::size_t at = start + (multiline ? 3 : 1); at < toml.size(); ++at) {
    if (quote == '"' && toml[at] == '\\') {
      ++at;
    } else if (multiline && toml.substr(at).starts_with(three)) {
      // Up to two more quotes belong to the text.
      return std::min({toml.find_first_not_of(quote, at), at + 5, toml.size()}) - 1;
    } else if (!multiline && (toml[at] == quote || toml[at] == '\n')) {
      return toml[at] == quote ? at : at - 1;
    }
  }
  return toml.size() - 1;
}

}  // namespace

std::size_t line_nested_too_deep(std::string_view toml) {
  std::vector<std::size_t> outer_depths;
  std::size_t depth = 0;
  std::size_t dots = 0;
  bool in_key = true;
  for (std::size_t at = 0; at < toml.size(); ++at) {
    const char letter = toml[at];
    if (letter == '"' || letter == '\'') at = last_of_string(toml, at);
    if (letter == '#') at = std::min(toml.find('\n', at), toml.size()) - 1;
    if (letter == '.' && in_key) ++dots;
    if (letter == '=') in_key = false;
    if (letter == '[' || letter == '{') {
      outer_depths.push_back(depth);
      depth += dots + 1;
    } else if ((letter == ']' || letter == '}') && !outer_depths.empty()) {
      depth = outer_depths.back();
      outer_depths.pop_back();
    }
    if (std::string_view("[{\n").find(letter) != std::string_view::npos || (letter == ',' && depth > 0)) {
      dots = 0;
      in_key = true;
    }
    if (depth + dots > kMostTomlDepth)
      return 1 + static_cast<std::size_t>(std::ranges::count(toml.substr(0, at), '\n'));
  }
  return 0;
}

}  // namespace cradle
