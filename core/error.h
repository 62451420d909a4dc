#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace cradle {

enum class Units;

/// The input or the call is wrong (exit 2, HTTP 4xx). The message gives the cause and what to try.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, std::string key = {})
      : std::runtime_error(message), key_(std::move(key)) {}

  /// For a message with lengths in it, where the job's units are not at hand. It is in millimetres until
  /// `in_units` says otherwise.
  explicit InputError(const std::function<std::string(Units)>& wording, std::string key = {});

  [[nodiscard]] InputError in_units(Units units) const;

  /// The value or table at fault, such as "design.offset", or empty. Geometry knows nothing of files, so
  /// its caller turns the key into a line number or a form field.
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string key_;
  std::string in_inches_;
};

/// The disk, the database or the network failed (exit 3, HTTP 5xx).
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// There is no such job, revision, inspection, machine or user (HTTP 404).
class NotFound : public InputError {
 public:
  using InputError::InputError;
};

/// The call does not fit what is stored, often because someone else was first (HTTP 409).
class Conflict : public InputError {
 public:
  using InputError::InputError;
};

/// The call would undo something that the user may want to keep, so it stops and asks. The key names the
/// option or parameter that says yes.
class Question : public Conflict {
 public:
  using Conflict::Conflict;
};

/// The call was right, but the settings that it led to failed their verification (HTTP 422).
class NotVerified : public InputError {
 public:
  using InputError::InputError;
};

/// Stored bytes are not those that were written.
class Damaged : public SystemError {
 public:
  using SystemError::SystemError;
};

}  // namespace cradle
