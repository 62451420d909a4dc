#pragma once

// Applies a measured part's deviations, or a target's, to a member as cut.

#include <vector>

#include "flanks/surface/cut_member.h"
#include "flanks/surface/flank_deviation.h"
#include "flanks/surface/flank_offset.h"

namespace cradle {

/// How an existing part, which its mate must run with, departs from what its settings cut.
using MeasuredFlanks = FlankOffset;

/// A fingerprint of the member's flanks: a few arc lengths, in millimetres, that change with any setting that
/// shapes them.
std::vector<double> shape_marks(const CutMember& member);

/// False if the job's settings or blank have changed since the part was measured.
bool counts_from(const MeasuredFlanks& measured, const CutMember& member, Length within = mm(kMicron));

/// Fits a smooth deviation to one flank of an offset, which takes half of the offset's thickness.
FlankDeviation deviation_of(const CutMember& member, Side side, const FlankOffset& offset);

/// Returns the member so that it meshes as the measured part does. An offset that is not given leaves it as
/// it is cut.
CutMember as_measured(CutMember member, const FlankOffset& offset);
/// Returns the member so that its grids and solids show this target.
CutMember shaped_to(CutMember member, const FlankOffset& target);

/// How the flanks of `real`, with whatever was measured of them, depart from those of `cut`.
MeasuredFlanks measured_from(const CutMember& cut, const CutMember& real);

}  // namespace cradle
