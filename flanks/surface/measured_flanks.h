#pragma once

#include <vector>

#include "flanks/surface/cut_member.h"
#include "flanks/surface/flank_deviation.h"
#include "flanks/surface/flank_offset.h"

namespace cradle {

/// A part that exists, and that its mate must run with: how it departs from what its settings cut.
using MeasuredFlanks = FlankOffset;

/// A few arcs, in millimetres, that change with any setting that shapes the member's flanks.
std::vector<double> shape_marks(const CutMember& member);

/// False if the job's settings or blank have changed since the part was measured.
bool counts_from(const MeasuredFlanks& measured, const CutMember& member, Length within = mm(kMicron));

FlankDeviation deviation_of(const CutMember& member, Side side, const FlankOffset& offset);

/// The member, meshing as measured. An offset that is not given leaves it as it is cut.
CutMember as_measured(CutMember member, const FlankOffset& offset);
/// The member with its grids and solids moved onto a target.
CutMember shaped_to(CutMember member, const FlankOffset& target);

/// How the flanks of `real`, with whatever was measured of them, depart from those of `cut`.
MeasuredFlanks measured_from(const CutMember& cut, const CutMember& real);

}  // namespace cradle
