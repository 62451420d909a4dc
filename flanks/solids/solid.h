#pragma once

// A whole member as a closed triangle mesh or a cloud of points, for export and for simulated scans.

#include <array>
#include <cstdint>
#include <vector>

#include "flanks/contact/assembly.h"
#include "flanks/solids/body.h"
#include "flanks/surface/tooth_profile.h"

namespace cradle {

/// A solid with more vertices is refused before it is built.
inline constexpr std::size_t kMostSolidVertices = 50'000'000;

struct SolidOptions {
  /// The distance between neighbouring vertices, on every surface. Zero means a fifth of the mean normal
  /// module.
  Length spacing;
  Body body;
  /// For each tooth, a small extra turn of each flank about +z, in radians. Empty means none. The fillets,
  /// top land and ends follow. Tooth k lies between the slots at k and k + 1 pitches.
  std::vector<BySide<double>> flank_turns;
  /// Without triangles a solid is a cloud of points, in half the memory.
  bool with_triangles = true;
  /// If true, the spacing is kept only across the teeth, where they curve most, and is doubled along them and
  /// on the body.
  bool graded = false;
  /// Each stretch of the profile has at least this many steps, however narrow it is.
  ProfileSteps least_steps{1, 1, 1, 1};
};

/// A whole member in its part frame. Every vertex lies on the true surface.
struct Solid {
  std::vector<Vec3> vertices;
  /// The corners run anticlockwise as seen from outside. Each edge belongs to exactly two triangles.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /// The surface of each vertex of one pitch. The vertices come one pitch after another, and any on the axis
  /// come last.
  std::vector<Surface> pitch_surfaces;
  int teeth = 0;
  /// The body that was built, with its defaults filled in.
  Body body;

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
