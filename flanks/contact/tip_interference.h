#pragma once

// Finds whether the mate's tip strikes a fillet.

#include "flanks/surface/cut_member.h"

namespace cradle {

/// A strike shallower than this does not count. A fillet leaves its flank smoothly, so a tip that has only
/// just reached it removes no metal.
inline constexpr Length kLeastStrike = mm(kMicron);

/// The path of the mate's tip through one flank's slot, at the toe end, middle and heel end of the standard
/// grid. The teeth are taken to touch where the tip leaves the flank, as they do under load.
class TipPath {
 public:
  TipPath(const GearSet& set, Member member, Side side);
  /// Takes one of the member's flanks, and the gear's flank of the same mesh. If the member is the gear, the
  /// two are the same flank.
  TipPath(const Blank& blank, Member member, const Flank& own, const Flank& of_gear);

  /// How deep the tip goes into the fillet of `flank`, which is the member's own or a copy with another blade
  /// point. Zero where the tip stays clear.
  [[nodiscard]] Length strike(const Flank& flank) const;

 private:
  /// The places of the mate's tip, in the member's part frame.
  std::vector<Vec3> points_;
};

}  // namespace cradle
