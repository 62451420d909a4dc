#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "settings/station.h"

namespace cradle {

/// Appends how far a set-up is from what is wanted, in about micrometres of flank, always as many values.
/// Returns false where the flanks do not exist.
using SetupMisses = std::function<bool(const Setup& setup, std::vector<double>& misses)>;

/// Which bounds a fit stays within. Each includes those after it.
enum class Bounds { every_limit, shop_limits, reach, none };

/// The one fit behind every setting that Cradle calculates: each setting is either held or free.
///
/// Quite different settings cut nearly the same flank, so the misses alone do not decide them. A weak pull
/// toward the anchor picks the nearest set-up that works.
struct SetupFit {
  const Station& station;
  SetupMisses misses;
  Setup anchor;
  /// The miss that one `Station::scale` of movement from the anchor is worth.
  double pull = 0.15;
  Bounds bounds = Bounds::every_limit;

  /// Empty if the flanks do not exist at the start. The result is the best found: the caller judges it.
  [[nodiscard]] std::optional<Setup> fit(const Setup& start, const std::vector<Setting>& free) const;

  /// Rounds the free settings to what can be set, coarsest first, and refits the rest after each.
  [[nodiscard]] std::optional<Setup> rounded(Setup setup, std::vector<Setting> free) const;

  /// The sum of squares that the fit lowers; infinite where the flanks do not exist.
  [[nodiscard]] double cost(const Setup& setup) const;

  /// What that sum is of: the misses, the pull and the bounds. It refers to this fit.
  [[nodiscard]] SetupMisses residuals() const;
};

/// A set-up as numbers that do not depend on its form, in units of `Station::scale`. Tilt and swivel
/// are the two parts of one vector, since swivel means nothing at no tilt.
using Posture = std::array<double, 13>;
Posture posture(const Station& station, const Setup& setup);

/// Subtracts from `misses` the multiple of `levers` that fits them best: a turn of the flank about its axis.
void remove_turn(std::span<double> misses, std::span<const double> levers);

/// Appends `weight` × (the root's height - `aim`) at the toe end, middle and heel end of the standard grid.
bool append_root_misses(const Flank& flank, const ToothFace& face, double aim, double weight,
                        std::vector<double>& misses);

}  // namespace cradle
