#pragma once

#include <string>
#include <vector>

#include "flanks/solids/spline_solid.h"

namespace cradle {

/// Returns a STEP file (AP214, in millimetres) that has each of these as a closed solid.
///
/// Open CASCADE writes it. That is a large library that few need, so it is linked only to cad/'s module,
/// which is built apart and loaded here. Throws SystemError, saying how to get it, where it is missing.
std::string step_file(const std::vector<SplineSolid>& solids);

}  // namespace cradle

/// The module's one function. It puts the file in `bytes`. If it fails, it puts the cause there and returns
/// false.
extern "C" bool cradle_write_step_1(const std::vector<cradle::SplineSolid>& solids, std::string& bytes);
