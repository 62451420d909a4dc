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

void rethrow_in_units(Units units) {
  try {
    throw;
  } catch (const Question& error) {
    throw Question(error.diagnostic().in(units));
  } catch (const Conflict& error) {
    throw Conflict(error.diagnostic().in(units));
  } catch (const NotFound& error) {
    throw NotFound(error.diagnostic().in(units));
  } catch (const NotVerified& error) {
    throw NotVerified(error.diagnostic().in(units));
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().in(units));
  }
}

}  // namespace cradle
