#pragma once

#include <array>
#include <optional>
#include <vector>

#include "machines/machine.h"

namespace cradle {

constexpr double ratio_of(const ChangeGears& gears) {
  return static_cast<double>(gears[0] * gears[2]) / (gears[1] * gears[3]);
}

double decimal_ratio(const Machine& machine, double ratio_of_roll, int teeth);

/// The ratio of roll that these gears give to work with this many teeth.
double ratio_of_roll_with(const Machine& machine, const ChangeGears& gears, int teeth);

/// The four gears from the box, less those `in_use`, that come nearest to `ratio`. Of equal sets it takes
/// the one with the most even pairs, so the same ratio always gives the same gears. Empty if no four mesh.
std::optional<ChangeGears> nearest_gears(const Machine& machine, double ratio,
                                         const std::vector<int>& in_use = {});

/// The gears for a ratio of roll. Throws InputError if the box has no four that mesh.
ChangeGears ratio_gears(const Machine& machine, double ratio_of_roll, int teeth);

/// Those that an old sheet gave for the set-up's ratio, or else the same.
ChangeGears ratio_gears(const Machine& machine, const Setup& setup, int teeth);

/// The gears, of those not `in_use`, that give the index exactly: one that is only nearly right scraps the
/// part. One pair alone is followed by 1 / 1.
std::optional<ChangeGears> index_gears(const Machine& machine, int teeth, const ChangeGears& in_use);

/// "30/41 × 50/62", or "30/41" for one pair.
std::string print_gears(const ChangeGears& gears);

/// Whether the box has any four gears that can be mounted together.
bool has_gears_that_mesh(const Machine& machine);

}  // namespace cradle
