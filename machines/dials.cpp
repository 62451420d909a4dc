#include "machines/dials.h"

namespace cradle {
namespace {

std::size_t dial_index(Setting dial) {
  return static_cast<std::size_t>(dial) - static_cast<std::size_t>(Setting::eccentric_angle);
}

}  // namespace

using enum Setting;

Dials::Dials(const Machine& machine, Hand hand)
    : link_span_(in_mm(machine.link_span)), wedge_(in_radians(machine.wedge_angle)) {
  for (const Setting dial : {eccentric_angle, cradle_angle, swivel_angle, tilt_angle}) {
    scales_[dial_index(dial)] = machine.scale(dial, hand);
  }
}

double Dials::model_angle(const Setup& setup, Setting dial) const {
  const DialScale& scale = scales_[dial_index(dial)];
  return wrap_positive((setup.value(dial) - in_radians(scale.zero)) * scale.sense);
}

double Dials::reading(Setting dial, double model_angle) const {
  const DialScale& scale = scales_[dial_index(dial)];
  return wrap_positive(in_radians(scale.zero) + scale.sense * model_angle);
}

double Dials::eccentric_for(double radial) const { return 2 * std::asin(radial / link_span_); }

double Dials::spindle_turn_for(double tilt) const { return 2 * std::asin(sin(tilt / 2) / sin(wedge_)); }

double Dials::swivel_sum(double eccentric, double spindle_turn) const {
  return 1.5 * kPi - eccentric / 2 - std::atan2(cos(wedge_) * sin(spindle_turn / 2), cos(spindle_turn / 2));
}

BasicSettings Dials::basic(const Setup& setup) const {
  double distance = setup.value_or(radial, 0);
  double cradle = setup.value_or(basic_cradle_angle, 0);
  if (setup.has(horizontal) && setup.has(vertical)) {
    distance = std::hypot(setup.value(horizontal), setup.value(vertical));
    cradle = std::atan2(-setup.value(vertical), setup.value(horizontal));
  }
  const double eccentric =
      setup.has(eccentric_angle) ? model_angle(setup, eccentric_angle) : eccentric_for(distance);
  if (setup.has(eccentric_angle)) distance = link_span_ * sin(eccentric / 2);
  if (setup.has(cradle_angle)) cradle = model_angle(setup, cradle_angle) + eccentric / 2 - kPi / 2;

  double tilt = setup.value_or(basic_tilt, 0);
  double swivel = setup.value_or(basic_swivel, 0);
  const double spindle_turn = setup.has(tilt_angle) ? model_angle(setup, tilt_angle) : spindle_turn_for(tilt);
  if (setup.has(tilt_angle)) tilt = 2 * std::asin(sin(spindle_turn / 2) * sin(wedge_));
  if (setup.has(swivel_angle))
    swivel = swivel_sum(eccentric, spindle_turn) - model_angle(setup, swivel_angle);

  return {mm(distance),
          radians(cradle),
          radians(tilt),
          radians(tilt == 0 ? 0 : swivel),
          radians(setup.value_or(machine_root_angle, 0)),
          mm(setup.value_or(blank_offset, 0)),
          mm(setup.value_or(sliding_base, 0)),
          mm(setup.value_or(machine_center_to_back, 0)),
          setup.value_or(ratio_of_roll, 0)};
}

Cut Dials::cut(const Setup& setup, Side side) const { return {blade_of(setup, side), basic(setup)}; }

Setup Dials::every_form(const BasicSettings& settings) const {
  const double distance = in_mm(settings.radial);
  const double cradle = in_radians(settings.cradle_angle);
  // A tilt below zero is the same tilt, swivelled half a turn.
  const double tilt = std::abs(in_radians(settings.tilt));
  const double swivel = in_radians(settings.swivel) + (in_radians(settings.tilt) < 0 ? kPi : 0);
  Setup forms;
  forms.set(machine_root_angle, wrap_signed(in_radians(settings.machine_root_angle)))
      .set(machine_center_to_back, settings.machine_center_to_back)
      .set(sliding_base, settings.sliding_base)
      .set(blank_offset, settings.blank_offset)
      .set(ratio_of_roll, settings.ratio_of_roll)
      .set(radial, distance)
      .set(basic_cradle_angle, wrap_positive(cradle))
      .set(basic_tilt, tilt)
      .set(basic_swivel, tilt == 0 ? 0 : wrap_positive(swivel))
      .set(horizontal, distance * cos(cradle))
      .set(vertical, -distance * sin(cradle));
  const double eccentric = eccentric_for(distance);
  const double spindle_turn = spindle_turn_for(tilt);
  if (std::isfinite(eccentric)) {
    forms.set(eccentric_angle, reading(eccentric_angle, eccentric));
    forms.set(cradle_angle, reading(cradle_angle, cradle - eccentric / 2 + kPi / 2));
  }
  if (std::isfinite(spindle_turn)) forms.set(tilt_angle, reading(tilt_angle, spindle_turn));
  if (tilt == 0) {
    forms.set(swivel_angle, 0.0);
  } else if (std::isfinite(eccentric + spindle_turn)) {
    forms.set(swivel_angle, reading(swivel_angle, swivel_sum(eccentric, spindle_turn) - swivel));
  }
  return forms;
}

Setup Dials::every_form(const Setup& setup) const {
  const BasicSettings settings = basic(setup);
  Setup forms = every_form(settings).set(setup);
  // A dial past half a turn reaches the same place by another way, and the dials after it must follow that
  // way.
  if (forms.has(eccentric_angle)) {
    const double eccentric = model_angle(forms, eccentric_angle);
    forms.set(cradle_angle,
              reading(cradle_angle, in_radians(settings.cradle_angle) - eccentric / 2 + kPi / 2));
    if (forms.has(tilt_angle) && in_radians(settings.tilt) > 0) {
      const double sum = swivel_sum(eccentric, model_angle(forms, tilt_angle));
      forms.set(swivel_angle, reading(swivel_angle, sum - in_radians(settings.swivel)));
    }
  }
  return forms.set(setup);
}

Blade blade_of(const Setup& setup, Side side) {
  const Length edge = mm(setup.value_or(edge_radius, 0));
  if (setup.has(point_diameter))
    return {side, setup.length(point_diameter) / 2.0, setup.angle(blade_angle), edge};
  return {side, (setup.length(cutter_diameter) + outward(side) * setup.length(point_width)) / 2.0,
          setup.angle(side == Side::concave ? outside_blade_angle : inside_blade_angle), edge};
}

}  // namespace cradle
