#include "flanks/strength/loaded_contact.h"

#include <algorithm>

namespace cradle {
namespace {

std::vector<ByMember<RootStress>> root_stresses(const ElasticMesh& mesh, const SharedLoad& load,
                                                int positions) {
  std::vector<ByMember<RootStress>> stresses;
  for (const LoadedPair& pair : load.pairs) {
    ByMember<RootStress>& found = stresses.emplace_back();
    for (const Member member : kMembers) {
      std::array<ToothCompliance::Modes, 3> loads;
      loads.fill(ToothCompliance::Modes::Zero());
      for (const LoadedPair& other : load.pairs) {
        const int on = mesh.teeth_on(member, (other.step - pair.step) / positions);
        if (std::abs(on) <= 1) loads[1 + on] = other.modes[member];
      }
      found[member] = mesh.teeth[member].root_stress(mesh.side_of(member), loads);
    }
  }
  return stresses;
}

void take_extremes(LoadedCycle& cycle, const LoadedPosition& position, double module) {
  for (const LoadedPair& pair : position.load.pairs) {
    cycle.greatest_share = std::max(cycle.greatest_share, pair.torque / cycle.torque);
    for (const LoadedStrip& strip : pair.strips) {
      if (strip.pressure > cycle.peak.pressure) cycle.peak = strip;
      if (strip.point.clearance > module / 4)
        cycle.inner_pressure = std::max(cycle.inner_pressure, strip.pressure);
      for (const std::optional<Edge>& edge : {strip.bearing_edge(true), strip.bearing_edge(false)}) {
        if (edge && std::ranges::count(cycle.edges, *edge) == 0) cycle.edges.push_back(*edge);
      }
    }
  }
  for (const ByMember<RootStress>& root : position.root) {
    for (const Member member : kMembers) {
      if (root[member].stress > cycle.root[member].stress) cycle.root[member] = root[member];
    }
  }
}

}  // namespace

LoadedSide::LoadedSide(const GearSet& set, Side pinion_side, const Mounting& mounting,
                       const SideContact& unloaded, const ByMember<ToothCompliance>& teeth,
                       const LoadSpacing& spacing)
    : mesh_{teeth, pinion_side, set.pinion.facing(pinion_side), in_mm(set.blank.mean_normal_module)},
      lines_(mesh_lines(set, FlankPair(set, pinion_side, mounting), unloaded, spacing.positions,
                        spacing.stations)),
      strips_(spacing.strips),
      pitch_(set.pinion.pitch()),
      breaking_torque_(0.4 * mesh_.module * in_mm(set.blank.gear.face_width) *
                       std::abs(unloaded.peak.pinion.lever())) {}

LoadedSide LoadedSide::eased(const ContactTarget& from, const ContactTarget& to) const {
  LoadedSide side = *this;
  for (ContactLine& line : side.lines_.lines) line.ease(from, to);
  return side;
}

LoadedSide LoadedSide::at_position(int position) const {
  LoadedSide side = *this;
  side.lines_.lines.clear();
  for (int i = 0; i < std::ssize(lines_.lines); ++i) {
    if ((lines_.first_step + i - position) % lines_.positions == 0)
      side.lines_.lines.push_back(lines_.lines[i]);
  }
  side.lines_.start += radians(pitch_ * position / lines_.positions);
  side.lines_.positions = 1;
  side.lines_.first_step = 0;
  return side;
}

std::optional<LoadedCycle> LoadedSide::cycle(double torque, bool with_root,
                                             std::optional<double> likely_lag) const {
  LoadedCycle cycle{.torque = torque};
  const double count = lines_.positions;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (int index = 0; index < lines_.positions; ++index) {
    std::optional<SharedLoad> load = share_load(mesh_, lines_, index, torque, strips_, likely_lag);
    if (!load) return std::nullopt;
    likely_lag = load->lag;
    least = std::min(least, load->lag);
    most = std::max(most, load->lag);
    const MotionPoint motion{lines_.start + radians(pitch_ * index / count),
                             radians(lines_.peak_lag - load->lag)};
    LoadedPosition& position = cycle.positions.emplace_back(LoadedPosition{motion, std::move(*load)});
    if (with_root) position.root = root_stresses(mesh_, position.load, lines_.positions);
    take_extremes(cycle, position, mesh_.module);
    cycle.wind_up -= motion.gear_error / count;
    cycle.contact_ratio += static_cast<double>(position.load.pairs.size()) / count;
  }
  cycle.motion_error = radians(most - least);
  std::ranges::sort(cycle.edges);
  return cycle;
}

std::optional<EdgeTorque> LoadedSide::edge_torque(bool of_ends, double most) const {
  const auto edge_at = [&](int position, double torque) -> std::optional<Edge> {
    const SharedLoad load = share_load(mesh_, lines_, position, torque, strips_).value_or(SharedLoad());
    for (const LoadedPair& pair : load.pairs) {
      for (const LoadedStrip& strip : pair.strips) {
        if (const auto edge = strip.bearing_edge(of_ends)) return edge;
      }
    }
    return std::nullopt;
  };
  const double least = 1e-5 * breaking_torque_;
  std::optional<EdgeTorque> first;
  // Positions are taken far apart, so that few of them improve on the last and need a search of their own.
  for (int count = 0; count < lines_.positions; ++count) {
    const int position = count * (lines_.positions % 7 == 0 ? 1 : 7) % lines_.positions;
    double bearing = first ? first->torque / 1.005 : most;
    std::optional<Edge> edge = edge_at(position, bearing);
    if (!edge) continue;
    if (const auto always = edge_at(position, least)) return EdgeTorque{0, *always};
    for (double clear = least; bearing > 1.005 * clear;) {
      const double between = std::sqrt(clear * bearing);
      const std::optional<Edge> found = edge_at(position, between);
      (found ? bearing : clear) = between;
      if (found) edge = found;
    }
    first = {bearing, *edge};
  }
  return first;
}

}  // namespace cradle
