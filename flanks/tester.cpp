#include "flanks/tester.h"

#include "core/least_squares.h"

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

/// Misses are in milliradians.
std::optional<std::vector<double>> moves_that_null(const Residuals& misses, std::vector<double> start) {
  const auto fit =
      fit_least_squares(misses, std::move(start), {.most_steps = 20, .least_gain = 1e-3, .difference = 1e-4});
  return fit && fit->sum_of_squares < 1e-9 ? std::optional(fit->values) : std::nullopt;
}

std::optional<TesterMoves> moves_to(const TestedSet& tested, Side side, double u) {
  const auto play = tested.play({});
  if (!play) return std::nullopt;
  const auto moves_of = [](const std::vector<double>& values) {
    return TesterMoves{mm(values[0]), mm(values[1]), mm(values[2])};
  };
  const Residuals misses = [&](const std::vector<double>& values, std::vector<double>& miss) {
    const FlankPair pair = tested.pair(side, moves_of(values));
    const auto passing = pair.passing({u, 0});
    // The flanks are tangent here, at the steady ratio, when the lag has no slope as this place passes.
    const auto touch = passing ? pair.meeting(passing->place, passing->pinion_angle, *passing) : std::nullopt;
    const auto moved_play = tested.play(moves_of(values));
    if (!touch || !moved_play) return false;
    miss = {1e3 * touch->slope.x(), 1e3 * touch->slope.y(), 1e3 * (*moved_play - *play)};
    return true;
  };
  const auto values = moves_that_null(misses, {0, 0, 0});
  return values ? std::optional(moves_of(*values)) : std::nullopt;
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
  return {moves_to(tested, pinion_side, VhCheck::kToe), moves_to(tested, pinion_side, 0),
          moves_to(tested, pinion_side, VhCheck::kHeel)};
}

std::optional<Length> backlash_holding_move(const GearSet& set, Length vertical, Length horizontal) {
  const Mounting true_mounting;
  const TestedSet tested(set, true_mounting);
  const auto play = tested.play({});
  if (!play) return std::nullopt;
  const Residuals misses = [&](const std::vector<double>& values, std::vector<double>& miss) {
    const auto moved = tested.play({vertical, horizontal, mm(values[0])});
    if (moved) miss = {1e3 * (*moved - *play)};
    return moved.has_value();
  };
  const auto values = moves_that_null(misses, {0});
  return values ? std::optional(mm(values->front())) : std::nullopt;
}

}  // namespace cradle
