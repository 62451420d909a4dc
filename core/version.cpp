#include "core/version.h"

namespace cradle {

std::string_view program_version() { return CRADLE_VERSION; }

}  // namespace cradle
