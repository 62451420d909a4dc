#include "jobs/source.h"

#include <fmt/core.h>

namespace cradle {

InputError Source::locate(const InputError& error) const {
  const std::string message = error.in_units(units).what();
  if (name.empty() || message.starts_with(name + ":")) return error.in_units(units);
  for (std::string key = error.key(); !key.empty();
       key.erase(key.find('.') == std::string::npos ? 0 : key.rfind('.'))) {
    if (lines.contains(key))
      return InputError(fmt::format("{}:{}: {}", name, lines.at(key), message), error.key());
  }
  return InputError(fmt::format("{}: {}", name, message), error.key());
}

}  // namespace cradle
