#pragma once

#include "cli/command.h"

namespace cradle {

/// Throws InputError if a file that the command would write is one that it reads, the database, or another
/// of its outputs. Called before every command, so that a slip of the hand costs no file.
void refuse_overwriting(const Arguments& arguments);

}  // namespace cradle
