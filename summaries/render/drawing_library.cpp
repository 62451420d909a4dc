#include "summaries/render/drawing_library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "core/error.h"

namespace cradle {

void* drawing_function(const char* name) {
  void* library = dlopen("libpangocairo-1.0.so.0", RTLD_NOW);
  void* function = library == nullptr ? nullptr : dlsym(library, name);
  if (function == nullptr) {
    throw SystemError(fmt::format(
        "A PDF needs Pango and Cairo ({}). Install libpangocairo-1.0-0, or print the HTML.", dlerror()));
  }
  return function;
}

}  // namespace cradle
