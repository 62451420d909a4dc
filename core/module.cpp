#include "core/module.h"

#include <dlfcn.h>

#include <filesystem>

#include "core/error.h"
#include "core/files.h"

namespace cradle {
namespace {

void* loaded_module(const std::string& file_name, const ModuleMessages& messages) {
  const std::filesystem::path folder = std::filesystem::path(real_path("/proc/self/exe")).parent_path();
  Diagnostic failure = messages.missing();
  for (const std::filesystem::path& path : {folder / file_name, folder / "../lib/cradle" / file_name}) {
    std::error_code unreadable;
    if (!std::filesystem::exists(path, unreadable)) continue;
    if (void* module = dlopen(path.c_str(), RTLD_NOW)) return module;
    failure = messages.not_loaded(dlerror());
  }
  throw SystemError(failure);
}

}  // namespace

void* module_function(const std::string& file_name, const char* function, const ModuleMessages& messages) {
  void* address = dlsym(loaded_module(file_name, messages), function);
  if (address == nullptr) throw SystemError(messages.of_other_release());
  return address;
}

}  // namespace cradle
