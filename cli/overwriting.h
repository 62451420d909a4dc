#pragma once

#include "cli/command.h"

namespace cradle {

/// Throws InputError if a file that the command would write is one that it reads, the database, or another of
/// its outputs. It is called before every command, so that a mistyped name destroys no file.
void refuse_overwriting(const Arguments& arguments);

}  // namespace cradle
