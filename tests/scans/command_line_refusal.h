#pragma once

#include <functional>
#include <string>

#include "core/error.h"
#include "shop/wording.h"

namespace cradle {

/// The InputError that `action` throws as the command line words it, or "no error".
inline std::string command_line_refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.diagnostic().worded(wording_for(FrontEnd::command_line));
  }
  return "no error";
}

}  // namespace cradle
