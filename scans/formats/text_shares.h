#pragma once

#include <string_view>
#include <vector>

#include "scans/formats/file_bytes.h"

namespace cradle {

/// Cuts the text from byte `from` on into stretches of whole lines, for threads to share out. Throws
/// InputError if a cut falls in a line that is too long.
std::vector<std::string_view> shares_of_lines(const FileBytes& text, std::size_t from);

}  // namespace cradle
