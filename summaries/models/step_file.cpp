#include "summaries/models/step_file.h"

#include <mutex>

#include "core/error.h"
#include "core/module.h"

namespace cradle {
namespace {

constexpr const char* kHowToGetStepModule =
    "In a checkout, run tools/build-step. For an installed Cradle, install the package cradle-step, which "
    "tools/package writes. STL needs neither.";
const Message<> kStepModuleMissing{
    "step-module-missing", "A STEP file needs Cradle's module for Open CASCADE, which is not installed.",
    kHowToGetStepModule};
const Message<Text> kStepModuleNotLoaded{
    "step-module-not-loaded",
    "A STEP file needs Cradle's module for Open CASCADE, which cannot be loaded ({}).", kHowToGetStepModule};
const Message<> kStepModuleOfOtherRelease{"step-module-of-other-release",
                                          "cradle-step.so is from another release of Cradle.",
                                          "Build or install it again."};
const Message<Text> kStepFileNotWritten{"step-file-not-written", "No STEP file was written: {}.", "Try STL."};

}  // namespace

std::string step_file(const std::vector<SplineSolid>& solids) {
  // Open CASCADE's writer keeps its state in globals.
  static std::mutex writing;
  const std::scoped_lock lock(writing);
  auto* const write = reinterpret_cast<decltype(cradle_write_step_1)*>(
      module_function("cradle-step.so", "cradle_write_step_1",
                      {kStepModuleMissing, kStepModuleNotLoaded, kStepModuleOfOtherRelease}));
  std::string bytes;
  if (!write(solids, bytes)) throw InputError(kStepFileNotWritten(bytes));
  return bytes;
}

}  // namespace cradle
