#include "tests/support/gear_sets.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "core/files.h"
#include "core/text.h"
#include "machines/dials.h"
#include "tests/support/program.h"

namespace cradle {

using enum Setting;

Design axle_design() {
  return {.pinion_teeth = 8,
          .gear_teeth = 43,
          .offset = mm(25.4),
          .gear_pitch_diameter = mm(295),
          .gear_face_width = mm(41),
          .pinion_spiral_angle = degrees(45.05),
          .cutter_diameter = inches(9),
          .backlash = mm(0.2),
          .depth = {.gear_addendum_angle = degrees(38.0 / 60),
                    .gear_dedendum_angle = degrees(3 + 40.0 / 60),
                    .gear_addendum = mm(1.59),
                    .gear_dedendum = mm(10.45),
                    .clearance = mm(1.53)},
          .gear_point_width = mm(2.54),
          .gear_inside_blade_angle = degrees(20),
          .gear_outside_blade_angle = degrees(25)};
}

Setup axle_gear_setup() {
  return Setup()
      .set(cutter_diameter, inches(9))
      .set(point_width, 2.54)
      .set(inside_blade_angle, degrees(20))
      .set(outside_blade_angle, degrees(25))
      .set(edge_radius, 1.5)
      .set(horizontal, 79.06)
      .set(vertical, 83.96)
      .set(machine_root_angle, degrees(75))
      .set(machine_center_to_back, -3.65);
}

Setup axle_pinion_setup(Side side) {
  const auto pick = [&](double concave, double convex) { return side == Side::concave ? concave : convex; };
  return Setup()
      .set(point_diameter, pick(224.79, 234.95))
      .set(blade_angle, degrees(pick(16, 29)))
      .set(edge_radius, 1.0)
      .set(machine_root_angle, pick(-180, -200) * kMinute)
      .set(machine_center_to_back, pick(-1.13, 2.13))
      .set(sliding_base, pick(20.2, 24.04))
      .set(blank_offset, pick(23.31, 26.48))
      .set(eccentric_angle, pick(60 * 60 + 21, 63 * 60 + 30) * kMinute)
      .set(cradle_angle, pick(125 * 60 + 55, 126 * 60 + 16) * kMinute)
      .set(swivel_angle, pick(256 * 60 + 22, 261 * 60 + 15) * kMinute)
      .set(tilt_angle, pick(55 * 60 + 21, 54 * 60 + 12) * kMinute)
      .set(ratio_of_roll, pick(5.2441, 5.3608));
}

GearSet axle_set(Hand pinion_hand) {
  Design design = axle_design();
  design.pinion_hand = pinion_hand;
  const auto cut = [&](const Setup& setup, Side side) {
    Cut made = Dials(gleason_116(), Hand::left).cut(setup, side);
    if (pinion_hand == Hand::right) made.settings = mirrored(made.settings);
    return made;
  };
  return cut_gear_set(solve_blank(design),
                      {cut(axle_pinion_setup(Side::concave), Side::concave),
                       cut(axle_pinion_setup(Side::convex), Side::convex)},
                      {cut(axle_gear_setup(), Side::concave), cut(axle_gear_setup(), Side::convex)});
}

BasicSettings mirrored(BasicSettings settings) {
  settings.cradle_angle *= -1.0;
  settings.swivel = degrees(180) - settings.swivel;
  settings.blank_offset *= -1.0;
  settings.modified_roll_2c *= -1;
  settings.helical_motion *= -1.0;
  return settings;
}

std::vector<std::vector<std::string>> reference_rows(const std::string& name) {
  std::vector<std::vector<std::string>> rows;
  for (const std::string& line : split(trimmed(read_file(source_path("tests/data/" + name))), '\n'))
    rows.push_back(split(line, ','));
  rows.erase(rows.begin());
  return rows;
}

Design seeded_axle(unsigned seed) {
  std::mt19937 random(seed);
  // The standard distributions differ between libraries; the generator does not.
  const auto between = [&](double least, double most) {
    return std::lerp(least, most, static_cast<double>(random()) / 0x1p32);
  };
  Design design;
  do {
    design.pinion_teeth = static_cast<int>(between(6, 14));
    design.gear_teeth = static_cast<int>(between(35, 51));
  } while (design.gear_teeth < 3 * design.pinion_teeth);
  const double diameter = between(160, 420);
  const double offset_share = between(0.06, 0.19);
  const double ratio = static_cast<double>(design.gear_teeth) / design.pinion_teeth;
  design.pinion_hand = seed % 2 == 0 ? Hand::left : Hand::right;
  design.gear_pitch_diameter = mm(diameter);
  design.gear_face_width = mm(0.15 * diameter);
  design.offset = mm(offset_share * diameter);
  design.pinion_spiral_angle = degrees(std::min(52.0, 25 + 5 * std::sqrt(ratio) + 90 * offset_share));
  design.cutter_diameter =
      inches(std::ranges::min(std::array{6.0, 7.5, 9.0, 12.0, 16.0, 18.0}, {},
                              [&](double size) { return std::abs(size * kInch - diameter); }));
  return design;
}

std::vector<unsigned> seeds_from(unsigned first, unsigned count) {
  std::vector<unsigned> seeds(count);
  std::iota(seeds.begin(), seeds.end(), first);
  return seeds;
}

Machine no_16_with_modified_roll() {
  Machine machine = *built_in_machine_named("16");
  machine.mechanism.modified_roll = true;
  return machine;
}

Machine no_116_with_motions() {
  Machine machine = gleason_116();
  machine.mechanism.modified_roll = machine.mechanism.helical_motion = true;
  return machine;
}

}  // namespace cradle
