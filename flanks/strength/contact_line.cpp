#include "flanks/strength/contact_line.h"

#include <algorithm>
#include <deque>

namespace cradle {
namespace {

/// The terms of a station. Across the tooth the lag is a parabola in v, and places are straight lines in v.
/// Each is given by its value and derivatives at v = 0.
enum StationTerm {
  kLag,
  kLagSlope,
  kLagBend,
  /// The v of each of kProfileEdges.
  kEdgeV,
  kPinionU = kEdgeV + 4,
  kPosition = kPinionU + 2,
  kPinionSection = kPosition + 6,
  kLevers = kPinionSection + 4
};
/// The first two edges lie below the line on the gear, and the other two above it.
constexpr std::array<Edge, 4> kProfileEdges{Edge::gear_fillet, Edge::pinion_tip, Edge::gear_tip,
                                            Edge::pinion_fillet};

/// The v of the flanks' own line of contact, whether or not that lies within their edges.
template <typename Terms>
double lowest_v(const Terms& terms) {
  return -terms[kLagSlope] / terms[kLagBend];
}

template <typename Terms>
double bearing_v(const Terms& terms) {
  return std::min(
      {std::max({lowest_v(terms), terms[kEdgeV], terms[kEdgeV + 1]}), terms[kEdgeV + 2], terms[kEdgeV + 3]});
}

template <typename Terms>
double bearing_lag(const Terms& terms) {
  const double v = bearing_v(terms);
  return terms[kLag] + v * (terms[kLagSlope] + v * terms[kLagBend] / 2);
}

}  // namespace

std::optional<ContactLine::Station> ContactLine::station_at(const FlankPair& pair, double pinion_angle,
                                                            FacePlace start, Touch& near) {
  constexpr double kProbe = 1e-4;
  FacePlace place = start;
  for (int count = 0; count < 10; ++count) {
    const auto touch = pair.meeting(place, pinion_angle, near);
    const auto above = touch ? pair.meeting({place.u, place.v + kProbe}, pinion_angle, *touch) : std::nullopt;
    if (!above) {
      // Near the limit of undercut, this place may face no flank.
      place.v -= std::copysign(0.08, place.v);
      continue;
    }
    Station terms;
    terms[kLagBend] = (above->slope.y() - touch->slope.y()) / kProbe;
    if (!(terms[kLagBend] > 0)) break;
    terms[kLagSlope] = touch->slope.y() - place.v * terms[kLagBend];
    terms[kLag] = touch->lag - place.v * (terms[kLagSlope] + place.v * terms[kLagBend] / 2);
    const auto margins = pair.margins(*touch);
    const auto margins_above = pair.margins(*above);
    for (int i = 0; i < 4; ++i) {
      const auto edge = static_cast<std::size_t>(kProfileEdges[i]);
      terms[kEdgeV + i] = place.v - margins[edge] * kProbe / (margins_above[edge] - margins[edge]);
    }
    const double v = bearing_v(terms);
    if (v < std::max(terms[kEdgeV], terms[kEdgeV + 1])) break;
    near = *touch;
    if (std::abs(v - place.v) > 0.004) {
      place.v += std::clamp(v - place.v, -0.5, 0.5);
      continue;
    }
    const auto set_line = [&](int term, double here, double there) {
      terms[term + 1] = (there - here) / kProbe;
      terms[term] = here - place.v * terms[term + 1];
    };
    set_line(kPinionU, touch->pinion_place.u, above->pinion_place.u);
    for (int axis = 0; axis < 3; ++axis)
      set_line(kPosition + 2 * axis, touch->gear.position[axis], above->gear.position[axis]);
    const Section here = section_of(touch->pinion.position);
    const Section there = section_of(above->pinion.position);
    set_line(kPinionSection, here.z, there.z);
    set_line(kPinionSection + 2, here.r, there.r);
    const auto lever_at_v = [&](const FlankPoint Touch::*member) {
      return std::abs(std::lerp((*touch.*member).lever(), (*above.*member).lever(), (v - place.v) / kProbe));
    };
    terms[kLevers] = lever_at_v(&Touch::pinion);
    terms[kLevers + 1] = lever_at_v(&Touch::gear);
    return terms;
  }
  return std::nullopt;
}

std::optional<ContactLine> ContactLine::follow(const FlankPair& pair, double pinion_angle, Touch& seed,
                                               int stations) {
  ContactLine line;
  line.step_ = 2.0 / (stations - 1);
  const int start =
      std::clamp(static_cast<int>(std::lround((seed.place.u + 1) / line.step_)), 0, stations - 1);
  std::deque<Station> found;
  Touch at_start = seed;
  double least = HUGE_VAL;
  for (const int way : {1, -1}) {
    Touch near = at_start;
    double drift = 0;
    for (int index = way > 0 ? start : start - 1; index >= 0 && index < stations; index += way) {
      const double u = index * line.step_ - 1;
      const double last_v = near.place.v;
      const auto station = station_at(pair, pinion_angle, {u, std::min(1.0, last_v + drift)}, near);
      if (!station) break;
      if (index == start) at_start = near;
      if (index != start) drift = near.place.v - last_v;
      if (index <= start) line.first_u_ = u;
      found.insert(way > 0 ? found.end() : found.begin(), *station);
      if (near.lag < least) seed = near;
      least = std::min(least, near.lag);
    }
  }
  line.stations_.assign(found.begin(), found.end());
  if (found.size() < 4 || !line.find_ends()) return std::nullopt;
  line.take_samples();
  return line;
}

template <int Count>
Eigen::Matrix<double, Count, 1> ContactLine::between_stations(double u) const {
  const double place = (u - first_u_) / step_;
  const auto first =
      static_cast<std::size_t>(std::clamp(place - 1, 0.0, static_cast<double>(stations_.size()) - 4));
  const double x = place - static_cast<double>(first);
  const auto terms = [&](std::size_t i) { return stations_[first + i].head<Count>(); };
  // Toward the limit of undercut the flank's curvature grows without bound and a cubic would oscillate, so
  // the interpolation is linear there.
  const auto [least, most] =
      std::minmax({terms(0)[kLagBend], terms(1)[kLagBend], terms(2)[kLagBend], terms(3)[kLagBend]});
  if (most > 3 * least) {
    const auto before = static_cast<std::size_t>(std::clamp(x, 0.0, 2.0));
    return terms(before) + (x - static_cast<double>(before)) * (terms(before + 1) - terms(before));
  }
  return (x - 1) * (x - 2) / 6 * (x * terms(3) - (x - 3) * terms(0)) +
         x * (x - 3) / 2 * ((x - 2) * terms(1) - (x - 1) * terms(2));
}

double ContactLine::lag_at(double u) const { return bearing_lag(between_stations<kPinionU>(u)); }

bool ContactLine::find_ends() {
  const auto pinion_u = [&](std::size_t i) {
    return stations_[i][kPinionU] + bearing_v(stations_[i]) * stations_[i][kPinionU + 1];
  };
  const std::size_t last = stations_.size() - 1;
  const double last_u = first_u_ + step_ * static_cast<double>(last);
  // A line that stops short of the gear's ends has run out of flank at a fillet.
  ends_ = {End{first_u_, first_u_ < step_ / 2 - 1 ? Edge::gear_toe : Edge::pinion_fillet},
           End{last_u, last_u > 1 - step_ / 2 ? Edge::gear_heel : Edge::pinion_fillet}};
  for (std::size_t i = 0; i < last; ++i) {
    for (const double end : {-1.0, 1.0}) {
      if (pinion_u(i) >= end || pinion_u(i + 1) < end) continue;
      const double share = (end - pinion_u(i)) / (pinion_u(i + 1) - pinion_u(i));
      ends_[end < 0 ? 0 : 1] = {first_u_ + step_ * (static_cast<double>(i) + share),
                                end < 0 ? Edge::pinion_toe : Edge::pinion_heel};
    }
  }
  return pinion_u(0) < 1 && pinion_u(last) > -1 && ends_[1].u - ends_[0].u > 0.01;
}

void ContactLine::take_samples() {
  const int steps = 2 * static_cast<int>(stations_.size());
  samples_.clear();
  for (int step = 0; step <= steps; ++step) {
    const double u = std::lerp(ends_[0].u, ends_[1].u, static_cast<double>(step) / steps);
    samples_.push_back({u, lag_at(u)});
  }
  Sample lowest = std::ranges::min(samples_, {}, &Sample::lag);
  double span = (ends_[1].u - ends_[0].u) / steps;
  for (int count = 0; count < 10; ++count) {
    span /= 2;
    for (const double u : {lowest.u - span, lowest.u + span}) {
      if (u > ends_[0].u && u < ends_[1].u && lag_at(u) < lowest.lag) lowest = {u, lag_at(u)};
    }
  }
  samples_.insert(std::ranges::upper_bound(samples_, lowest.u, {}, &Sample::u), lowest);
  least_lag_ = lowest.lag;
}

std::array<double, 2> ContactLine::stretch_under(double lag) const {
  const auto crossing = [&](auto begin, auto end) {
    const auto inside = std::find_if(begin, end, [&](const Sample& sample) { return sample.lag < lag; });
    if (inside == begin) return inside->u;
    double in = inside->u;
    double out = inside[-1].u;
    for (int count = 0; count < 10; ++count) (lag_at((in + out) / 2) < lag ? in : out) = (in + out) / 2;
    return out;
  };
  return {crossing(samples_.begin(), samples_.end()), crossing(samples_.rbegin(), samples_.rend())};
}

ContactLine::Point ContactLine::at(double u) const {
  const Station terms = between_stations<Station::RowsAtCompileTime>(u);
  const double v = bearing_v(terms);
  const auto position_at = [](const auto& known, double up) {
    return Vec3(known[kPosition] + up * known[kPosition + 1],
                known[kPosition + 2] + up * known[kPosition + 3],
                known[kPosition + 4] + up * known[kPosition + 5]);
  };
  const auto further = between_stations<kPinionSection>(u + 1e-4);
  const Vec3 position = position_at(terms, v);
  const Vec3 run = position_at(further, v + lowest_v(further) - lowest_v(terms)) - position;
  const double across = (position_at(terms, v + 1) - position).cross(run.normalized()).norm();
  Point point{.place = {u, v},
              .lag = bearing_lag(terms),
              .position = position,
              .section = {{terms[kPinionSection] + v * terms[kPinionSection + 1],
                           terms[kPinionSection + 2] + v * terms[kPinionSection + 3]},
                          section_of(position)},
              .lever = {terms[kLevers], terms[kLevers + 1]},
              .curvature = terms[kLagBend] * terms[kLevers + 1] / square(across),
              .across = across,
              .clearance = HUGE_VAL};
  for (int i = 0; i < 4; ++i) {
    const double clearance = (i < 2 ? 1 : -1) * (lowest_v(terms) - terms[kEdgeV + i]) * across;
    if (clearance >= point.clearance) continue;
    point.clearance = clearance;
    point.edge = kProfileEdges[i];
  }
  return point;
}

void ContactLine::ease(const ContactTarget& from, const ContactTarget& to) {
  double u = first_u_;
  for (Station& terms : stations_) {
    const auto added = [&](double v) {
      return (to.gap_at({u, v}) - from.gap_at({u, v})) / terms[kLevers + 1];
    };
    terms[kLag] += added(0);
    terms[kLagSlope] += (added(1) - added(-1)) / 2;
    terms[kLagBend] += added(1) + added(-1) - 2 * added(0);
    u += step_;
  }
  take_samples();
}

MeshLines mesh_lines(const GearSet& set, const FlankPair& pair, const SideContact& unloaded, int positions,
                     int stations) {
  // Steel teeth break long before they give by this many modules.
  constexpr double kMostApproach = 0.06;
  const Touch& peak = unloaded.peak;
  const double step = pair.pinion_pitch() / positions;
  const double start = unloaded.cycle.front().touch.pinion_angle;
  MeshLines mesh{
      .positions = positions,
      .start = radians(start - peak.pinion_angle),
      .peak_lag = peak.lag,
      .most_lag = peak.lag + in_radians(unloaded.motion_error_with_edges) +
                  kMostApproach * in_mm(set.blank.mean_normal_module) / std::abs(peak.gear.lever())};
  const auto middle = static_cast<int>(std::lround((peak.pinion_angle - start) / step));
  mesh.first_step = middle;
  for (const int way : {-1, 1}) {
    Touch seed = peak;
    for (int index = way < 0 ? middle - 1 : middle; std::abs(index - middle) < 8 * positions; index += way) {
      std::optional<ContactLine> line = ContactLine::follow(pair, start + index * step, seed, stations);
      if (!line || line->least_lag() > mesh.most_lag) break;
      mesh.lines.push_back(std::move(*line));
      mesh.first_step = std::min(mesh.first_step, index);
    }
    if (way < 0) std::ranges::reverse(mesh.lines);
  }
  return mesh;
}

}  // namespace cradle
