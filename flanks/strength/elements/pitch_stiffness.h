#pragma once

#include <optional>

#include "blanks/rating/duty.h"
#include "flanks/strength/elements/node_stiffness.h"
#include "flanks/strength/elements/polynomials.h"
#include "flanks/strength/elements/tooth_mesh.h"

namespace cradle {

/// Each element runs the whole face, along which it is a polynomial through this many of Lobatto's points.
inline constexpr int kToothSections = 11;
/// A node's freedoms are its x on every section, then its y, and then its z.
inline constexpr int kNodeFreedoms = 3 * kToothSections;

const Quadrature& tooth_sections_rule();

/// Of a mesh on those sections. Empty if an element is turned inside out.
std::optional<NodeStiffness> pitch_stiffness(const ToothMesh& mesh, const Material& material);

}  // namespace cradle
