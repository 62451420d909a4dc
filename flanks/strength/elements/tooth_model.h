#pragma once

// A finite element model of a few teeth, for export to another solver.

#include <array>
#include <vector>

#include "flanks/strength/elements/tooth_mesh.h"

namespace cradle {

/// A model with more elements is refused before it is built.
inline constexpr int kMostModelElements = 2'000'000;

/// `modelled_teeth` pitches of a ToothMesh as bricks of 20 nodes, for another solver. The middle tooth lies
/// between the slots at zero and at one pitch, in the part frame.
struct ToothModel {
  /// A brick lists the four corners at the toe's end and the four at the heel's, then the middles of those
  /// faces' edges, and then of the edges between. That is the order of CalculiX and Abaqus.
  using Brick = std::array<int, 20>;
  struct Face {
    int brick = 0;
    /// The face's number from 1 to 6, as CalculiX and Abaqus count.
    int number = 0;
  };
  struct Wall {
    std::vector<Face> flank;
    std::vector<int> fillet_nodes;
  };

  std::vector<Vec3> nodes;
  std::vector<Brick> bricks;
  /// The teeth are listed in the direction of growing angle.
  std::vector<BySide<Wall>> teeth;
  /// The nodes of the rim's underside and of its two cut faces.
  std::vector<int> held;
};

/// Builds a model with `along` elements from toe to heel.
ToothModel tooth_model(const CutMember& member, const SectionElements& counts, int along);

/// Builds a model with elements about `spacing` high on the flanks, and four times as long. Zero means a
/// quarter of the module. Throws InputError for too fine a spacing.
ToothModel tooth_model(const CutMember& member, Length spacing);

}  // namespace cradle
