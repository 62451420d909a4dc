#pragma once

// The lines along which the teeth would bear under load. They are the geometry of the loaded contact
// analysis.

#include <optional>
#include <vector>

#include "flanks/contact/contact.h"

namespace cradle {

/// Where one pair of teeth can bear, with the pinion at one angle: at each u of the gear, the place of least
/// lag that lies on both flanks. Where the flanks' own line runs off a tip or a fillet, this follows that
/// edge.
class ContactLine {
 public:
  struct Point {
    FacePlace place;
    double lag = 0;
    /// The position in the gear's part frame.
    Vec3 position;
    ByMember<Section> section;
    /// The torque on each member for a unit force here.
    ByMember<double> lever;
    /// The relative curvature of the two flanks, square to the line.
    double curvature = 0;
    /// Millimetres square to the line for a unit of v.
    double across = 0;
    /// The distance from the flanks' own line to the nearest tip or fillet, in millimetres. It is negative
    /// beyond that edge.
    double clearance = 0;
    Edge edge = Edge::gear_tip;
  };

  /// One end of the line, toward the toe or the heel, and the edge that stops it.
  struct End {
    double u = 0;
    Edge edge = Edge::gear_toe;
  };

  /// Follows the line both ways from `seed`, and leaves `seed` at the line's lowest point. Empty if the teeth
  /// do not face each other.
  static std::optional<ContactLine> follow(const FlankPair& pair, double pinion_angle, Touch& seed,
                                           int stations);

  /// Changes the line to that of a pinion whose ease-off is `to` instead of `from`.
  void ease(const ContactTarget& from, const ContactTarget& to);

  [[nodiscard]] Point at(double u) const;
  [[nodiscard]] const std::array<End, 2>& ends() const { return ends_; }
  [[nodiscard]] double least_lag() const { return least_lag_; }
  /// The first and the last u at which the lag is under `lag`, which must be above `least_lag()`.
  [[nodiscard]] std::array<double, 2> stretch_under(double lag) const;

  /// Even steps of u with the lag at each, and the lowest point among them.
  struct Sample {
    double u = 0;
    double lag = 0;
  };
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }

 private:
  /// A station holds what is known at one u, in terms that stay smooth as the line meets an edge.
  /// `StationTerm` in contact_line.cpp lists them.
  using Station = Eigen::Matrix<double, 21, 1>;

  static std::optional<Station> station_at(const FlankPair& pair, double pinion_angle, FacePlace start,
                                           Touch& near);
  /// The first `Count` terms at any u, by cubic Lagrange interpolation between the stations.
  template <int Count>
  [[nodiscard]] Eigen::Matrix<double, Count, 1> between_stations(double u) const;
  [[nodiscard]] double lag_at(double u) const;
  /// False if no part of the line lies within both faces.
  bool find_ends();
  void take_samples();

  double first_u_ = 0;
  double step_ = 0;
  std::vector<Station> stations_;
  std::array<End, 2> ends_;
  std::vector<Sample> samples_;
  double least_lag_ = 0;
};

/// The lines of one pair of teeth at even steps of the pinion, for as long as a load could close their gap.
struct MeshLines {
  /// The number of steps in a pitch. Step 0 is where the unloaded pair takes over the gear.
  int positions = 0;
  int first_step = 0;
  std::vector<ContactLine> lines;
  /// The pinion's angle at step 0, counted from the peak of the unloaded motion curve, and the lag at that
  /// peak.
  Angle start;
  double peak_lag = 0;
  /// Every line that was left out has more lag than this.
  double most_lag = 0;
};

MeshLines mesh_lines(const GearSet& set, const FlankPair& pair, const SideContact& unloaded, int positions,
                     int stations);

}  // namespace cradle
