#pragma once

// Fits the free settings of a set-up by nonlinear least squares.

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

/// Appends how far a set-up is from what is wanted, in about micrometres of flank, always as many values.
/// Returns false where the flanks do not exist.
using SetupResiduals = std::function<bool(const Setup& setup, std::vector<double>& residuals)>;

/// Lists the settings of a set-up that a fit may move.
using FreeSettings = std::function<std::vector<Setting>(const Setup& setup)>;

/// Which bounds a fit stays within. Each includes those after it.
enum class Bounds { every_limit, shop_limits, reach, none };

/// The one fit behind every setting that Cradle calculates: each setting is either held or free.
///
/// Quite different settings cut nearly the same flank, so the residuals alone do not decide them. Weak
/// Tikhonov regularisation toward the anchor picks the nearest set-up that works.
struct SetupFit {
  const MachineContext& context;
  SetupResiduals residuals;
  Setup anchor;
  /// The residual that one `MachineContext::scale` of movement from the anchor is worth.
  double regularisation_weight = 0.15;
  Bounds bounds = Bounds::every_limit;
  int most_steps = 60;

  /// Fits the free settings by Levenberg-Marquardt. Empty if the flanks do not exist at the start. The result
  /// is the best found: the caller judges it.
  [[nodiscard]] std::optional<Setup> fit(const Setup& start, const std::vector<Setting>& free) const;

  /// Takes the tilt from a set-up in basic form a few degrees at a time, and refits the rest after each. The
  /// anchor follows. The set-up that is left has no tilt and no swivel.
  std::optional<Setup> stand_upright(Setup setup, const FreeSettings& free);

  /// Moves the cradle angle of a set-up in basic form that has motions, unless it is held, until the pitch
  /// point is cut at no roll, and refits the rest. The anchor follows.
  Setup centre_motions(Setup setup, const Setup& held, const std::vector<Side>& sides,
                       const FreeSettings& free);

  /// The sum of squares that the fit lowers; infinite where the flanks do not exist.
  [[nodiscard]] double cost(const Setup& setup) const;

  /// The terms of that sum: the residuals, the regularisation and the penalties at the bounds. The result
  /// refers to this fit.
  [[nodiscard]] SetupResiduals penalised_residuals() const;
};

/// A set-up as numbers that do not depend on its form, in units of `MachineContext::scale`. Tilt and swivel
/// are the two parts of one vector, since swivel means nothing at no tilt.
using Posture = std::array<double, 16>;
Posture posture(const MachineContext& context, const Setup& setup);

/// The settings that `held` leaves free, less what a Formate machine lacks, and less the tilt of a cutter
/// that stays `upright`.
std::vector<Setting> settings_to_move(const Setup& setup, const Setup& held, bool upright);

/// Whether the cutter must stand upright: the machine has no tilt, or the job holds it at none.
bool must_stand_upright(const MachineContext& context, const Setup& held);

/// The motions that a fit may take up, a few more at a time, each at zero. A sheet that gives its ratio has
/// given its roll, and gets none.
std::vector<Setup> motions_to_try(const Machine& machine, const Setup& held);

/// Subtracts from `residuals` the multiple of `levers` that fits them best: a turn of the flank about its
/// axis. Returns the turn that was taken out.
double remove_turn(std::span<double> residuals, std::span<const double> levers);

/// Appends `weight` × the root's height above its cone, at the toe end, middle and heel end of the standard
/// grid.
bool append_root_residuals(const Flank& flank, const ToothFace& face, double weight,
                           std::vector<double>& residuals);

}  // namespace cradle
