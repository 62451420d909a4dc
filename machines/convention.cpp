#include "machines/convention.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "machines/dials.h"

namespace cradle {
namespace {

/// Whether no published sheet shows this convention.
bool lacks_a_source(const Convention& convention, const Machine& machine) {
  if (convention.dial == Setting::swivel_angle) return convention.hand == Hand::right;
  if (convention.dial == Setting::cradle_angle)
    return machine.mechanism.radial == Mechanism::Radial::slide && convention.hand == Hand::left;
  return convention.dial == Setting::modified_roll_2c;
}

}  // namespace

std::string Convention::key() const {
  if (kind == Kind::ratio_constant) return "ratio_constant";
  return fmt::format("{}.{}_hand", kind == Kind::scale ? info_of(dial).key : "wedge_solution", name_of(hand));
}

std::string Convention::name() const {
  if (kind != Kind::scale) return kind == Kind::ratio_constant ? "ratio constant" : "wedge solution";
  if (dial == Setting::modified_roll_2c) return "sign of 2C";
  return replaced(std::string(info_of(dial).key), "_angle", " scale");
}

std::string Convention::value_on(const Machine& machine) const {
  if (kind == Kind::ratio_constant) return print_decimals(machine.ratio_constant, 0, 4);
  if (kind == Kind::wedge_solution) return machine.second_wedge_solution.contains(hand) ? "second" : "first";
  const DialScale scale = machine.scale(dial, hand);
  std::string sense = fmt::format("sense {:+g}", scale.sense);
  if (dial == Setting::modified_roll_2c) return sense;
  return fmt::format("zero {}, {}", print_angle(radians(wrap_positive(in_radians(scale.zero)))), sense);
}

void Convention::copy(const Machine& from, Machine& to) const {
  if (kind == Kind::ratio_constant) to.ratio_constant = from.ratio_constant;
  if (kind == Kind::scale) to.set_scale(dial, hand, from.scale(dial, hand));
  if (kind == Kind::wedge_solution) to.set_wedge_solution(hand, from.second_wedge_solution.contains(hand));
}

std::vector<Convention> conventions_of(const Machine& machine) {
  using enum Setting;
  std::vector<Convention> conventions;
  for (const Hand hand : {Hand::left, Hand::right}) {
    const Dials dials(machine, hand);
    for (const Setting dial : kScaledSettings) {
      if (dials.has(dial)) conventions.push_back({.dial = dial, .hand = hand});
    }
    if (machine.mechanism.tilt == Mechanism::Tilt::wedge)
      conventions.push_back({.kind = Convention::Kind::wedge_solution, .dial = tilt_angle, .hand = hand});
  }
  if (!machine.mechanism.cnc) conventions.push_back({.kind = Convention::Kind::ratio_constant});
  return conventions;
}

bool relies_on(const Convention& convention, const Machine& machine, Hand hand, const Setup& printed) {
  if (convention.kind == Convention::Kind::ratio_constant) return printed.is_generated();
  if (convention.hand != hand || !printed.has(convention.dial)) return false;
  if (convention.dial == Setting::modified_roll_2c) return printed.value(convention.dial) != 0;
  const bool tilts = convention.dial == Setting::swivel_angle || convention.dial == Setting::tilt_angle;
  return !tilts || in_radians(Dials(machine, hand).basic(printed).tilt) != 0;
}

ConventionsUsed conventions_used(const Machine& machine, Hand hand, const std::vector<Setup>& printed) {
  ConventionsUsed used;
  for (const Convention& convention : conventions_of(machine)) {
    if (std::ranges::none_of(printed,
                             [&](const Setup& setup) { return relies_on(convention, machine, hand, setup); }))
      continue;
    if (machine.confirmed.contains(convention.key())) {
      used.confirmed.push_back(convention);
    } else if (lacks_a_source(convention, machine)) {
      used.unconfirmed.push_back(convention);
    }
  }
  return used;
}

}  // namespace cradle
