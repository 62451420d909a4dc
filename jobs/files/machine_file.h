#pragma once

#include <string>
#include <string_view>

#include "machines/machine.h"

namespace cradle {

/// Every key that a machine file may have, with its tables.
std::vector<std::string> machine_keys();

/// A built-in machine, the No. 116 unless the file names another, with the file's changes. Throws InputError
/// with the file, the line and the cause.
Machine read_machine(std::string_view bytes, const std::string& source_name);

/// The same for a revision's file, which holds a second machine where the gear is cut on another.
Machines read_machines(std::string_view bytes, const std::string& source_name);

/// A machine file that states everything, so that it reads back as this machine whatever the defaults become.
std::string machine_text(const Machine& machine);
std::string machines_text(const Machines& machines);

/// A machine file's text as it is, but for its [confirmed] table, which becomes that of `machine`.
std::string with_confirmed_table(const std::string& text, const Machine& machine);

}  // namespace cradle
