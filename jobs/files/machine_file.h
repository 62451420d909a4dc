#pragma once

// Reads and writes machine files.

#include <string>
#include <string_view>

#include "machines/machine.h"

namespace cradle {

/// Every key that a machine file may have, with its tables.
std::vector<std::string> machine_keys();

/// Reads a machine file, which lists changes to a built-in machine: the No. 116, unless it names another.
/// Throws InputError with the file, the line and the cause.
Machine read_machine(std::string_view bytes, const std::string& source_name);

/// Reads a revision's machine file, which holds a second machine if the gear is cut on another.
Machines read_machines(std::string_view bytes, const std::string& source_name);

/// A machine file that states everything, so that it reads back as this machine whatever the defaults become.
std::string machine_text(const Machine& machine);
std::string machines_text(const Machines& machines);

/// Replaces the [confirmed] table in a machine file's text with that of `machine`, and keeps the rest.
std::string with_confirmed_table(const std::string& text, const Machine& machine);

}  // namespace cradle
