#include "settings/finding/setup_fit.h"

#include <algorithm>
#include <numeric>

#include "core/fitting/least_squares.h"
#include "flanks/surface/root_line.h"

namespace cradle {
namespace {

/// Joins the residuals, the regularisation and the penalties at the bounds in one list.
class FitResiduals {
 public:
  explicit FitResiduals(const SetupFit& fit) : fit_(fit), anchor_(posture(fit.context, fit.anchor)) {
    for (const auto& [key, limit] : fit.context.machine.limits) {
      const auto setting = setting_named(key);
      if (!setting || fit.bounds > (limit.confirmed ? Bounds::shop_limits : Bounds::every_limit)) continue;
      // A cradle angle cannot be traded for another setting, and a Formate machine has its own limits.
      if (*setting != Setting::cradle_angle && *setting != Setting::basic_cradle_angle &&
          fit.anchor.is_generated()) {
        limits_.emplace_back(*setting, limit);
      }
    }
  }

  bool operator()(const Setup& setup, std::vector<double>& residuals) const {
    if (!fit_.residuals(setup, residuals)) return false;
    const MachineContext& context = fit_.context;
    const auto here = posture(context, setup);
    for (std::size_t i = 0; i < here.size(); ++i)
      residuals.push_back(fit_.regularisation_weight * (here[i] - anchor_[i]));
    if (fit_.bounds == Bounds::none || !setup.is_generated()) return true;

    // A steep penalty starts just inside each bound, which leaves room for rounding.
    const auto wall = [&](Setting setting, double value, double least, double most) {
      const double scale = context.scale(setting);
      const double margin = std::min(0.15 * scale, (most - least) / 4);
      residuals.push_back(200 * std::max({0.0, least + margin - value, value - most + margin}) / scale);
    };
    const BasicSettings settings = context.dials.basic(setup);
    const double most_tilt = in_radians(context.dials.most_tilt());
    if (most_tilt > 0) wall(Setting::basic_tilt, in_radians(settings.tilt), -most_tilt, most_tilt);
    wall(Setting::radial, in_mm(settings.radial), 0, in_mm(context.dials.most_radial()));
    // Blades are not ground much outside 5 to 45 degrees, but one that is held may be.
    if (setup.has(Setting::blade_angle))
      wall(Setting::blade_angle, setup.value(Setting::blade_angle), least_blade_, most_blade_);
    // With few freedoms a fit may wander to values that a job file would take for slips.
    for (const Setting setting : {Setting::point_diameter, Setting::cutter_diameter, Setting::radial,
                                  Setting::modified_roll_2c, Setting::modified_roll_6d}) {
      if (!setup.has(setting)) continue;
      const auto [least, most] = sane_range(setting, context.blank.design);
      wall(setting, setup.value(setting), least, most);
    }
    if (const std::optional<Length> least = context.least_offset())
      wall(Setting::blank_offset, hand_sign(context.work().hand) * in_mm(settings.blank_offset),
           in_mm(*least), HUGE_VAL);
    std::optional<Setup> forms;
    for (const auto& [setting, limit] : limits_) {
      if (!setup.has(setting) && !forms) forms = context.dials.every_form(setup);
      wall(setting, (setup.has(setting) ? setup : *forms).value_or(setting, (limit.least + limit.most) / 2),
           limit.least, limit.most);
    }
    return true;
  }

 private:
  const SetupFit& fit_;
  Posture anchor_;
  double least_blade_ = std::min(5 * kDegree, fit_.anchor.value_or(Setting::blade_angle, 0) - kDegree);
  double most_blade_ = std::max(45 * kDegree, fit_.anchor.value_or(Setting::blade_angle, 0) + kDegree);
  std::vector<std::pair<Setting, Limit>> limits_;
};

}  // namespace

Posture posture(const MachineContext& context, const Setup& setup) {
  const BasicSettings settings = context.dials.basic(setup);
  const Blade outside = blade_of(setup, Side::concave);
  const Blade inside = blade_of(setup, Side::convex);
  const double slide = context.scale(Setting::radial);
  return {in_mm(outside.point_radius) / slide,
          in_mm(inside.point_radius) / slide,
          in_degrees(outside.blade_angle),
          in_degrees(inside.blade_angle),
          in_mm(settings.radial) / slide,
          setup.is_generated() ? 0 : cos(settings.cradle_angle) / kDegree,
          in_degrees(settings.tilt) * cos(settings.swivel),
          in_degrees(settings.tilt) * sin(settings.swivel),
          in_degrees(settings.machine_root_angle),
          in_mm(settings.blank_offset) / slide,
          in_mm(settings.sliding_base) / slide,
          in_mm(settings.machine_center_to_back) / slide,
          settings.ratio_of_roll / context.scale(Setting::ratio_of_roll),
          settings.modified_roll_2c / context.scale(Setting::modified_roll_2c),
          settings.modified_roll_6d / context.scale(Setting::modified_roll_6d),
          in_mm(settings.helical_motion) / slide};
}

std::optional<Setup> SetupFit::fit(const Setup& start, const std::vector<Setting>& free) const {
  const FitResiduals all(*this);
  const auto setup_with = [&](const std::vector<double>& values) {
    Setup setup = start;
    for (std::size_t i = 0; i < free.size(); ++i) setup.set(free[i], values[i]);
    return setup;
  };
  std::vector<double> values;
  FitOptions options{.most_steps = most_steps, .least_gain = 1e-4, .difference = 1e-5};
  for (const Setting setting : free) {
    values.push_back(start.value(setting));
    double times = setting == Setting::tilt_angle ? context.machine.mechanism.turn_per_tilt() : 1;
    // The swivel matters only in proportion to the tilt.
    if (setting == Setting::swivel_angle || setting == Setting::basic_swivel) times = 4;
    options.scales.push_back(context.scale(setting) * times);
  }
  const auto result = fit_least_squares(
      [&](const std::vector<double>& trial, std::vector<double>& out) { return all(setup_with(trial), out); },
      values, options);
  if (!result) return std::nullopt;
  return setup_with(result->values);
}

double SetupFit::cost(const Setup& setup) const {
  std::vector<double> all;
  if (!FitResiduals(*this)(setup, all)) return HUGE_VAL;
  const double sum = std::inner_product(all.begin(), all.end(), all.begin(), 0.0);
  return std::isfinite(sum) ? sum : HUGE_VAL;
}

SetupResiduals SetupFit::penalised_residuals() const { return FitResiduals(*this); }

std::optional<Setup> SetupFit::stand_upright(Setup setup, const FreeSettings& free) {
  using enum Setting;
  SetupFit brief = *this;
  brief.most_steps = 6;
  std::vector<Setting> moving = free(setup);
  std::erase(moving, basic_tilt);
  for (double tilt = setup.value_or(basic_tilt, 0); tilt != 0;) {
    brief.anchor = setup;
    const std::optional<Setup> fitted = brief.fit(setup, moving);
    if (!fitted) return std::nullopt;
    tilt = std::copysign(std::max(0.0, std::abs(tilt) - 3 * kDegree), tilt);
    setup = Setup(*fitted).set(basic_tilt, tilt);
  }
  anchor = setup.erase(basic_tilt).erase(basic_swivel);
  return setup;
}

Setup SetupFit::centre_motions(Setup setup, const Setup& held, const std::vector<Side>& sides,
                               const FreeSettings& free) {
  if (!setup.has_motions() || held.has(held.cradle()) || held.is_by_slides()) return setup;
  const auto rolled = [&](Setup any, double roll) {
    const Setup forms = context.dials.setup_of(rolled_on(context.dials.basic(any), roll));
    for (const Setting setting : forms.settings()) {
      if (any.has(setting) && !held.has(setting)) any.set(setting, forms.value(setting));
    }
    return any;
  };
  for (int pass = 0; pass < 4; ++pass) {
    const double roll = context.middle_roll(setup, sides);
    if (std::abs(roll) < 0.5 * kDegree) break;
    anchor = rolled(anchor, roll);
    setup = fit(rolled(setup, roll), free(setup)).value_or(setup);
  }
  return setup;
}

std::vector<Setting> settings_to_move(const Setup& setup, const Setup& held, bool upright) {
  using enum Setting;
  std::vector<Setting> free = settings_left_free(setup, held);
  std::erase_if(free, [&](Setting setting) {
    if (setting == setup.tilt() || setting == setup.swivel()) return upright;
    return !setup.is_generated() &&
           (setting == blank_offset || setting == sliding_base || setting == ratio_of_roll);
  });
  return free;
}

bool must_stand_upright(const MachineContext& context, const Setup& held) {
  return context.machine.mechanism.tilt == Mechanism::Tilt::none ||
         (held.has(held.tilt()) && in_radians(context.dials.basic(held).tilt) == 0);
}

std::vector<Setup> motions_to_try(const Machine& machine, const Setup& held) {
  using enum Setting;
  std::vector<Setup> motions(1);
  if (held.has(ratio_of_roll)) return motions;
  if (machine.mechanism.modified_roll)
    motions.push_back(Setup().set(modified_roll_2c, 0.0).set(modified_roll_6d, 0.0));
  if (machine.mechanism.helical_motion) motions.push_back(Setup(motions.back()).set(helical_motion, 0.0));
  return motions;
}

double remove_turn(std::span<double> residuals, std::span<const double> levers) {
  const double turn = std::inner_product(residuals.begin(), residuals.end(), levers.begin(), 0.0) /
                      std::inner_product(levers.begin(), levers.end(), levers.begin(), 0.0);
  for (std::size_t i = 0; i < residuals.size(); ++i) residuals[i] -= turn * levers[i];
  return turn;
}

bool append_root_residuals(const Flank& flank, const ToothFace& face, double weight,
                           std::vector<double>& residuals) {
  for (const double u : {-0.8, 0.0, 0.8}) {
    const auto root = root_point(flank, face, u);
    if (!root) return false;
    residuals.push_back(weight * root->height);
  }
  return true;
}

}  // namespace cradle
