#pragma once

#include <optional>
#include <vector>

#include "flanks/strength/load_sharing.h"

namespace cradle {

/// How finely a loaded mesh is divided.
struct LoadSpacing {
  /// Of the pinion, in a pitch.
  int positions = 24;
  /// Along a line of contact: where its geometry is found, and the strips of the stretch that bears.
  int stations = 65;
  int strips = 24;

  [[nodiscard]] LoadSpacing halved() const { return {2 * positions, 2 * stations - 1, 2 * strips}; }
};

struct LoadedPosition : MotionPoint {
  SharedLoad load;
  /// For each of its pairs.
  std::vector<ByMember<RootStress>> root;
};

/// One side through a pitch, under one torque. Angles and errors count from the unloaded motion curve's peak.
struct LoadedCycle {
  double torque = 0;
  std::vector<LoadedPosition> positions;
  /// The range of the gear's lag, and its mean.
  Angle motion_error;
  Angle wind_up;
  /// The strip with the greatest pressure. On an edge, that is not converged.
  LoadedStrip peak;
  /// The greatest pressure of those more than a quarter of a module from any edge. Zero if there are none.
  double inner_pressure = 0;
  /// Those that bear, in order.
  std::vector<Edge> edges;
  ByMember<RootStress> root;
  /// The mean number of pairs that bear, and the most of the torque that one carries.
  double contact_ratio = 0;
  double greatest_share = 0;

  /// On one, or near enough to be raised by it.
  [[nodiscard]] bool peak_on_edge() const { return !edges.empty() && peak.pressure > inner_pressure; }
};

/// The least torque at which an edge bears.
struct EdgeTorque {
  /// Zero if it bears under any load.
  double torque = 0;
  Edge edge = Edge::gear_tip;
};

/// One side of an assembled set, ready for any torque. It refers to the teeth.
class LoadedSide {
 public:
  LoadedSide(const GearSet& set, Side pinion_side, const Mounting& mounting, const SideContact& unloaded,
             const ByMember<ToothCompliance>& teeth, const LoadSpacing& spacing = {});

  /// The same for a pinion whose ease-off is `to` where it was `from`.
  [[nodiscard]] LoadedSide eased(const ContactTarget& from, const ContactTarget& to) const;

  /// The pinion's torque is in newton-metres. Empty if the teeth part at some position, or the torque is far
  /// more than they could bear. Root stresses take a little time, and may be left out.
  [[nodiscard]] std::optional<LoadedCycle> cycle(double torque, bool with_root = true) const;

  /// Roughly the torque that would break a tooth at once: 400 N on each millimetre of face, for each of
  /// module.
  [[nodiscard]] double breaking_torque() const { return breaking_torque_; }

  /// Of the ends, or of the other edges, to 0.5 %. Empty if none bears up to `most`.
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
