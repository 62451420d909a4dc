#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "flanks/contact/assembly.h"
#include "flanks/solids/body.h"
#include "flanks/surface/tooth_profile.h"

namespace cradle {

/// A finer solid is refused before it is built.
inline constexpr std::size_t kMostSolidVertices = 50'000'000;

struct SolidOptions {
  /// Between neighbouring vertices, on every surface. Zero means a fifth of the mean normal module.
  Length spacing;
  Body body;
  /// For each tooth, a small extra turn of each flank about +z, in radians. Empty means none. The fillets,
  /// top land and ends follow. Tooth k lies between the slots at k and k + 1 pitches.
  std::vector<BySide<double>> flank_turns;
  /// Without triangles a solid is a cloud of points, in half the memory.
  bool with_triangles = true;
  /// Keeps the spacing only across the teeth, which curve most, and widens it along them and on the body.
  bool graded = false;
  /// However narrow a stretch of the profile is.
  ProfileSteps least_steps{1, 1, 1, 1};
};

/// A whole member in its part frame. Every vertex lies on the true surface.
struct Solid {
  std::vector<Vec3> vertices;
  /// Anticlockwise from outside. Each edge has exactly two.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /// The vertices come one pitch after another, with these surfaces. Any on the axis come last.
  std::vector<Surface> pitch_surfaces;
  int teeth = 0;
  /// With its defaults filled in.
  Body body;

  [[nodiscard]] int tooth_of(std::size_t vertex) const {
    return static_cast<int>(vertex / pitch_surfaces.size()) % teeth;
  }
  [[nodiscard]] Surface surface_of(std::size_t vertex) const {
    return vertex < pitch_surfaces.size() * static_cast<std::size_t>(teeth)
               ? pitch_surfaces[vertex % pitch_surfaces.size()]
               : Surface::turned;
  }
};

/// Builds one pitch and repeats it. Throws InputError for a body that does not fit the teeth, teeth that the
/// blades do not leave, or too fine a spacing.
Solid make_solid(const CutMember& member, const SolidOptions& options = {});

/// Moves a member's points from its part frame to their place in mesh, in the gear's frame. `pinion_phase` is
/// the contact's. At a `roll` of zero the pinion's tooth 0 stands in the gear's slot 0; the pinion is then
/// turned by `roll`, and the gear follows.
void place_in_mesh(std::vector<Vec3>& points, Member member, const Assembly& assembly, Angle pinion_phase,
                   Angle roll);

/// The spacing that gives about this many vertices, or the coarsest that is of any use.
Length spacing_for_vertices(const CutMember& member, const Body& body, std::size_t vertices);

}  // namespace cradle
