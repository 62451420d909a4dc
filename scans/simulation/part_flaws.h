#pragma once

// The chamfers, nicks and uncut corners that a simulated part may be given.

#include <optional>
#include <utility>
#include <vector>

#include "flanks/solids/solid.h"

namespace cradle {

/// A round patch of a flank that stands level at another height.
struct Nick {
  /// Teeth are counted from 0, as a comparison of a scan in the part's frame counts them.
  int tooth = 0;
  Side side = Side::concave;
  FacePlace place;
  /// The height is negative for a dent.
  Length height;
  Length width;
};

/// What a real part has, beyond the errors of its settings.
struct PartFlaws {
  /// The size of a 45° chamfer along the tip, the toe and the heel of each flank.
  Length chamfer;
  /// The least and the most roll that the cradle reached, for a flank on which it stopped early.
  BySide<std::optional<std::pair<double, double>>> rolls;
  std::vector<Nick> nicks;
};

/// Moves the vertices of a solid that was made with these options.
void add_flaws(const CutMember& member, SolidOptions options, const PartFlaws& flaws, Solid& solid);

}  // namespace cradle
