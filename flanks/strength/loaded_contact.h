#pragma once

// Loaded tooth contact analysis (LTCA): pressures, root stresses and motion error through a pitch.

#include <optional>
#include <vector>

#include "flanks/strength/load_sharing.h"

namespace cradle {

/// How finely a loaded mesh is divided.
struct LoadSpacing {
  /// The number of positions of the pinion in a pitch.
  int positions = 24;
  /// The number of stations at which the geometry of a line of contact is found, and the number of strips in
  /// the stretch that bears.
  int stations = 65;
  int strips = 24;

  [[nodiscard]] LoadSpacing halved() const { return {2 * positions, 2 * stations - 1, 2 * strips}; }
};

struct LoadedPosition : MotionPoint {
  SharedLoad load;
  /// The root stresses of each of `load.pairs`.
  std::vector<ByMember<RootStress>> root;
};

/// One side through a pitch, under one torque. Angles and errors count from the unloaded motion curve's peak.
struct LoadedCycle {
  double torque = 0;
  std::vector<LoadedPosition> positions;
  /// The range of the gear's lag, and its mean.
  Angle motion_error;
  Angle wind_up;
  /// The strip with the greatest pressure. On an edge that pressure is not converged.
  LoadedStrip peak;
  /// The greatest pressure on the strips that lie more than a quarter of a module from any edge. Zero if
  /// there are none.
  double inner_pressure = 0;
  /// The edges that bear, in the order of the enum.
  std::vector<Edge> edges;
  ByMember<RootStress> root;
  /// The mean number of pairs that bear, and the most of the torque that one carries.
  double contact_ratio = 0;
  double greatest_share = 0;

  /// Whether the peak pressure is on an edge, or near enough to be raised by it.
  [[nodiscard]] bool peak_on_edge() const { return !edges.empty() && peak.pressure > inner_pressure; }
};

/// The least torque at which an edge bears.
struct EdgeTorque {
  /// The torque is zero if the edge bears under any load.
  double torque = 0;
  Edge edge = Edge::gear_tip;
};

/// One side of an assembled set, ready for any torque. The teeth's compliances must outlive it.
class LoadedSide {
 public:
  LoadedSide(const GearSet& set, Side pinion_side, const Mounting& mounting, const SideContact& unloaded,
             const ByMember<ToothCompliance>& teeth, const LoadSpacing& spacing = {});

  /// A copy of this side for a pinion whose ease-off is `to` instead of `from`.
  [[nodiscard]] LoadedSide eased(const ContactTarget& from, const ContactTarget& to) const;

  /// This side at only one of its positions. Its `cycle` is then that position's load.
  [[nodiscard]] LoadedSide at_position(int position) const;

  /// Runs through one pitch. The pinion's torque is in newton-metres. Empty if the teeth part at some
  /// position, or the torque is far more than they could bear. Root stresses take a little time, and may be
  /// left out. A `likely_lag` at the first position only saves time.
  [[nodiscard]] std::optional<LoadedCycle> cycle(double torque, bool with_root = true,
                                                 std::optional<double> likely_lag = {}) const;

  /// Roughly the torque that would break a tooth at once. It is that of 400 N for each millimetre of face
  /// width and each millimetre of module.
  [[nodiscard]] double breaking_torque() const { return breaking_torque_; }

  /// Finds by bisection, to 0.5 %, the least torque at which a toe or heel bears, or without `of_ends` a tip
  /// or fillet. Empty if none bears up to `most`.
  [[nodiscard]] std::optional<EdgeTorque> edge_torque(bool of_ends, double most) const;

  [[nodiscard]] const MeshLines& lines() const { return lines_; }

 private:
  ElasticMesh mesh_;
  MeshLines lines_;
  int strips_;
  double pitch_;
  double breaking_torque_;
};

}  // namespace cradle
