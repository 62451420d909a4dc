#pragma once

#include <array>
#include <vector>

#include "flanks/strength/elements/tooth_mesh.h"

namespace cradle {

/// A model with more elements is refused before it is built.
inline constexpr int kMostModelElements = 2'000'000;

/// `modelled_teeth` pitches of a ToothMesh as bricks of 20 nodes, for another solver. The middle tooth lies
/// between the slots at zero and at one pitch, in the part frame.
struct ToothModel {
  /// The four corners at the toe's end and the four at the heel's, then the middles of those faces' edges,
  /// and then of the edges between. That is the order of CalculiX and Abaqus.
  using Brick = std::array<int, 20>;
  struct Face {
    int brick = 0;
    /// From 1 to 6, as those programs count.
    int number = 0;
  };
  struct Wall {
    std::vector<Face> flank;
    std::vector<int> fillet_nodes;
  };

  std::vector<Vec3> nodes;
  std::vector<Brick> bricks;
  /// The way of growing angle.
  std::vector<BySide<Wall>> teeth;
  /// The nodes of the rim's underside and of its two cut faces.
  std::vector<int> held;
};

/// With `along` elements from toe to heel.
ToothModel tooth_model(const CutMember& member, const SectionElements& counts, int along);

/// With elements about `spacing` high on the flanks, and four times as long. Zero means a quarter of the
/// module. Throws InputError for too fine a spacing.
ToothModel tooth_model(const CutMember& member, Length spacing);

}  // namespace cradle
