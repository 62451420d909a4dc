#pragma once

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
    /// A vertex's index, plus the number of vertices for each pitch by which it is turned on.
    std::array<std::uint32_t, 3> corners{};
    Surface surface = Surface::turned;
  };

  int teeth = 0;
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
};

/// `coarseness` widens the usual spacing. A body that does not fit the teeth gives way to the customary one.
/// Throws InputError if the blades leave no teeth.
PitchModel pitch_model(const CutMember& member, const Body& body, double coarseness = 1);

}  // namespace cradle
