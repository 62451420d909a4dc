#pragma once

// A compact mesh of a member for display.

#include "flanks/solids/solid.h"

namespace cradle {

/// One pitch of a member's solid, for a viewer to repeat. It is the pitch of the tooth that an inspection
/// numbers 1, and the tooth after it lies one pitch on about +z.
struct PitchModel {
  struct Vertex {
    Vec3 position;
    FacePlace place;
    Surface surface = Surface::turned;
  };
  struct Triangle {
    /// Each corner is a vertex's index, plus the number of vertices for every pitch by which that vertex is
    /// turned.
    std::array<std::uint32_t, 3> corners{};
    Surface surface = Surface::turned;
  };

  int teeth = 0;
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
};

/// `coarseness` widens the usual spacing. A body that does not fit the teeth is replaced by the customary
/// one. Throws InputError if the blades leave no teeth.
PitchModel pitch_model(const CutMember& member, const Body& body, double coarseness = 1);

}  // namespace cradle
