#pragma once

// Sections through the teeth, for lofting a model in CAD.

#include <string>

#include "flanks/surface/cut_member.h"

namespace cradle {

inline constexpr int kMostToothSections = 201;

enum class SectionFormat { csv, dxf };

/// Writes one pitch of the teeth at `count` even steps from toe to heel, in the part frame and in
/// millimetres. Every curve has the same number of points in the same order, about `spacing` apart, as a loft
/// needs. A spacing of zero means a tenth of the module. Throws InputError for one under a thousandth of it.
std::string tooth_sections(const CutMember& member, Length normal_module, int count, Length spacing,
                           SectionFormat format);

}  // namespace cradle
