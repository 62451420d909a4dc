#pragma once

#include <string_view>
#include <vector>

#include "scans/formats/file_bytes.h"

namespace cradle {

/// The text from byte `from` on, in stretches of whole lines with their ends, for threads to share out.
/// Throws InputError for a line that has no end in sight.
std::vector<std::string_view> shares_of_lines(const FileBytes& text, std::size_t from);

}  // namespace cradle
