#pragma once

#include <string>
#include <string_view>

#include "machines/machine.h"

namespace cradle {

/// The built-in No. 116 with the file's changes. Throws InputError with the file, the line and the cause.
Machine read_machine(std::string_view bytes, const std::string& source_name);

/// A machine file that states everything, so that it reads back as this machine whatever the defaults become.
std::string machine_text(const Machine& machine);

}  // namespace cradle
