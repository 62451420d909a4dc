#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace cradle {

/// The input or the call is wrong (exit 2, HTTP 4xx). The message gives the cause and what to try.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, std::string key = {})
      : std::runtime_error(message), key_(std::move(key)) {}

  /// The value or table at fault, such as "design.offset", or empty. Geometry knows nothing of files, so
  /// its caller turns the key into a line number or a form field.
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string key_;
};

/// The disk, the database or the network failed (exit 3, HTTP 5xx).
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace cradle
