#pragma once

#include <string>

#include "flanks/contact/ease_off.h"
#include "settings/finding/mesh_aim.h"
#include "settings/station.h"

namespace cradle {

/// The pass mark of a pinion's root, in millimetres, and the same for a design that may be completed.
inline constexpr double kPinionRootTolerance = 0.25;
double pinion_root_tolerance(const Blank& blank);

/// The cutter and settings for one flank of the pinion, rounded, with `held` kept exactly. They are fitted to
/// give `target` against the gear's real flank, with the blade's point on the root cone. The machine's
/// motions are used only where a plain roll does not pass.
///
/// The result is the best found, and only the verification says whether it is good. Throws InputError if
/// no flank can be cut, or if the only good settings are out of the machine's reach.
Setup find_pinion_setup(const Station& station, const Flank& gear_flank, const ContactTarget& target,
                        const Setup& held);

/// The first set-up that that search finds, in basic form and not rounded: a quick look at what a cutter can
/// do.
std::optional<Setup> first_pinion_setup(const Station& station, const Flank& gear_flank,
                                        const ContactTarget& target, const Setup& held);

/// What to try where no flank of the pinion can be cut at all.
std::string no_flank_advice(const Setup& held);

struct Blame {
  /// The job's key, where one value is at fault.
  std::string key;
  std::string advice;
};

/// For held values that give a bad flank: the one which, left out, gives a good flank. Empty if no single
/// value is to blame.
/// With `only_to_pass`, it names a value only if the flank passes without it.
Blame blame_held_setting(const Station& station, const Flank& gear_flank, const ContactTarget& target,
                         const Setup& held, bool only_to_pass = false);

/// The root line's greatest distance from the root cone over the standard grid's length, with its sign.
/// Infinite where the blade does not reach.
double worst_pinion_root(const Flank& flank, const ToothFace& face);

}  // namespace cradle
