#pragma once

#include <string>
#include <vector>

#include "flanks/surface/cut_member.h"
#include "machines/machine.h"

namespace cradle {

/// The published 8 x 43 drive axle, and its settings on the No. 116.
Design axle_design();
Setup axle_gear_setup();
Setup axle_pinion_setup(Side side);
/// Regenerated from them. The right-hand set is the mirror image.
GearSet axle_set(Hand pinion_hand = Hand::left);

/// Mirrors a motion for work of the other hand.
BasicSettings mirrored(BasicSettings settings);

/// The cells of a table in tests/data that a separate implementation calculated, less its heading.
std::vector<std::vector<std::string>> reference_rows(const std::string& name);

/// A random axle design: 6 to 13 by 35 to 50 teeth, 160 to 420 mm, either hand.
Design seeded_axle(unsigned seed);

/// Consecutive seeds.
std::vector<unsigned> seeds_from(unsigned first, unsigned count);

/// The built-in No. 16 with modified roll, and the No. 116 with both motions.
Machine no_16_with_modified_roll();
Machine no_116_with_motions();

}  // namespace cradle
