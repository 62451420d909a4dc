#pragma once

// What differs between the front ends when they word a diagnostic. Nothing below shop/ names a command, an
// option or a page, so a remedy that needs one is worded here, once for each front end.

#include <span>
#include <string_view>

#include "core/diagnostic.h"

namespace cradle {

/// The API answers in the command line's words.
enum class FrontEnd { command_line, pages };

/// These patterns take the place of the remedy of the message that has this code. An empty one says
/// nothing. They are also applied to stored diagnostics, so a message whose arguments change needs a new
/// code.
struct FrontEndRemedy {
  std::string_view code;
  std::string_view command_line;
  std::string_view pages;
};

std::span<const FrontEndRemedy> front_end_remedies();

Wording wording_for(FrontEnd front_end, Units units = Units::mm, FineUnit fine_unit = FineUnit::micrometres);

}  // namespace cradle
