#pragma once

// The objectives for copied_setup.h: to copy a scanned slot, or to cut a gear that mates with a given pinion.

#include <array>
#include <vector>

#include "settings/copying/copied_setup.h"

namespace cradle {

/// A measured place of a flank.
struct FlankSample {
  Section section;
  /// The angle about z. The angles of both flanks belong to one slot.
  double angle = 0;
  double weight = 1;
};

struct SlotSamples {
  BySide<std::vector<FlankSample>> flanks;
  /// The bottom of the slot, at a few places along it.
  std::array<Section, 3> root;
  /// How far above that each flank's own root lies, in millimetres.
  std::array<BySide<double>, 3> root_rises{};
  /// Points of the fillets that a copy must be able to cut down to, since the mate's tip passes there.
  /// Each place along the face has several, so that one stray does no harm.
  BySide<std::vector<std::vector<Vec3>>> fillets;
};

/// The objective of cutting these flanks and their root again. With both flanks it also sets the thickness.
/// With `to_verify` the root also stays as near the blank's cone as the verification asks. The context must
/// outlive it.
FlankObjective copy_objective(const MachineContext& context, const SlotSamples& samples,
                              const std::vector<Side>& sides, bool to_verify);

/// The objective of cutting a gear that has the customary ease-off with the pinion, and leaves it the blank's
/// backlash. `more_profile` is profile crowning that it must have beyond the customary.
FlankObjective gear_objective(const MachineContext& context, const CutMember& pinion,
                              Length more_profile = {});

}  // namespace cradle
