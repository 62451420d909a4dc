#include "settings/correcting/marked_pattern.h"

#include "core/error.h"
#include "flanks/contact/contact.h"
#include "settings/correcting/development.h"

namespace cradle {
namespace {

const Message<Text> kNoPatternToMove{
    "no-pattern-to-move", "The {} side has no calculated pattern to move: its flanks do not meet."};

/// The regularisation weight, in u or v for each step. It stops the search where a further step would hardly
/// move the pattern.
constexpr double kRegularisationToDesign = 0.02;
constexpr double kProbeSteps = 0.2;

}  // namespace

FlankDeviation deviation_of(const CutMember& pinion, const std::vector<FlankChange>& changes) {
  const FlankChange& first = changes.front();
  std::vector<MeasuredExcess> excess;
  for (std::size_t node = 0; node < first.wanted.size(); ++node) {
    double sum = 0;
    for (const FlankChange& change : changes) sum += change.wanted[node].value_or(NAN);
    if (!std::isnan(sum)) excess.push_back({first.sections[node], sum});
  }
  return {pinion, first.side, excess};
}

MarkedPattern tilt_to_mark(const Summary& summary, const PrintedMesh& mesh, Side side, FacePlace mark) {
  const auto tilt_of = [&](const Vec2& steps) {
    return plus_times(plus_times({}, steps.x(), step_of(summary, side, PatternMove::heel)), steps.y(),
                      step_of(summary, side, PatternMove::tip));
  };
  const auto residual_at = [&](const Vec2& steps) {
    Mounting tilted;
    tilted.pinion[side] = deviation_of(summary.set.pinion, {mesh.adding(tilt_of(steps))});
    const std::optional<SideContact> contact = analyse_contact(summary.set, tilted).sides[side];
    return contact ? Vec2(contact->pattern.centre.u - mark.u, contact->pattern.centre.v - mark.v)
                   : Vec2(NAN, NAN);
  };
  const auto cost = [](const Vec2& steps, const Vec2& residual) {
    return residual.squaredNorm() + (kRegularisationToDesign * steps).squaredNorm();
  };
  Vec2 steps = Vec2::Zero();
  Vec2 residual = residual_at(steps);
  if (residual.hasNaN()) throw InputError(kNoPatternToMove(mesh_name(side)));
  for (int round = 0; round < 10; ++round) {
    Eigen::Matrix2d slopes;
    for (int way = 0; way < 2; ++way)
      slopes.col(way) = (residual_at(steps + kProbeSteps * Vec2::Unit(way)) - residual) / kProbeSteps;
    const Eigen::Matrix2d normal =
        slopes.transpose() * slopes + square(kRegularisationToDesign) * Eigen::Matrix2d::Identity();
    Vec2 move = -normal.inverse() * (slopes.transpose() * residual + square(kRegularisationToDesign) * steps);
    move /= std::max(1.0, move.norm() / 2);
    for (; move.norm() > 0.02; move /= 2) {
      const Vec2 tried = residual_at(steps + move);
      if (!(cost(steps + move, tried) < cost(steps, residual))) continue;
      steps += move;
      residual = tried;
      break;
    }
    if (!(move.norm() > 0.02)) break;
  }
  return {.tilt = tilt_of(steps), .reached = {mark.u + residual.x(), mark.v + residual.y()}};
}

}  // namespace cradle
