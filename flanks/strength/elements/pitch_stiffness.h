#pragma once

// Assembles the linear elastic stiffness matrix of one pitch of a member.

#include <optional>

#include "blanks/rating/duty.h"
#include "flanks/strength/elements/node_stiffness.h"
#include "flanks/strength/elements/polynomials.h"
#include "flanks/strength/elements/tooth_mesh.h"

namespace cradle {

/// Each element runs the whole face, along which it is a spectral element: a polynomial through this many
/// Gauss-Lobatto points.
inline constexpr int kToothSections = 11;
/// A node's freedoms are its x on every section, then its y, and then its z.
inline constexpr int kNodeFreedoms = 3 * kToothSections;

/// The Gauss-Lobatto rule whose points are the u of those sections.
const Quadrature& tooth_sections_rule();

/// The stiffness of a mesh that was made on the sections of `tooth_sections_rule`. Empty if an element is
/// turned inside out.
std::optional<NodeStiffness> pitch_stiffness(const ToothMesh& mesh, const Material& material);

}  // namespace cradle
