#include "tests/workflows/misset_machine.h"

#include <fmt/core.h>

#include "core/fitting/least_squares.h"
#include "flanks/surface/root_line.h"
#include "tests/support/planted.h"

namespace cradle {

BySide<Setup> MissetMachine::printed() const {
  return {summary.sheet(member, Side::concave).printed, summary.sheet(member, Side::convex).printed};
}

CutMember MissetMachine::cut(BySide<Setup> setups) const {
  for (const Side side : kSides) {
    for (const Setting setting : errors.settings())
      setups[side].set(setting, setups[side].value(setting) + errors.value(setting));
  }
  return member_cut_with(summary, member, setups);
}

double MissetMachine::rms(const BySide<Setup>& setups, Side side) const {
  const CutMember part = cut(setups);
  std::vector<double> deviations = true_deviations(summary.set[member], part, side);
  // Only the depth mends Toprem's relief.
  const std::vector<FacePlace> places = GridSize{}.places();
  for (std::size_t node = 0; node < places.size(); ++node) {
    for (const Flank* flank : {&part.flanks[side], &summary.set[member].flanks[side]}) {
      const auto point = flank->has_toprem() ? flank->at(part.face.at(places[node])) : std::nullopt;
      if (point && point->on_toprem) deviations[node] = NAN;
    }
  }
  std::erase_if(deviations, [](double deviation) { return std::isnan(deviation); });
  return root_mean_square(deviations);
}

double MissetMachine::worse_rms(const BySide<Setup>& setups) const {
  return std::max(rms(setups, Side::concave), rms(setups, Side::convex));
}

double MissetMachine::root(const BySide<Setup>& setups, const std::vector<Side>& sides) const {
  const CutMember part = cut(setups);
  double sum = 0;
  for (const Side side : sides) sum += root_point(part.flanks[side], part.face, 0).value().height;
  return sum / static_cast<double>(sides.size());
}

Comparison MissetMachine::probed(double scatter, unsigned seed) const {
  Random random(seed);
  const CutMember part = cut(printed());
  Comparison comparison;
  comparison.member = member;
  comparison.alignment.place = Alignment::Place::scan;
  comparison.thickness_error = mm(true_thickness_error(summary.set[member], part) * kMicron);
  const std::vector<Side> both{Side::concave, Side::convex};
  const Length shallower = mm(root(printed(), both) - MissetMachine{summary, member}.root(printed(), both));
  comparison.depths.root = {shallower, shallower};
  for (const Side side : kSides) {
    std::vector<double> deviations = true_deviations(summary.set[member], part, side);
    for (double& deviation : deviations) deviation += scatter * random.normal();
    for (const double deviation : deviations) {
      GridNode& node = comparison.flanks[side].grid.emplace_back();
      node.uncertainty = mm(scatter * kMicron);
      if (!std::isnan(deviation)) node.deviation = mm((deviation - deviations[kCentreNode]) * kMicron);
    }
  }
  return comparison;
}

Comparison MissetMachine::scanned(Length thickness_error) const {
  const SimulatedScan scan = simulate_scan(
      cut(printed()), {.points = 150000, .with_triangles = false, .thickness_error = thickness_error});
  return compare_points(scan.mesh.vertices, summary.set, member, options_for(summary.set[member]));
}

void MissetMachine::scale_to(double micrometres) {
  const double gain = micrometres / worse_rms(printed());
  for (const Setting setting : errors.settings()) errors.set(setting, gain * errors.value(setting));
}

std::string MissetMachine::described() const {
  std::string text(name_of(member));
  for (const Setting setting : errors.settings()) {
    const bool angle = info_of(setting).is_angle();
    text += fmt::format(" {}={:.3f}{}", info_of(setting).key, errors.value(setting) / (angle ? kMinute : 1),
                        angle ? "M" : "mm");
  }
  return text;
}

BySide<Setup> settings_after(const std::vector<SetupCorrection>& corrections) {
  return {corrections.front().after, corrections.back().after};
}

Setup seeded_errors(const Setup& printed, FaultKind kind, Random& random) {
  using enum Setting;
  std::vector<Setting> settings;
  const auto add = [&](std::initializer_list<Setting> some) {
    std::ranges::copy_if(some, std::back_inserter(settings), [&](Setting one) { return printed.has(one); });
  };
  if (kind == FaultKind::blade_angle || kind == FaultKind::everything)
    add({blade_angle, outside_blade_angle, inside_blade_angle});
  if (kind == FaultKind::point_radius || kind == FaultKind::everything)
    add({point_diameter, cutter_diameter});
  if (kind >= FaultKind::one_dial) {
    add({machine_root_angle, machine_center_to_back, eccentric_angle, swivel_angle, tilt_angle, horizontal,
         vertical, radial, basic_swivel, basic_tilt});
    if (printed.is_generated()) add({sliding_base, blank_offset});
  }
  if (kind == FaultKind::one_dial) settings = {settings[random.below(settings.size())]};
  Setup errors;
  for (const Setting setting : settings) {
    const double most =
        (info_of(setting).is_angle() ? 30 * kMinute : 0.5) * (info_of(setting).is_cutter() ? 2 : 1);
    errors.set(setting, most * (2 * random.share() - 1));
  }
  return errors;
}

}  // namespace cradle
