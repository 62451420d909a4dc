#include "jobs/crib_cutter.h"

#include <algorithm>

#include "machines/dials.h"

namespace cradle {

Length CribCutter::beyond_diameter(Side side) const { return outward(side) * point_width.value_or(mm(0)); }

Length CribCutter::diameter_nearest(Length wanted) const {
  return std::clamp(wanted, least_diameter.value_or(diameter.value()),
                    most_diameter.value_or(diameter.value()));
}

Setup CribCutter::held(const std::vector<Side>& sides, Length shimmed) const {
  Setup setup;
  const auto hold = [&](Setting setting, const auto& value) {
    if (value) setup.set(setting, *value);
  };
  if (sides.size() == 2) {
    setup.set(Setting::cutter_diameter, shimmed);
    hold(Setting::point_width, point_width);
    for (const Side side : kSides) hold(spread_blade_angle(side), blade_angle(side));
  } else {
    setup.set(Setting::point_diameter, shimmed + beyond_diameter(sides.front()));
    hold(Setting::blade_angle, blade_angle(sides.front()));
  }
  hold(Setting::edge_radius, edge_radius);
  hold(Setting::blade_radius, blade_radius);
  hold(Setting::toprem_depth, toprem_depth);
  hold(Setting::toprem_angle, toprem_angle);
  return setup;
}

CutterDetails CribCutter::named(const std::vector<Side>& sides) const {
  if (sides.size() == 2) return {.name = name};
  return {.name = name,
          .blade_point = blade_point,
          .spread = point_width,
          .idle_blade_angle = is_spread() ? blade_angle(opposite(sides.front())) : std::nullopt};
}

bool CribCutter::has_blade(Side side, Length point_diameter, Angle angle) const {
  const std::optional<Angle> own = blade_angle(side);
  const Length wanted = point_diameter - beyond_diameter(side);
  return own && std::abs(in_radians(*own - angle)) < 0.5 * kMinute &&
         std::abs(in_mm(diameter_nearest(wanted) - wanted)) < 0.0005 * kInch;
}

}  // namespace cradle
