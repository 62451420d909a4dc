#pragma once

#include "core/error.h"

namespace cradle {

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

/// Stored bytes are not those that were written.
class Damaged : public SystemError {
 public:
  using SystemError::SystemError;
};

}  // namespace cradle
