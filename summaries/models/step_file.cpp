#include "summaries/models/step_file.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>
#include <mutex>

#include "core/error.h"
#include "core/files.h"

namespace cradle {
namespace {

/// Beside the program in a build, and in its library folder once installed.
void* step_module() {
  const std::filesystem::path folder = std::filesystem::path(real_path("/proc/self/exe")).parent_path();
  std::string cause = "which is not installed";
  for (const std::filesystem::path& path :
       {folder / "cradle-step.so", folder / "../lib/cradle/cradle-step.so"}) {
    std::error_code unreadable;
    if (!std::filesystem::exists(path, unreadable)) continue;
    if (void* module = dlopen(path.c_str(), RTLD_NOW)) return module;
    cause = fmt::format("which cannot be loaded ({})", dlerror());
  }
  throw SystemError(fmt::format(
      "A STEP file needs Cradle's module for Open CASCADE, {}.\nIn a checkout, run tools/build-step. For an "
      "installed Cradle, install the package cradle-step, which tools/package writes. STL needs neither.",
      cause));
}

}  // namespace

std::string step_file(const std::vector<SplineSolid>& solids) {
  // Open CASCADE's writer keeps its state in globals.
  static std::mutex writing;
  const std::scoped_lock lock(writing);
  auto* const write =
      reinterpret_cast<decltype(cradle_write_step_1)*>(dlsym(step_module(), "cradle_write_step_1"));
  if (write == nullptr)
    throw SystemError("cradle-step.so is from another release of Cradle. Build or install it again.");
  std::string bytes;
  if (!write(solids, bytes)) throw InputError(fmt::format("No STEP file was written: {}. Try STL.", bytes));
  return bytes;
}

}  // namespace cradle
