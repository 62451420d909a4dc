#pragma once

// The colours that show deviations, and the export of a scan as a cloud of coloured points.

#include <span>

#include "scans/formats/mesh_file.h"
#include "scans/measurement/comparison.h"

namespace cradle {

/// Blends between colours that are given as red, green and blue, and returns 0xRRGGBB. `along` runs from 0 to
/// the index of the last colour.
unsigned colour_along(std::span<const Vec3> stops, double along);

/// The colour of a deviation that is this share of the scale: blue for too little metal, through near
/// white, to red for too much. It is returned as 0xRRGGBB.
unsigned deviation_colour(double share);

/// The least round number of micrometres that is no less than `length`.
Length round_scale(Length length);

/// The round number of micrometres at which a flank map's colours end: at least the tolerance.
Length colour_scale(const Comparison& comparison);

/// The deviation of a point on a flank from the target, in millimetres, with the mean flank turned until its
/// centre reads zero.
double flank_deviation_at(const FlankMap& map, const Comparison& comparison, const ToothPlace& place,
                          const FlankHit& hit);

/// Writes every point of the scan, in the part frame, as a binary PLY for CloudCompare or ZEISS INSPECT.
/// Each has a colour, its deviation in millimetres, and its tooth from 1. A point on no flank is grey, with
/// a deviation that is not a number and tooth 0.
void write_deviation_cloud(const Scan& scan, const FlankMap& map, const Comparison& comparison,
                           const ByteSink& sink, const Progress& progress = {});

}  // namespace cradle
