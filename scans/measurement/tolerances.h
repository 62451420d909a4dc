#pragma once

#include <optional>

#include "core/units.h"

namespace cradle {

/// A wider one was typed in the wrong unit.
inline constexpr Length kWidestTolerance = mm(10);

struct LengthRange {
  Length least;
  Length most;
};

/// The limits that a job gives for a member. What is empty takes Cradle's default, or is not judged.
struct Tolerances {
  /// At every node of the mean flank, either way.
  std::optional<Length> form;
  /// Plus is too thick.
  std::optional<LengthRange> thickness;
  /// Gives those of the next three that are left out.
  std::optional<int> grade;
  std::optional<Length> single_pitch;
  std::optional<Length> cumulative_pitch;
  /// Square to the pitch cone.
  std::optional<Length> runout;
  /// The largest chamfer or rounding along the tip, the toe and the heel.
  std::optional<Length> edge_break;

  // These have no default. Plus is excess metal, and for the whole depth a deeper slot.
  std::optional<LengthRange> root;
  std::optional<LengthRange> fillet;
  std::optional<LengthRange> face_cone;
  std::optional<LengthRange> whole_depth;
};

}  // namespace cradle
