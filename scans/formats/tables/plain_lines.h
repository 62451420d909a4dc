#pragma once

#include <string_view>
#include <vector>

#include "core/vector.h"
#include "scans/formats/tables/point_list_layout.h"

namespace cradle {

/// Takes rows that are all plain numbers off `lines` in one pass, which is most of any large file. It stops
/// at the first line that needs the general reader, and always leaves the last few bytes to that reader.
void read_plain_lines(std::string_view& lines, const ListLayout& layout, std::vector<Vec3>& points);

}  // namespace cradle
