#pragma once

#include <string>

namespace cradle {

/// A message that names a command or an option, naming a page or a field instead. Stored sheets have such
/// sentences too, so this is done as they are shown.
std::string in_page_words(std::string text);

/// The same, with fields in place of a file's keys. Not for the faults of a file that the user has before
/// him.
std::string in_form_words(std::string text);

}  // namespace cradle
