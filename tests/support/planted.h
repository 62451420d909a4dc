#pragma once

#include <functional>
#include <vector>

#include "scans/measurement/comparison.h"
#include "scans/simulation/simulation.h"

namespace cradle {

Scan scan_of(std::vector<Vec3> points);

/// The member with its cutter's radial, its root angle and its blank offset moved by `amount` times a
/// fixed pattern, which at 1 makes a few tens of micrometres.
CutMember misset_member(const GearSet& set, Member member, double amount = 1);

/// The deviation of `cut` from `design` on the standard grid in micrometres, from the exact flanks.
std::vector<double> true_deviations(const CutMember& design, const CutMember& cut, Side side);
double true_thickness_error(const CutMember& design, const CutMember& cut);

/// In micrometres. A node with no data counts as a millimetre.
double worst_residual(const InspectedGrid& grid, const std::vector<double>& truth);

/// How far a pose puts the teeth from where the true one does, in micrometres, but for a turn about z.
double pose_residual(const Pose& found, const Pose& truth, const CutMember& member);

/// With the mounting distance that a solid has by default.
CompareOptions options_for(const CutMember& member);

Comparison compare_points(std::vector<Vec3> points, const GearSet& set, Member member,
                          const CompareOptions& options);

Comparison compare_simulated(const GearSet& set, const CutMember& cut, SimulationOptions options);

/// The design's member with metal added along each flank's normal, as `excess` gives it for a place and a
/// tooth. It is in the part frame, with no noise.
std::vector<Vec3> reshaped_points(const CutMember& member,
                                  const std::function<double(FacePlace, int)>& excess,
                                  Length spacing = mm(0.4));

std::vector<Vec3> moved_points(std::vector<Vec3> points, const Eigen::Affine3d& motion);
std::vector<Vec3> with_noise(std::vector<Vec3> points, unsigned seed = 1, double noise = 0.005);

/// Not a number where there is none.
double um(const std::optional<Length>& length);

const PartCheck& check_of(const Comparison& comparison, const std::string& name);

}  // namespace cradle
