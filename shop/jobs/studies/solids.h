#pragma once

// A job's members as solid models, and as the 3D view draws them.

#include <string>
#include <vector>

#include "shop/opening/open_job.h"
#include "workflows/job_solid.h"

namespace cradle {

/// Moves the summary's grids and solids onto the target of a part at this stage. Returns a sentence for each
/// of these members whose target is not the design.
Diagnostics shape_to_targets(Summary& summary, const std::vector<Member>& members, Stage stage = Stage::hard);

enum class SolidFormat { stl, ply, step, inp };
/// The file endings of each SolidFormat, in the same order. A bar separates endings that mean the same.
inline const std::vector<std::string_view> kSolidEndings{"stl", "ply", "step|stp", "inp"};

/// Hands `write` the bytes of a closed solid or, for `inp`, of a few teeth in finite elements.
void write_solid(const Job& job, const Summary& summary, const SolidRequest& request, SolidFormat format,
                 const std::function<void(std::string_view)>& write);

/// Returns the file of one member in its own frame, or of both members in mesh.
std::string solid_file(Shop& shop, const OpenJob& open, const std::vector<Member>& members,
                       SolidFormat format);

/// What the 3D view of the pair draws. Throws InputError if the teeth do not touch.
Json pair_view(Shop& shop, const OpenJob& open);

}  // namespace cradle
