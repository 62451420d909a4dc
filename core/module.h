#pragma once

// Loads Cradle's own modules. A module holds the code that needs a heavy library, so that the commands that
// do not use the library start without it.

#include <string>

#include "core/diagnostic.h"

namespace cradle {

/// What the user is told when a module cannot be used.
struct ModuleMessages {
  const Message<>& missing;
  /// The argument is the dynamic loader's reason.
  const Message<Text>& not_loaded;
  const Message<>& of_other_release;
};

/// Loads the module with this file name, and returns the address of its function. The module stays loaded.
/// It lies beside the program in a build, and in ../lib/cradle once installed. Throws SystemError.
void* module_function(const std::string& file_name, const char* function, const ModuleMessages& messages);

}  // namespace cradle
