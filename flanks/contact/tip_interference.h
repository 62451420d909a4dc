#pragma once

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The path of the mate's tip through one flank's slot, at the toe end, middle and heel end of the standard
/// grid. The teeth are taken to touch where the tip leaves the flank, as they do under load.
class TipPath {
 public:
  TipPath(const GearSet& set, Member member, Side side);

  /// How deep the tip goes into the fillet of this flank, which is the member's or the same with another
  /// blade point. Zero where it stays clear.
  [[nodiscard]] Length strike(const Flank& flank) const;

 private:
  /// In the member's part frame.
  std::vector<Vec3> points_;
};

}  // namespace cradle
