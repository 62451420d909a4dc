#pragma once

// Turns the place where a setter marked a pattern into a change of the ease-off.

#include "flanks/surface/flank_deviation.h"
#include "settings/correcting/printed_mesh.h"

namespace cradle {

/// The design's flank, tilted until its calculated pattern has its center where a setter marked one.
struct MarkedPattern {
  EaseOffTerms tilt{};
  /// Where the pattern's center came to. A pattern has a size, so its center cannot come right up to an edge.
  FacePlace reached;
};

/// Finds the tilt by Gauss-Newton steps with Tikhonov regularisation. It follows the pattern of the whole
/// contact analysis, so a mark near an edge, where the pattern is cut off, stands for a longer move than one
/// near the middle. Throws InputError if the teeth do not touch.
MarkedPattern tilt_to_mark(const Summary& summary, const PrintedMesh& mesh, Side side, FacePlace mark);

/// The sum of several changes of one flank, at the nodes that all of them have.
FlankDeviation deviation_of(const CutMember& pinion, const std::vector<FlankChange>& changes);

}  // namespace cradle
