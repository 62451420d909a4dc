#pragma once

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
    /// In the gear's part frame.
    Vec3 position;
    ByMember<Section> section;
    /// The torque on each member for a unit force here.
    ByMember<double> lever;
    /// Of the two flanks together, square to the line.
    double curvature = 0;
    /// Millimetres square to the line for a unit of v.
    double across = 0;
    /// From the flanks' own line to the nearest tip or fillet, in millimetres. Negative beyond it.
    double clearance = 0;
    Edge edge = Edge::gear_tip;
  };

  /// The toe's or the heel's.
  struct End {
    double u = 0;
    Edge edge = Edge::gear_toe;
  };

  /// Followed both ways from `seed`, which is left at the line's lowest point. Empty if the teeth do not
  /// face.
  static std::optional<ContactLine> follow(const FlankPair& pair, double pinion_angle, Touch& seed,
                                           int stations);

  /// Makes it the line of a pinion whose ease-off is `to` where it was `from`.
  void ease(const ContactTarget& from, const ContactTarget& to);

  [[nodiscard]] Point at(double u) const;
  [[nodiscard]] const std::array<End, 2>& ends() const { return ends_; }
  [[nodiscard]] double least_lag() const { return least_lag_; }
  /// From the first to the last u at which the lag is under this, which must be above the least.
  [[nodiscard]] std::array<double, 2> stretch_under(double lag) const;

  /// Even steps of u with the lag at each, and the lowest point among them.
  struct Sample {
    double u = 0;
    double lag = 0;
  };
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }

 private:
  /// What is known at one u, in terms that stay smooth as the line meets an edge. See contact_line.cpp.
  using Station = Eigen::Matrix<double, 21, 1>;

  static std::optional<Station> station_at(const FlankPair& pair, double pinion_angle, FacePlace start,
                                           Touch& near);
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
  /// To a pitch. Step 0 is where the pair, unloaded, takes over.
  int positions = 0;
  int first_step = 0;
  std::vector<ContactLine> lines;
  /// At step 0, counted from the peak of the unloaded motion curve; and the lag at that peak.
  Angle start;
  double peak_lag = 0;
  /// The lines left out have more lag than this.
  double most_lag = 0;
};

MeshLines mesh_lines(const GearSet& set, const FlankPair& pair, const SideContact& unloaded, int positions,
                     int stations);

}  // namespace cradle
