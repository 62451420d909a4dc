#include "service/http/library.h"

#include "core/module.h"

namespace cradle {
namespace {

constexpr const char* kHowToGetHttpModule =
    "Build or install Cradle again. The module belongs beside the program, or in ../lib/cradle from its "
    "folder.";
const Message<> kHttpModuleMissing{
    "http-module-missing", "The service needs Cradle's module cradle-http.so, which is not installed.",
    kHowToGetHttpModule};
const Message<Text> kHttpModuleNotLoaded{
    "http-module-not-loaded",
    "The service needs Cradle's module cradle-http.so, which cannot be loaded ({}).", kHowToGetHttpModule};
const Message<> kHttpModuleOfOtherRelease{"http-module-of-other-release",
                                          "cradle-http.so is from another release of Cradle.",
                                          "Build or install it again."};

}  // namespace

const HttpLibrary& http_library() {
  static auto* const library = reinterpret_cast<decltype(cradle_http_library_1)*>(
      module_function("cradle-http.so", "cradle_http_library_1",
                      {kHttpModuleMissing, kHttpModuleNotLoaded, kHttpModuleOfOtherRelease}));
  return *library();
}

}  // namespace cradle
