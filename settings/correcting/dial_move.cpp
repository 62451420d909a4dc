#include "settings/correcting/dial_move.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<> kEveryDialLocked{"every-dial-locked", "Every dial is locked, so nothing can be changed.",
                                 "Lock fewer."};

bool is_listed(const std::vector<Setting>& settings, Setting setting) {
  return std::ranges::count(settings, setting) > 0;
}

/// The cutter spindle's turn from upright, with its sign. The wedge gives each tilt on either side.
double spindle_turn(const MachineContext& context, const Setup& setup) {
  const DialScale scale = context.machine.scale(setup.tilt(), context.work().hand);
  return setup.has(setup.tilt()) ? wrap_signed(setup.value(setup.tilt()) - in_radians(scale.zero)) : 0;
}

/// Fits with the tilt and swivel dials, where both are free, as the length and direction of one vector.
std::optional<Setup> fit_with_tilt_vector(const SetupFit& fit, const Setup& start,
                                          std::vector<Setting> free) {
  const Setting tilt = start.tilt();
  const Setting swivel = start.swivel();
  if (!is_listed(free, tilt) || !is_listed(free, swivel)) return fit.fit(start, free);
  std::erase(free, tilt);
  std::erase(free, swivel);
  const double turn = spindle_turn(fit.context, start);
  const double upright = start.value(tilt) - turn;
  const auto setup_with = [&](const std::vector<double>& values) {
    Setup setup = start;
    for (std::size_t i = 0; i < free.size(); ++i) setup.set(free[i], values[i + 2]);
    return setup.set(tilt, upright + std::copysign(std::hypot(values[0], values[1]), turn))
        .set(swivel, start.value(swivel) + std::atan2(values[1], values[0]));
  };
  const double scale = fit.context.machine.mechanism.turn_per_tilt() * kDegree;
  FitOptions options{.scales = {scale, scale}, .least_gain = 1e-4, .difference = 1e-5};
  std::vector<double> values{std::abs(turn), 0};
  for (const Setting setting : free) {
    values.push_back(start.value(setting));
    options.scales.push_back(fit.context.scale(setting));
  }
  const SetupResiduals residuals = fit.penalised_residuals();
  const auto found =
      fit_least_squares([&](const std::vector<double>& trial,
                            std::vector<double>& out) { return residuals(setup_with(trial), out); },
                        values, options);
  return found ? std::optional(setup_with(found->values)) : std::nullopt;
}

std::optional<Setup> settable_fit(const SetupFit& fit, const Setup& start, const std::vector<Setting>& free,
                                  const MoveOptions& options) {
  const auto refit = [&](const Setup& from, const std::vector<Setting>& left) {
    return fit_with_tilt_vector(fit, from, left);
  };
  std::optional<Setup> found = refit(start, free);
  if (!found || options.rounding == MoveOptions::Rounding::none) return found;
  return rounded_setup(fit, *found, free,
                       {.anchor_is_in_use = true,
                        .by_steps = options.rounding == MoveOptions::Rounding::by_steps,
                        .stay = options.stay,
                        .refit = refit});
}

/// Brings each reading within one turn, and restores exactly the old one where a dial has not moved.
Setup tidied(Setup setup, const Setup& before) {
  for (const Setting setting : setup.settings()) {
    const bool turn = info_of(setting).kind == SettingInfo::Kind::turn;
    const double change = setup.value(setting) - before.value(setting);
    if (std::abs(turn ? wrap_signed(change) : change) < 1e-10) {
      setup.set(setting, before.value(setting));
    } else if (turn) {
      setup.set(setting, wrap_positive(setup.value(setting)));
    }
  }
  if (setup.value(Setting::ratio_of_roll) == before.value(Setting::ratio_of_roll))
    setup.typed_ratio = before.typed_ratio;
  return setup;
}

}  // namespace

std::vector<Setting> movable_settings(const Setup& setup, const DialChoice& dials) {
  std::vector<Setting> free = settings_to_move(setup, {}, false);
  std::erase_if(free, [&](Setting setting) {
    return is_listed(dials.locked, setting) || (is_tooling(setting) && !is_listed(dials.freed, setting));
  });
  return free;
}

void require_movable(const Setup& setup, const DialChoice& dials) {
  if (movable_settings(setup, dials).empty()) throw InputError(kEveryDialLocked());
}

std::optional<Setup> move_dials(const SetupFit& fit, std::vector<Setting> free, const MoveOptions& options) {
  const Setup& from = fit.anchor;
  const Setting swivel = from.swivel();
  std::optional<Setup> found = settable_fit(fit, from, free, options);
  if (found && swivel_turn(from, *found) > options.most_swivel) {
    const double way = wrap_signed(found->value(swivel) - from.value(swivel));
    const double step = fit.context.machine.step(swivel, fit.context.units);
    const double most = step * std::floor(in_radians(options.most_swivel) / step + 1e-6);
    double reading = from.value(swivel) + std::copysign(most, way);
    if (options.rounding == MoveOptions::Rounding::to_marks)
      reading = fit.context.nearest_settable(swivel, reading);
    std::erase(free, swivel);
    found = settable_fit(fit, Setup(from).set(swivel, reading), free, options);
  }
  const double turn = spindle_turn(fit.context, from);
  if (found && !options.past_upright &&
      spindle_turn(fit.context, *found) * std::copysign(1.0, turn) < -1e-10) {
    std::erase(free, swivel);
    std::erase(free, from.tilt());
    found = settable_fit(fit, from, free, options);
  }
  return found ? std::optional(tidied(fit.context.with_tilt_positive(*found), from)) : std::nullopt;
}

double move_length(const MachineContext& context, const Setup& from, const Setup& to) {
  const Posture was = posture(context, from);
  const Posture is = posture(context, to);
  double sum = 0;
  for (std::size_t i = 0; i < is.size(); ++i) sum += square(is[i] - was[i]);
  return std::sqrt(sum);
}

Angle swivel_turn(const Setup& from, const Setup& to) {
  return radians(std::abs(wrap_signed(to.value_or(to.swivel(), 0) - from.value_or(from.swivel(), 0))));
}

}  // namespace cradle
