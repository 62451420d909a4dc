#pragma once

#include <optional>
#include <vector>

#include "flanks/strength/contact_line.h"
#include "flanks/strength/elements/half_space.h"
#include "flanks/strength/elements/tooth_compliance.h"

namespace cradle {

/// The two members' teeth on one side. It refers to their compliances.
struct ElasticMesh {
  const ByMember<ToothCompliance>& teeth;
  Side pinion_side = Side::concave;
  /// FlankPair's.
  double facing = 1;
  /// Mean normal, in millimetres.
  double module = 0;

  [[nodiscard]] Side side_of(Member member) const {
    return member == Member::pinion ? pinion_side : opposite(pinion_side);
  }
  /// How many pitches about its own axis a member's tooth lies from that of a pair so many behind it in the
  /// mesh.
  [[nodiscard]] int teeth_on(Member member, int pairs_ahead) const {
    return (member == Member::pinion) == (facing > 0) ? pairs_ahead : -pairs_ahead;
  }
  /// 1 / E*.
  [[nodiscard]] double softness() const {
    return teeth.pinion.material().softness() + teeth.gear.material().softness();
  }
};

/// The toes and heels are ends. The tips and fillets are not.
constexpr bool is_end(Edge edge) {
  return edge == Edge::gear_toe || edge == Edge::gear_heel || edge == Edge::pinion_toe ||
         edge == Edge::pinion_heel;
}

struct LoadedStrip {
  /// Its clearance is from the strip's border, and counts the toe and the heel too.
  ContactLine::Point point;
  ContactStrip strip;
  /// In newtons, and in megapascals at its middle.
  double force = 0;
  double pressure = 0;
  /// What is left of its gap, in millimetres, where it bears nothing.
  double gap = 0;
  /// The toe or heel that it lies against. A tip may be its nearest edge as well.
  std::optional<Edge> at_end;

  [[nodiscard]] bool on_edge() const { return force > 0 && point.clearance <= 1e-6; }
  /// The end that bears here, or the other kind of edge.
  [[nodiscard]] std::optional<Edge> bearing_edge(bool of_ends) const {
    if (!on_edge()) return std::nullopt;
    return of_ends ? at_end : is_end(point.edge) ? std::nullopt : std::optional(point.edge);
  }
};

struct LoadedPair {
  /// Of MeshLines.
  int step = 0;
  /// From toe to heel, at even steps of u. Some may bear nothing.
  std::vector<LoadedStrip> strips;
  ByMember<ToothCompliance::Modes> modes;
  /// In newton-metres on the pinion.
  double torque = 0;
  /// Of the pressure.
  FacePlace centre;
};

inline constexpr int kRoughStrips = 14;

struct SharedLoad {
  double lag = 0;
  /// Those that bear, from the one that came into mesh last.
  std::vector<LoadedPair> pairs;
  /// Those that nearly do.
  std::vector<LoadedPair> idle;
};

/// The forces, none negative, that close the gaps along the lines in mesh at one position and carry the
/// pinion's torque. Each line is cut into `strips` over the stretch that bears, so a light load is resolved
/// as well as a heavy one. Across a strip the pressure is Hertz's for two cylinders. There is no friction.
/// Where a toe or heel bears, the pressure is that of the mean load on the last half module.
///
/// With kRoughStrips or fewer, the stretch is only estimated. A `likely_lag` only saves time.
/// Empty if no line is in mesh, or the teeth would give by more than the lines allow for.
std::optional<SharedLoad> share_load(const ElasticMesh& mesh, const MeshLines& lines, int position,
                                     double torque, int strips, std::optional<double> likely_lag = {});

}  // namespace cradle
