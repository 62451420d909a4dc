#pragma once

// The exceptions that reach a user. The class decides the exit code and the HTTP status, and the Diagnostic
// says what happened.

#include <exception>
#include <stdexcept>
#include <string>

#include "core/diagnostic.h"

namespace cradle {

/// `what()` is the diagnostic in the default wording, for logs and tests. A front end words it itself.
class Error : public std::runtime_error {
 public:
  explicit Error(const Diagnostic& diagnostic);
  /// `key` becomes the only key at fault, unless it is empty.
  Error(const Diagnostic& diagnostic, const std::string& key);

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  /// The value or table at fault, such as "design.offset", or an empty string.
  [[nodiscard]] std::string key() const { return diagnostic_.key(); }

 private:
  Diagnostic diagnostic_;
};

/// The diagnostic of an Error. Any other exception is reported in its own words.
Diagnostic diagnostic_of(const std::exception& error);

/// The input or the call is wrong (exit 2, HTTP 4xx). The message gives the cause and what to try.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The disk, the database or the network failed (exit 3, HTTP 5xx).
class SystemError : public Error {
 public:
  using Error::Error;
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

/// Throws the InputError that is being handled again, in the same class and with these units.
[[noreturn]] void rethrow_in_units(Units units);

/// Returns what `work` returns. An InputError that it throws is given these units, unless it has some.
/// Geometry reports lengths without knowing the job's units, so its callers add them this way.
template <typename Work>
auto with_job_units(Units units, const Work& work) {
  try {
    return work();
  } catch (const InputError&) {
    rethrow_in_units(units);
  }
}

}  // namespace cradle
