#include "flanks/contact/tester.h"

#include <algorithm>

namespace cradle {
namespace {

/// A set on the tester.
class TestedSet {
 public:
  TestedSet(const GearSet& set, const Mounting& mounting)
      : errors_(mounting.errors), pairs_{{set, Side::concave, mounting}, {set, Side::convex, mounting}} {}

  [[nodiscard]] FlankPair pair(Side side, const TesterMoves& moves) const {
    return pairs_[side].with_errors(moves.added_to(errors_));
  }

  /// The gear's free turn, to a few micrometres, from the closest node of a coarse grid on each side.
  [[nodiscard]] std::optional<double> play(const TesterMoves& moves) const {
    double play = 0;
    for (const Side side : kSides) {
      const FlankPair moved = pair(side, moves);
      double least = HUGE_VAL;
      std::optional<Touch> touch;
      for (const FacePlace& place : GridSize{7, 3, 0.9}.places()) {
        touch = moved.passing(place, touch ? &*touch : nullptr);
        if (touch) least = std::min(least, touch->lag);
      }
      play += least;
    }
    return std::isfinite(play) ? std::optional(play) : std::nullopt;
  }

 private:
  AssemblyErrors errors_;
  BySide<FlankPair> pairs_;
};

TesterMoves tester_moves_of(const Vec3& slides) { return {mm(slides.x()), mm(slides.y()), mm(slides.z())}; }

/// Finds the slides at which all three residuals vanish, by Broyden's method. The residuals are nearly
/// linear, and too costly to difference at every step. Empty if there is no solution within `reach`.
template <typename Residuals>
std::optional<TesterMoves> moves_that_null(const Residuals& residuals, Vec3 slides, double reach) {
  constexpr double kProbe = 1e-3;
  std::optional<Vec3> residual = residuals(tester_moves_of(slides));
  Eigen::Matrix3d slopes;
  for (int i = 0; residual && i < 3; ++i) {
    const std::optional<Vec3> probed = residuals(tester_moves_of(slides + kProbe * Vec3::Unit(i)));
    if (!probed) return std::nullopt;
    slopes.col(i) = (*probed - *residual) / kProbe;
  }
  for (int count = 0; residual && count < 40 && slides.norm() < reach; ++count) {
    Vec3 step = -slopes.inverse() * *residual;
    if (step.norm() < 1e-5) return tester_moves_of(slides + step);
    step *= std::min(1.0, reach / 10 / step.norm());
    slides += step;
    const std::optional<Vec3> next = residuals(tester_moves_of(slides));
    if (next) slopes += (*next - *residual - slopes * step) * step.transpose() / step.squaredNorm();
    residual = next;
  }
  return std::nullopt;
}

std::optional<TesterMoves> moves_to(const TestedSet& tested, Side side, double u, double reach) {
  const auto play = tested.play({});
  const auto residuals = [&](const TesterMoves& moves) -> std::optional<Vec3> {
    const FlankPair pair = tested.pair(side, moves);
    const auto passing = pair.passing({u, 0});
    // The flanks are tangent here, at the steady ratio, when the lag has no slope as this place passes.
    const auto touch = passing ? pair.meeting(passing->place, passing->pinion_angle, *passing) : std::nullopt;
    const auto moved_play = tested.play(moves);
    if (!touch || !play || !moved_play) return std::nullopt;
    return Vec3(touch->slope.x(), touch->slope.y(), *moved_play - *play);
  };
  return moves_that_null(residuals, Vec3::Zero(), reach);
}

}  // namespace

AssemblyErrors TesterMoves::added_to(AssemblyErrors errors) const {
  errors.offset += vertical;
  errors.pinion_axial += horizontal;
  errors.gear_axial += gear_axial;
  return errors;
}

VhCheck vh_check(const GearSet& set, Side pinion_side, const Mounting& mounting) {
  const TestedSet tested(set, mounting);
  const double reach = set.gear.face.half_width();
  return {moves_to(tested, pinion_side, VhCheck::kToe, reach), moves_to(tested, pinion_side, 0, reach),
          moves_to(tested, pinion_side, VhCheck::kHeel, reach)};
}

std::optional<Length> backlash_holding_move(const GearSet& set, Length vertical, Length horizontal) {
  const Mounting true_mounting;
  const TestedSet tested(set, true_mounting);
  const auto play = tested.play({});
  const auto residuals = [&](const TesterMoves& moves) -> std::optional<Vec3> {
    const auto moved_play = tested.play(moves);
    if (!play || !moved_play) return std::nullopt;
    return Vec3(in_mm(moves.vertical - vertical), in_mm(moves.horizontal - horizontal), *moved_play - *play);
  };
  const auto moves =
      moves_that_null(residuals, {in_mm(vertical), in_mm(horizontal), 0}, set.gear.face.half_width());
  return moves ? std::optional(moves->gear_axial) : std::nullopt;
}

}  // namespace cradle
