#pragma once

#include <optional>
#include <string>

#include "settings/request.h"

namespace cradle {

/// A cutter on the shop's shelf. A single-side one has one blade angle and no point width.
struct CribCutter {
  enum class Use { any, roughing, finishing };

  std::string name;
  /// The mean diameter of a spread-blade cutter, or the point diameter of a single-side one.
  std::optional<Length> diameter;
  std::optional<Length> point_width;
  std::optional<Angle> outside_blade_angle;
  std::optional<Angle> inside_blade_angle;
  std::optional<Length> edge_radius;
  /// Of the work that it cuts. Empty for either.
  std::optional<Hand> hand;
  std::optional<Length> blade_point;
  /// What shims make of the diameter.
  std::optional<Length> least_diameter;
  std::optional<Length> most_diameter;
  std::optional<Length> blade_radius;
  std::optional<Length> toprem_depth;
  std::optional<Angle> toprem_angle;
  Use use = Use::any;
  std::string notes;

  [[nodiscard]] bool is_spread() const { return point_width.has_value(); }
  [[nodiscard]] std::optional<Angle> blade_angle(Side side) const {
    return side == Side::concave ? outside_blade_angle : inside_blade_angle;
  }
  /// How far these blades' point diameter lies outside `diameter`.
  [[nodiscard]] Length beyond_diameter(Side side) const;
  /// The nearest to `wanted` that it can be shimmed to.
  [[nodiscard]] Length diameter_nearest(Length wanted) const;
  /// What a job holds of it for a cut of these flanks, shimmed to this diameter.
  [[nodiscard]] Setup held(const std::vector<Side>& sides, Length shimmed) const;
  [[nodiscard]] CutterDetails named(const std::vector<Side>& sides) const;
  /// Whether it has, or can be shimmed to have, this blade as a sheet prints it.
  [[nodiscard]] bool has_blade(Side side, Length point_diameter, Angle angle) const;
};

}  // namespace cradle
