#pragma once

// Shares the torque among the pairs of teeth in mesh and along their lines of contact, at one position of the
// pinion.

#include <optional>
#include <vector>

#include "flanks/strength/contact_line.h"
#include "flanks/strength/elements/half_space.h"
#include "flanks/strength/elements/tooth_compliance.h"

namespace cradle {

/// The two members' teeth on one side. Their compliances must outlive it.
struct ElasticMesh {
  const ByMember<ToothCompliance>& teeth;
  Side pinion_side = Side::concave;
  /// The value of `FlankPair::facing`.
  double facing = 1;
  /// The mean normal module, in millimetres.
  double module = 0;

  [[nodiscard]] Side side_of(Member member) const {
    return member == Member::pinion ? pinion_side : opposite(pinion_side);
  }
  /// How many pitches about its own axis a member's tooth lies from its tooth in another pair, when its own
  /// pair is `pairs_ahead` of that one in the mesh.
  [[nodiscard]] int teeth_on(Member member, int pairs_ahead) const {
    return (member == Member::pinion) == (facing > 0) ? pairs_ahead : -pairs_ahead;
  }
  /// The reciprocal of Hertz's contact modulus, 1 / E*.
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
  /// The point's clearance is measured from the strip's border, and counts the toe and the heel as edges too.
  ContactLine::Point point;
  ContactStrip strip;
  /// The strip's force in newtons, and the pressure at its middle in megapascals.
  double force = 0;
  double pressure = 0;
  /// What is left of the strip's gap, in millimetres, if it bears nothing.
  double gap = 0;
  /// The toe or heel that the strip lies against. A tip may be its nearest edge as well.
  std::optional<Edge> at_end;

  [[nodiscard]] bool on_edge() const { return force > 0 && point.clearance <= 1e-6; }
  /// The edge that bears at this strip: a toe or heel if `of_ends`, and otherwise a tip or fillet.
  [[nodiscard]] std::optional<Edge> bearing_edge(bool of_ends) const {
    if (!on_edge()) return std::nullopt;
    return of_ends ? at_end : is_end(point.edge) ? std::nullopt : std::optional(point.edge);
  }
};

struct LoadedPair {
  /// The pair's step in MeshLines.
  int step = 0;
  /// The strips run from toe to heel, at even steps of u. Some may bear nothing.
  std::vector<LoadedStrip> strips;
  ByMember<ToothCompliance::Modes> modes;
  /// The part of the pinion's torque that this pair carries, in newton-metres.
  double torque = 0;
  /// The centre of pressure.
  FacePlace centre;
};

inline constexpr int kRoughStrips = 14;

struct SharedLoad {
  double lag = 0;
  /// The pairs that bear, starting with the one that came into mesh last.
  std::vector<LoadedPair> pairs;
  /// The pairs that come close to bearing, but carry nothing.
  std::vector<LoadedPair> idle;
};

/// Finds the forces, none negative, that close the gaps along the lines in mesh at one position and carry the
/// pinion's torque. This is the influence coefficient method, solved with an active set. Each line is cut
/// into `strips` over the stretch that bears, so a light load is resolved as well as a heavy one. Across a
/// strip the pressure is Hertz's for two cylinders. There is no friction. Where a toe or heel bears, the
/// pressure is that of the mean load on the last half module.
///
/// With kRoughStrips or fewer, the stretch is only estimated. A `likely_lag` only saves time. Empty if no
/// line is in mesh, or the teeth would give by more than the lines allow for.
std::optional<SharedLoad> share_load(const ElasticMesh& mesh, const MeshLines& lines, int position,
                                     double torque, int strips, std::optional<double> likely_lag = {});

}  // namespace cradle
