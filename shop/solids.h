#pragma once

#include <string>
#include <vector>

#include "scans/formats/mesh_file.h"
#include "shop/open_job.h"

namespace cradle {

/// The bytes of a closed solid of one member in its own frame, or of both in mesh.
std::string solid_file(Shop& shop, const OpenJob& open, const std::vector<Member>& members,
                       MeshFormat format);

/// What the 3D view of the pair draws. Throws InputError if the teeth do not touch.
Json pair_view(Shop& shop, const OpenJob& open);

}  // namespace cradle
