#pragma once

#include <map>
#include <string>

#include "core/error.h"

namespace cradle {

/// Where each key of a file stands, so that an error found long after reading can name its line.
struct Source {
  std::string name;
  std::map<std::string, unsigned> lines;
  /// The text of each value, for a doubt about how it was meant. A list is as a form's field holds it.
  std::map<std::string, std::string> typed;
  Units units = Units::mm;

  /// The error in the file's units, with "file:line: " before it: the line of its key, or else of the nearest
  /// table above that.
  [[nodiscard]] InputError locate(const InputError& error) const;

  /// Runs `action`, and locates any InputError that it throws.
  template <typename Action>
  auto locating(Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      throw locate(error);
    }
  }
};

}  // namespace cradle
