#pragma once

// Where a scan shows no mounting face, the face cone places the part along its axis. An error in turning the
// blank then reads as an error of the teeth, and this file says by how much.

#include <optional>

#include "core/diagnostic.h"
#include "scans/measurement/depths.h"
#include "scans/measurement/flank_errors.h"

namespace cradle {

/// What an error in turning the face cone does to a measurement that the face cone places.
struct PlaceUncertainty {
  /// The error is on the outside diameter. For a flat member it is instead in the height of the top lands
  /// above the back.
  bool on_diameter = true;
  /// A usual error of the blank. It shifts the part along its axis, and so changes the readings, by the next
  /// four amounts.
  Length blank_error;
  Length shift;
  Length worst_node;
  Length rms;
  Length thickness;

  /// The blank's error that best explains the measured flanks, which is positive for a blank that is too
  /// large. Then come the flanks' RMS as measured, and their RMS with that error taken out.
  Length likeliest_error;
  Length measured_rms;
  Length rms_without;
  /// The share of the measured flanks, thickness and root that an error of the blank could have made, and the
  /// size of that error. A correction leaves these alone.
  FlankOffset of_blank;
  Length root_of_blank;
  Length error_set_aside;

  /// Whether an error of the blank within four times `blank_error` would account for most of what was
  /// measured.
  [[nodiscard]] bool may_explain_the_flanks() const;
};

/// `thickness` is the measured error of thickness. It is given only for a member whose cutter sets its
/// thickness.
PlaceUncertainty place_uncertainty(const CutMember& member, const BySide<FlankErrors>& flanks,
                                   const Depths& depths, const std::optional<Length>& thickness);

/// Says how much an error of the blank would change the readings, and whether it may explain them.
Diagnostic effect_of_blank_error(const PlaceUncertainty& uncertainty);

}  // namespace cradle
