#pragma once

#include <string>

#include "scans/measurement/flank_errors.h"

namespace cradle {

/// What an error in turning the face cone does to a measurement that the face cone places.
struct PlaceDoubt {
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

  /// Whether a blank within twice or so of `blank_error` would account for most of what was measured.
  [[nodiscard]] bool may_explain_the_flanks() const;
};

PlaceDoubt place_doubt(const CutMember& member, const BySide<FlankErrors>& flanks);

/// The doubt in a sentence or two, with its numbers.
std::string place_doubt_text(const PlaceDoubt& doubt, Units units);

}  // namespace cradle
