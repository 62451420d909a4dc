#pragma once

#include <fmt/core.h>

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "summaries/render/render.h"

namespace cradle {

/// HTML markup. Text can get into it only through `html`, which escapes it, so no page can forget to escape.
struct Html {
  std::string markup;

  Html& operator+=(const Html& more) {
    markup += more.markup;
    return *this;
  }
  friend Html operator+(Html first, const Html& second) { return first += second; }
};

inline std::string html_part(const Html& part) { return part.markup; }
inline std::string html_part(std::string_view text) { return html_text(text); }
template <std::integral Integer>
std::string html_part(Integer number) {
  return std::to_string(number);
}

/// Fills the braces of a literal pattern. Every part but an Html is escaped.
template <std::size_t Size, typename... Parts>
Html html(const char (&pattern)[Size], const Parts&... parts) {
  return {fmt::format(fmt::runtime(pattern), html_part(parts)...)};
}

inline Html only_if(bool shown, const Html& markup) { return shown ? markup : Html(); }

}  // namespace cradle
