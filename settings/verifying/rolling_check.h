#pragma once

// Rolls the two members together as cut, and checks their contact and their gaps.

#include "settings/summary.h"

namespace cradle {

/// The two whole teeth as cut, rolled through a pitch on both sides.
struct RolledSet {
  /// `contact` is that of `set`. Where the blades leave no tooth or no slot, `fault` says so and nothing is
  /// measured.
  RolledSet(const GearSet& set, const SetContact& contact);

  /// The least gaps of the mate's tips in each member's slots, while the pair rolls on each flank of that
  /// member.
  ByMember<BySide<TipGap>> tip_gaps;
  /// Where each flank's fillet ends, above the root cone.
  ByMember<BySide<Length>> highest_roots;
  Diagnostic fault;
};

/// Whether the pattern is on the tooth, and one pair of teeth takes over before the last one leaves.
Check check_patterns(const SetContact& contact);

/// Whether nothing touches but the working flanks. It gives the least gap and its place.
Check check_rolling(const Summary& summary, const SetContact& contact, const RolledSet& rolled);

}  // namespace cradle
