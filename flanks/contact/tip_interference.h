#pragma once

#include "flanks/surface/cut_member.h"

namespace cradle {

/// A fillet leaves its flank smoothly, so a tip that has only just reached it takes nothing from it.
inline constexpr Length kLeastStrike = mm(kMicron);

/// The path of the mate's tip through one flank's slot, at the toe end, middle and heel end of the standard
/// grid. The teeth are taken to touch where the tip leaves the flank, as they do under load.
class TipPath {
 public:
  TipPath(const GearSet& set, Member member, Side side);
  /// The same for one of the member's flanks, and the gear's flank of that mesh. On the gear they are one.
  TipPath(const Blank& blank, Member member, const Flank& own, const Flank& of_gear);

  /// How deep the tip goes into the fillet of this flank, which is the member's or the same with another
  /// blade point. Zero where it stays clear.
  [[nodiscard]] Length strike(const Flank& flank) const;

 private:
  /// In the member's part frame.
  std::vector<Vec3> points_;
};

}  // namespace cradle
