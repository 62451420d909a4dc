#include "machines/dials.h"

namespace cradle {
namespace {

std::size_t dial_index(Setting dial) {
  return static_cast<std::size_t>(dial) - static_cast<std::size_t>(Setting::eccentric_angle);
}

}  // namespace

using enum Setting;

Dials::Dials(const Machine& machine, Hand hand)
    : mechanism_(machine.mechanism),
      second_solution_(machine.second_wedge_solution.contains(hand)),
      sense_of_2c_(machine.scale(modified_roll_2c, hand).sense),
      link_span_(in_mm(machine.link_span)),
      wedge_(in_radians(machine.wedge_angle)) {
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

bool Dials::has(Setting setting) const {
  if (info_of(setting).group != SettingInfo::Group::dial) return mechanism_.makes(setting);
  if (mechanism_.cnc) return false;
  if (setting == eccentric_angle) return mechanism_.radial == Mechanism::Radial::eccentric;
  return setting == cradle_angle || mechanism_.tilt != Mechanism::Tilt::none;
}

Angle Dials::most_tilt() const {
  if (mechanism_.tilt == Mechanism::Tilt::wedge) return radians(2 * wedge_);
  return degrees(mechanism_.tilt == Mechanism::Tilt::direct ? 60 : 0);
}

double Dials::eccentric_for(double radial) const {
  return mechanism_.radial == Mechanism::Radial::slide ? 0 : 2 * std::asin(radial / link_span_);
}

double Dials::cradle_lead(double eccentric) const {
  return mechanism_.radial == Mechanism::Radial::slide ? 0 : kPi / 2 - eccentric / 2;
}

double Dials::spindle_turn_for(double tilt) const {
  if (mechanism_.tilt != Mechanism::Tilt::wedge) return tilt;
  const double turn = 2 * std::asin(sin(tilt / 2) / sin(wedge_));
  return second_solution_ && turn != 0 ? 2 * kPi - turn : turn;
}

double Dials::other_swivel(double eccentric, double spindle_turn, double swivel) const {
  if (mechanism_.tilt != Mechanism::Tilt::wedge) return swivel;
  return 1.5 * kPi - eccentric / 2 - std::atan2(cos(wedge_) * sin(spindle_turn / 2), cos(spindle_turn / 2)) -
         swivel;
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
  if (setup.has(cradle_angle)) cradle = model_angle(setup, cradle_angle) - cradle_lead(eccentric);

  double tilt = setup.value_or(basic_tilt, 0);
  double swivel = setup.value_or(basic_swivel, 0);
  const double spindle_turn = setup.has(tilt_angle) ? model_angle(setup, tilt_angle) : spindle_turn_for(tilt);
  if (setup.has(tilt_angle)) {
    tilt = mechanism_.tilt == Mechanism::Tilt::wedge ? 2 * std::asin(sin(spindle_turn / 2) * sin(wedge_))
                                                     : wrap_signed(spindle_turn);
  }
  if (setup.has(swivel_angle))
    swivel = other_swivel(eccentric, spindle_turn, model_angle(setup, swivel_angle));

  return {.radial = mm(distance),
          .cradle_angle = radians(cradle),
          .tilt = radians(tilt),
          .swivel = radians(tilt == 0 ? 0 : swivel),
          .machine_root_angle = radians(setup.value_or(machine_root_angle, 0)),
          .blank_offset = mm(setup.value_or(blank_offset, 0)),
          .sliding_base = mm(setup.value_or(sliding_base, 0)),
          .machine_center_to_back = mm(setup.value_or(machine_center_to_back, 0)),
          .ratio_of_roll = setup.value_or(ratio_of_roll, 0),
          .modified_roll_2c = sense_of_2c_ * setup.value_or(modified_roll_2c, 0),
          .modified_roll_6d = setup.value_or(modified_roll_6d, 0),
          .helical_motion = mm(setup.value_or(helical_motion, 0))};
}

Setup Dials::setup_of(const BasicSettings& settings) const {
  Setup setup;
  setup.set(radial, settings.radial)
      .set(basic_cradle_angle, settings.cradle_angle)
      .set(basic_tilt, settings.tilt)
      .set(basic_swivel, settings.swivel)
      .set(machine_root_angle, settings.machine_root_angle)
      .set(blank_offset, settings.blank_offset)
      .set(sliding_base, settings.sliding_base)
      .set(machine_center_to_back, settings.machine_center_to_back)
      .set(ratio_of_roll, settings.ratio_of_roll);
  if (settings.modified_roll_2c != 0 || settings.modified_roll_6d != 0)
    setup.set(modified_roll_2c, sense_of_2c_ * settings.modified_roll_2c)
        .set(modified_roll_6d, settings.modified_roll_6d);
  if (in_mm(settings.helical_motion) != 0) setup.set(helical_motion, settings.helical_motion);
  return setup;
}

Cut Dials::cut(const Setup& setup, Side side) const { return {blade_of(setup, side), basic(setup)}; }

Setup Dials::every_form(const BasicSettings& settings) const {
  const double distance = in_mm(settings.radial);
  const double cradle = in_radians(settings.cradle_angle);
  // A tilt below zero is the same tilt, swivelled half a turn.
  const double tilt = std::abs(in_radians(settings.tilt));
  const double swivel = in_radians(settings.swivel) + (in_radians(settings.tilt) < 0 ? kPi : 0);

  Setup forms = setup_of(settings);
  forms.set(machine_root_angle, wrap_signed(in_radians(settings.machine_root_angle)))
      .set(basic_cradle_angle, wrap_positive(cradle))
      .set(basic_tilt, tilt)
      .set(basic_swivel, tilt == 0 ? 0 : wrap_positive(swivel))
      .set(horizontal, distance * cos(cradle))
      .set(vertical, -distance * sin(cradle));

  const double eccentric = eccentric_for(distance);
  const double spindle_turn = spindle_turn_for(tilt);
  const auto set_dial = [&](Setting dial, double angle) {
    if (has(dial) && std::isfinite(angle)) forms.set(dial, reading(dial, angle));
  };
  set_dial(eccentric_angle, eccentric);
  set_dial(cradle_angle, cradle + cradle_lead(eccentric));
  set_dial(tilt_angle, spindle_turn);
  set_dial(swivel_angle, other_swivel(eccentric, spindle_turn, swivel));
  if (tilt == 0 && has(swivel_angle)) forms.set(swivel_angle, 0.0);
  return forms;
}

Setup Dials::every_form(const Setup& setup) const {
  const BasicSettings settings = basic(setup);
  Setup forms = every_form(settings).set(setup);
  // A dial past half a turn reaches the same place by another way, and the dials after it must follow that
  // way.
  if (forms.has(cradle_angle)) {
    const double eccentric = forms.has(eccentric_angle) ? model_angle(forms, eccentric_angle) : 0;
    forms.set(cradle_angle,
              reading(cradle_angle, in_radians(settings.cradle_angle) + cradle_lead(eccentric)));
    if (forms.has(tilt_angle) && in_radians(settings.tilt) > 0) {
      forms.set(swivel_angle, reading(swivel_angle, other_swivel(eccentric, model_angle(forms, tilt_angle),
                                                                 in_radians(settings.swivel))));
    }
  }
  return forms.set(setup);
}

Blade blade_of(const Setup& setup, Side side) {
  const bool single = setup.has(point_diameter);
  return {.cuts = side,
          .point_radius =
              single
                  ? Length(setup.length(point_diameter) / 2.0)
                  : Length((setup.length(cutter_diameter) + outward(side) * setup.length(point_width)) / 2.0),
          .blade_angle = setup.angle(single ? blade_angle : spread_blade_angle(side)),
          .edge_radius = mm(setup.value_or(edge_radius, 0)),
          .radius = mm(setup.value_or(blade_radius, 0)),
          .reference_depth = mm(setup.value_or(blade_reference_depth, 0)),
          .toprem_depth = mm(setup.value_or(toprem_depth, 0)),
          .toprem_angle = radians(setup.value_or(toprem_angle, 0))};
}

Setup Dials::in_basic_form(const Setup& setup) const {
  Setup form = every_form(setup).erase(SettingInfo::Group::dial).erase(SettingInfo::Group::formate_slide);
  form.typed_ratio = {};
  return form;
}

}  // namespace cradle
