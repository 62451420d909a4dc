#pragma once

// Regenerates a tooth flank from its blade and its machine settings. Contact, inspection and correction all
// rest on this.

#include <memory>
#include <optional>
#include <vector>

#include "blanks/tooth_face.h"
#include "machines/blade_edge.h"
#include "machines/cradle_frame.h"

namespace cradle {

class FlankDeviation;

/// A point of a flank in the part frame, which has its origin at the crossing point and z along the axis
/// toward the back. The normal points out of the metal.
struct FlankPoint {
  Vec3 position;
  Vec3 normal;
  /// The point's angle about z. It runs on without a jump along the tooth.
  double angle = 0;

  /// When and where it is cut: the cradle's turn about +z from its set angle, the depth behind the blade
  /// points, and the cosine and sine of the way round the cutter.
  double roll = 0;
  double depth = 0;
  Vec2 round_cutter;
  bool on_toprem = false;

  /// The travel along the normal for each radian that the point turns about z. Its sign tells which way
  /// the flank faces.
  [[nodiscard]] double lever() const { return position.x() * normal.y() - position.y() * normal.x(); }
};

inline Section section_of(const Vec3& position) { return {position.z(), position.head<2>().norm()}; }

/// The surface that a blade's edge cuts, carried on past the tooth's edges and through its fillet. With
/// Toprem it is, at each place, that of whichever edge takes more metal.
///
/// A Formate flank is the surface that the edge sweeps. A generated flank is the envelope of that, where its
/// normal is square to the relative velocity. That equation gives the depth along the blade, at once if the
/// edge is straight, which leaves a Newton iteration in two unknowns: the way round the cutter and the roll.
/// An envelope folds back at the limit of undercut; only the sheet that the blade leaves standing is
/// returned, so points beyond the fold are empty.
class Flank {
 public:
  /// Empty if the blade does not cut at `middle`, which is any place well within the tooth.
  static std::optional<Flank> regenerate(const Cut& cut, Section middle);

  [[nodiscard]] const Cut& cut() const { return cut_; }
  [[nodiscard]] const CradleFrame& frame() const { return frame_; }
  [[nodiscard]] const FlankPoint& middle() const { return middle_; }

  /// Finds the flank's point in this section, starting from the flank's middle or, faster, from a point
  /// nearby.
  [[nodiscard]] std::optional<FlankPoint> at(Section section) const { return at(section, middle_); }
  [[nodiscard]] std::optional<FlankPoint> at(Section section, const FlankPoint& near) const;
  /// Finds many points, each from its neighbour. This is fastest for a grid that is listed row by row.
  [[nodiscard]] std::vector<std::optional<FlankPoint>> at(const std::vector<Section>& sections,
                                                          std::size_t columns) const;

  [[nodiscard]] bool has_toprem() const { return toprem_.has_value(); }
  /// The smooth surfaces that the main edge alone and the Toprem alone would cut. The second is empty if the
  /// blade has no Toprem, or if the Toprem's surface does not reach the flank's middle.
  [[nodiscard]] Flank without_toprem() const;
  [[nodiscard]] std::optional<Flank> toprem_alone() const;

  /// A copy of this flank with another fillet below it.
  [[nodiscard]] Flank with_edge_radius(Length radius) const;

  /// A copy of this flank, turned about the work's axis.
  [[nodiscard]] Flank turned_by(double angle) const;
  /// The sum of the angles given to `turned_by`. If it is zero, the part frame is the work's frame before it
  /// rolls.
  [[nodiscard]] double turn() const { return turn_; }

  /// A copy of this flank that stands for a measured part with this deviation. Only the analysis of the mesh
  /// follows that part, through `real`: `at` still gives what the blade cuts.
  [[nodiscard]] Flank measured_as(std::shared_ptr<const FlankDeviation> deviation) const;
  /// Moves a nominal flank point onto the measured surface.
  [[nodiscard]] FlankPoint real(const FlankPoint& point) const;
  /// How far the measured part is turned about its axis from the flank at this place, in radians.
  [[nodiscard]] double measured_turn(FacePlace place) const;

 private:
  explicit Flank(const Cut& cut);

  [[nodiscard]] std::optional<FlankPoint> formed_point(const BladeEdge& edge, Section section,
                                                       const FlankPoint& start) const;
  /// `Plain` compiles out the terms of motions and curved blades, for the many cuts that have neither.
  template <bool Plain>
  [[nodiscard]] std::optional<FlankPoint> generated_point(const BladeEdge& edge, Section section,
                                                          const FlankPoint& start) const;
  /// Solves by Newton's method from `start`. If that fails, it goes by way of the halfway section, up to
  /// `halvings` levels deep.
  [[nodiscard]] std::optional<FlankPoint> walk(const BladeEdge& edge, Section section,
                                               const FlankPoint& start, int halvings) const;
  /// The main edge's point, or the Toprem's where that lies deeper in the metal.
  [[nodiscard]] std::optional<FlankPoint> relieved(Section section, const FlankPoint& main) const;
  /// Sets the point's position, normal and angle in the part frame, from a position and normal in the frame
  /// of the work before it turns.
  void set_part_frame(FlankPoint& point, const Vec3& position, const Vec3& normal) const;

  Cut cut_;
  CradleFrame frame_;
  double point_radius_, outward_;
  BladeEdge edge_;
  std::optional<BladeEdge> toprem_;
  bool is_plain_;
  double turn_ = 0;
  FlankPoint middle_;
  std::shared_ptr<const FlankDeviation> measured_;
};

}  // namespace cradle
