#include "jobs/source.h"

#include <fmt/core.h>

namespace cradle {

Diagnostic Source::locate(const Diagnostic& diagnostic) const {
  for (std::string key = diagnostic.key(); !name.empty() && !key.empty();
       key.erase(key.find('.') == std::string::npos ? 0 : key.rfind('.'))) {
    if (lines.contains(key)) return diagnostic.in(units).at(at_line(lines.at(key)));
  }
  return diagnostic.in(units).at(name);
}

InputError Source::locate(const InputError& error) const { return InputError(locate(error.diagnostic())); }

std::string Source::at_line(std::size_t line) const { return fmt::format("{}:{}", name, line); }

}  // namespace cradle
