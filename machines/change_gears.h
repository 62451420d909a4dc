#pragma once

// Chooses the change gears that give a machine its ratio of roll and its index.

#include <array>
#include <optional>
#include <vector>

#include "machines/machine.h"

namespace cradle {

constexpr double ratio_of(const ChangeGears& gears) {
  return static_cast<double>(gears[0] * gears[2]) / (gears[1] * gears[3]);
}

/// The ratio that the change gears must have to give this ratio of roll to work with this many teeth.
double decimal_ratio(const Machine& machine, double ratio_of_roll, int teeth);

/// The ratio of roll that these gears give to work with this many teeth.
double ratio_of_roll_with(const Machine& machine, const ChangeGears& gears, int teeth);

/// Finds the four gears from the box, less those `in_use`, that come nearest to `ratio`. Among equally near
/// sets it takes the one with the most even pairs, so the same ratio always gives the same gears. Empty if no
/// four mesh.
std::optional<ChangeGears> nearest_gears(const Machine& machine, double ratio,
                                         const std::vector<int>& in_use = {});

/// The gears for a ratio of roll. Throws InputError if the box has no four that mesh.
ChangeGears ratio_gears(const Machine& machine, double ratio_of_roll, int teeth);

/// The gears that an old sheet gave for the set-up's ratio of roll, or else the nearest ones from the box.
ChangeGears ratio_gears(const Machine& machine, const Setup& setup, int teeth);

/// Finds gears that are not `in_use` and give the index exactly, since an index that is only nearly right
/// scraps the part. For a machine that takes one pair, the second pair is 1 / 1. Empty if there are none, or
/// if the index constant is not known.
std::optional<ChangeGears> index_gears(const Machine& machine, int teeth, const ChangeGears& in_use);

/// Prints "30/41 × 50/62", or "30/41" for one pair.
std::string print_gears(const ChangeGears& gears);

/// Whether the box has any four gears that can be mounted together.
bool has_gears_that_mesh(const Machine& machine);

}  // namespace cradle
