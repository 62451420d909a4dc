#pragma once

// The tolerances of a part, as a job file gives them.

#include <optional>

#include "core/units.h"

namespace cradle {

/// A tolerance that is wider than this was typed in the wrong unit.
inline constexpr Length kWidestTolerance = mm(10);

struct LengthRange {
  Length least;
  Length most;
};

/// The limits that a job gives for a member. What is empty takes Cradle's default, or is not judged.
struct Tolerances {
  /// The form tolerance holds at every node of the mean flank, either way.
  std::optional<Length> form;
  /// A positive error means that the teeth are too thick.
  std::optional<LengthRange> thickness;
  /// The grade of ISO 17485 sets whichever of the next three are left out.
  std::optional<int> grade;
  std::optional<Length> single_pitch;
  std::optional<Length> cumulative_pitch;
  /// Runout is measured square to the pitch cone.
  std::optional<Length> runout;
  /// The largest chamfer or rounding along the tip, the toe and the heel.
  std::optional<Length> edge_break;

  // The last four have no default. Positive means excess metal, or for the whole depth a deeper slot.
  std::optional<LengthRange> root;
  std::optional<LengthRange> fillet;
  std::optional<LengthRange> face_cone;
  std::optional<LengthRange> whole_depth;
};

}  // namespace cradle
