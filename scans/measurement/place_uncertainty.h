#pragma once

#include <string>

#include "scans/measurement/depths.h"
#include "scans/measurement/flank_errors.h"

namespace cradle {

/// What an error in turning the face cone does to a measurement that the face cone places.
struct PlaceUncertainty {
  /// On the outside diameter or, for a flat member, in the height of the top lands above its back.
  bool on_diameter = true;
  /// The error that the next four are for.
  Length blank_error;
  Length shift;
  Length worst_node;
  Length rms;
  Length thickness;

  /// The blank's error that best explains the measured flanks, plus for too large; and their RMS as
  /// measured and without it.
  Length likeliest_error;
  Length measured_rms;
  Length rms_without;
  /// As much of the measured flanks, thickness and root as an error of the blank could have made, and that
  /// error. A correction leaves these alone.
  FlankOffset of_blank;
  Length root_of_blank;
  Length error_set_aside;

  /// Whether a blank within twice or so of `blank_error` would account for most of what was measured.
  [[nodiscard]] bool may_explain_the_flanks() const;
};

/// `thickness` is the error of a member whose cutter gives its thickness.
PlaceUncertainty place_uncertainty(const CutMember& member, const BySide<FlankErrors>& flanks,
                                   const Depths& depths, const std::optional<Length>& thickness);

/// The doubt in a sentence or two, with its numbers.
std::string place_uncertainty_text(const PlaceUncertainty& doubt, Units units);

}  // namespace cradle
