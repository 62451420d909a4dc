#pragma once

#include <map>
#include <string>

#include "core/error.h"

namespace cradle {

/// Where each key of a file stands, so that an error found long after reading can name its line.
struct Source {
  std::string name;
  std::map<std::string, unsigned> lines;
  /// The text of each value as it was typed, for warnings about how it was meant. A list is written as a
  /// form's field holds it.
  std::map<std::string, std::string> typed;
  Units units = Units::mm;

  /// A line of the file as a diagnostic's place: "axle.toml:31".
  [[nodiscard]] std::string at_line(std::size_t line) const;

  /// Gives the diagnostic the file's units and its place, unless it has them. The place is the line of its
  /// key, or else the line of the nearest table above that key, or else the file alone.
  [[nodiscard]] Diagnostic locate(const Diagnostic& diagnostic) const;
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
