#pragma once

#include <optional>
#include <string>

#include "settings/request.h"

namespace cradle {

/// A cutter in the shop's tool crib. A single-side cutter has one blade angle and no point width.
struct CribCutter {
  enum class Use { any, roughing, finishing };

  std::string name;
  /// The mean diameter of a spread-blade cutter, or the point diameter of a single-side one.
  std::optional<Length> diameter;
  std::optional<Length> point_width;
  std::optional<Angle> outside_blade_angle;
  std::optional<Angle> inside_blade_angle;
  std::optional<Length> edge_radius;
  /// The hand of the work that it cuts. It is empty for a cutter that cuts either hand.
  std::optional<Hand> hand;
  std::optional<Length> blade_point;
  /// The range over which shims can change the diameter.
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
  /// How far the point diameter of this side's blades lies outside `diameter`.
  [[nodiscard]] Length beyond_diameter(Side side) const;
  /// The diameter nearest to `wanted` that the cutter can be shimmed to.
  [[nodiscard]] Length diameter_nearest(Length wanted) const;
  /// The settings that a job holds when the cutter cuts these flanks, shimmed to this diameter.
  [[nodiscard]] Setup held(const std::vector<Side>& sides, Length shimmed) const;
  [[nodiscard]] CutterDetails named(const std::vector<Side>& sides) const;
  /// Whether the cutter has, or can be shimmed to have, this blade as a sheet prints it.
  [[nodiscard]] bool has_blade(Side side, Length point_diameter, Angle angle) const;
};

}  // namespace cradle
