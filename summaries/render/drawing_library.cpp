#include "summaries/render/drawing_library.h"

#include <dlfcn.h>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text> kPdfLibrariesMissing{"pdf-libraries-missing", "A PDF needs Pango and Cairo ({}).",
                                         "Install libpangocairo-1.0-0, or print the HTML."};

}  // namespace

void* drawing_function(const char* name) {
  void* library = dlopen("libpangocairo-1.0.so.0", RTLD_NOW);
  void* function = library == nullptr ? nullptr : dlsym(library, name);
  if (function == nullptr) throw SystemError(kPdfLibrariesMissing(dlerror()));
  return function;
}

}  // namespace cradle
