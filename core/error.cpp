#include "core/error.h"

#include <new>

namespace cradle {
namespace {

const Message<> kOutOfMemory{"out-of-memory", "There is not enough memory."};
const Message<Text> kUnexpectedFailure{"unexpected-failure", "{}"};

}  // namespace

Error::Error(const Diagnostic& diagnostic)
    : std::runtime_error(diagnostic.worded_in_lines()), diagnostic_(diagnostic) {}

Error::Error(const Diagnostic& diagnostic, const std::string& key)
    : Error(key.empty() ? diagnostic : diagnostic.about(key)) {}

Diagnostic diagnostic_of(const std::exception& error) {
  if (const auto* own = dynamic_cast<const Error*>(&error)) return own->diagnostic();
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return kOutOfMemory();
  return kUnexpectedFailure(error.what());
}

}  // namespace cradle
