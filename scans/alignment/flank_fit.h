#pragma once

// Fits the pose of a scan to a member's flanks, and judges how well it fits.

#include <limits>
#include <span>
#include <vector>

#include "scans/flank_map.h"

namespace cradle {

using Pose = Eigen::Isometry3d;

/// Gives `pose * point`. The compiler does not inline Eigen's product, which then costs several times as
/// much.
[[gnu::always_inline]] inline Vec3 posed(const Pose& pose, const Vec3& point) {
  const auto row = [&](int i) {
    return pose(i, 0) * point.x() + pose(i, 1) * point.y() + pose(i, 2) * point.z() + pose(i, 3);
  };
  return {row(0), row(1), row(2)};
}

/// A small motion in the part frame: a turn about `centre`, as axis times angle, then a shift.
Pose small_motion(const Vec3& turn, const Vec3& shift, const Vec3& centre);

/// A scan laid on the flanks. Lengths are millimetres.
struct FlankFit {
  Pose part_from_scan = Pose::Identity();
  /// The excess metal that every flank has alike.
  double stock = 0;
};

/// The first `most` points of a shuffled sample that the pose puts on the tooth face, in the scan's frame.
std::vector<Vec3> points_on_face(const FlankMap& map, std::span<const Vec3> sample,
                                 const Pose& part_from_scan, std::size_t most,
                                 const Vec3& centre = Vec3::Zero(),
                                 double reach = std::numeric_limits<double>::infinity());

/// Takes one damped Gauss-Newton step of point-to-plane ICP toward the flanks. Points whose residual is much
/// more than `scale` count for little. Returns a score for the pose before the step: the number of points
/// near a flank, less the number that lie in mid-air or in the metal.
///
/// Flanks alone hardly tell thick teeth from teeth that stand high. `stock_cost` is the weight of the stock
/// against a residual of the same size.
double step_to_flanks(const FlankMap& map, std::span<const Vec3> points, double scale, double stock_cost,
                      FlankFit& fit);

/// How well a pose explains the points that it puts on the tooth face.
struct FitQuality {
  /// The standard deviation that four fifths of the points would suggest, in modules.
  double misfit = std::numeric_limits<double>::infinity();
  /// How many teeth, and what share of the face, the points cover.
  int teeth = 0;
  double face_share = 0;
  /// The share of the scan's points that lie on the tooth face.
  double scan_share = 0;

  /// Whether the fit is close enough for this part, even if it is badly cut. One tooth must fit better, since
  /// it has less to go wrong.
  [[nodiscard]] bool plausible() const {
    return teeth >= 2 ? misfit < 0.07 && face_share >= 0.3 : misfit < 0.04 && face_share >= 0.7;
  }
  /// Whether the scan is of one tooth or one slot, which does not show where the axis is.
  [[nodiscard]] bool too_few_for_an_axis() const { return teeth <= 2; }
  /// Whether the fit is too close for the scan to be of any other part.
  [[nodiscard]] bool certain() const { return misfit < 0.008 && teeth >= 3 && face_share >= 0.5; }
};
FitQuality judge_fit(const FlankMap& map, std::span<const Vec3> sample, const FlankFit& fit);

/// Turns the scan about the axis, and no more, until both flanks have the same stock.
FlankFit turn_to_flanks(const FlankMap& map, std::span<const Vec3> sample, const Pose& part_from_scan);

/// Moves the axis to where all the teeth are alike, whatever their form: each flank's mean deviation is
/// fitted along with it, so a setting error cannot pull the axis.
Pose centre_on_teeth(const FlankMap& map, std::span<const Vec3> points, Pose part_from_scan);

/// The powers of u and v up to the third, of which a smooth deviation is made.
using FormTerms = Eigen::Matrix<double, 10, 1>;
inline FormTerms form_terms(double u, double v) {
  return FormTerms{1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v};
}

}  // namespace cradle
