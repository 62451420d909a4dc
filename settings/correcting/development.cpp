#include "settings/correcting/development.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "settings/correcting/marked_pattern.h"

namespace cradle {
namespace {

const Message<Text, Text, Length, Length> kTesterMoveTooLarge{
    "tester-move-too-large", "The {} side's {} move is {}, and may be {} at most.",
    "Check its unit: a bare length is in the job's units, and \"0.012 in\" carries its own."};
const Message<Text> kTesterMovesLoseMesh{"tester-moves-lose-mesh",
                                         "With the {} side's V and H the teeth no longer mesh."};
const Message<double, Text, double> kTooManyPatternSteps{
    "too-many-pattern-steps", "{:g} steps of {} is more than the limit of {:g}.",
    "One step is a row of the summary's proportional changes."};

/// Crowning and bias take long moves of the dials, which firmer regularisation would hold back.
constexpr double kShapeRegularisation = 0.3;
constexpr double kPositionRegularisation = 3;
constexpr double kMostSteps = 10;
/// A mark counts as reached within this distance in u and v, which is about a fingertip on a tablet's picture
/// of the tooth.
constexpr double kMostMarkResidual = 0.15;

/// The dials also change the flank's higher orders, and the fit gives up a little of the terms to lessen
/// that. Asking for the shortfall as well wins it back. Returns what to ask for.
EaseOffTerms objective_for(const PrintedMesh& mesh, const EaseOffTerms& wanted, AdjustOptions options) {
  options.move.rounding = MoveOptions::Rounding::none;
  EaseOffTerms objective = wanted;
  for (int pass = 0; pass < 3; ++pass) {
    const auto added = mesh.added_by(
        adjust_setup(mesh.context, mesh.setup, mesh.only(mesh.adding(objective)), options).setup);
    if (!added) break;
    const EaseOffTerms shortfall = plus_times(wanted, -1, added->terms);
    const double share = largest_term(shortfall) / largest_term(wanted);
    if (!(share > 0.03 && share < 0.6)) break;
    objective = plus_times(objective, 1, shortfall);
  }
  return objective;
}

TesterMoves checked_tester_moves(const Summary& summary, Side side, const DevelopmentRequest& request) {
  const Length most = 0.1 * summary.set.blank.gear.face_width;
  for (const auto& [letter, move] :
       {std::pair{"V", request.vertical}, {"H", request.horizontal}, {"G", request.gear_axial}}) {
    if (!move || std::abs(in_mm(*move)) <= in_mm(most)) continue;
    throw InputError(kTesterMoveTooLarge(mesh_name(side), letter, *move, most).in(summary.units));
  }
  TesterMoves moves{request.vertical.value_or(mm(0)), request.horizontal.value_or(mm(0)),
                    request.gear_axial.value_or(mm(0))};
  if (request.has_tester_moves() && !request.gear_axial) {
    const auto held = backlash_holding_move(summary.set, moves.vertical, moves.horizontal);
    if (!held) throw InputError(kTesterMovesLoseMesh(mesh_name(side)));
    moves.gear_axial = *held;
  }
  return moves;
}

/// Adds to `change` the metal that closes each node's gap as much as the tester's moves did.
void add_tester_moves(FlankChange& change, const PrintedMesh& mesh, const GearSet& set,
                      const TesterMoves& moves) {
  const Mounting true_mounting;
  const FlankPair pair(set, change.side, true_mounting);
  const FlankPair moved = pair.with_errors(moves.added_to({}));
  for (std::size_t i = 0; i < change.wanted.size(); ++i) {
    const auto before = pair.passing(mesh.nodes()[i].place);
    const auto after = moved.passing(mesh.nodes()[i].place);
    auto& wanted = change.wanted[i];
    wanted = wanted && before && after
                 ? std::optional(*wanted + (before->lag - after->lag) * mesh.nodes()[i].lever)
                 : std::nullopt;
  }
}

/// Completes `result`, which has the request and its tester moves.
Development developed(const Summary& summary, const PrintedMesh& mesh, Development result,
                      const EaseOffTerms& seen, const EaseOffTerms& terms, bool reshapes,
                      const AdjustOptions& options) {
  FlankChange wanted = mesh.adding(terms);
  FlankChange objective = reshapes ? mesh.adding(objective_for(mesh, terms, options)) : wanted;
  add_tester_moves(wanted, mesh, summary.set, result.moves);
  add_tester_moves(objective, mesh, summary.set, result.moves);
  const Adjustment found = adjust_setup(mesh.context, mesh.setup, mesh.only(objective), options);

  std::vector<double> asked, left, levers;
  std::vector<MeasuredExcess> effect;
  for (std::size_t i = 0; i < wanted.wanted.size(); ++i) {
    const std::optional<double>& achieved = found.achieved.front()[i];
    if (!wanted.wanted[i] || !achieved) continue;
    asked.push_back(*wanted.wanted[i]);
    left.push_back(asked.back() - *achieved);
    levers.push_back(mesh.nodes()[i].lever);
    effect.push_back({wanted.sections[i], *achieved});
  }
  if (result.request.seen) {
    result.as_seen = deviation_of(summary.set.pinion, {mesh.adding(seen)});
    result.as_changed = deviation_of(
        summary.set.pinion, {mesh.adding(seen), {wanted.side, wanted.sections, found.achieved.front()}});
  } else {
    result.as_changed = FlankDeviation(summary.set.pinion, wanted.side, effect);
  }
  remove_turn(asked, levers);
  remove_turn(left, levers);
  result.setup = found.setup;
  result.wanted = mm(root_mean_square(asked));
  // What a completed pinion's other flank moves by counts as left undone.
  const auto added = mesh.added_by(found.setup);
  result.left = mm(std::hypot(root_mean_square(left), added ? root_mean_square(added->other_flank) : 0));
  result.depth_change = found.depth_change;
  result.holds = in_mm(result.left) <= std::max(kMicron, 0.15 * in_mm(result.wanted)) &&
                 std::abs(in_mm(result.depth_change)) <= kMostDepthChange;
  return result;
}

}  // namespace

EaseOffTerms step_of(const Summary& summary, Side side, PatternMove move) {
  const double module = in_mm(summary.set.blank.mean_normal_module);
  const double crowning =
      std::max(in_mm(summary.verification.mesh[side].ease_off.shape.length_crowning), 0.004 * module);
  const auto in_whole_um = [](double step) { return std::max(1.0, std::round(step / kMicron)) * kMicron; };
  // The contact goes where the gap is lessened. Bias in leans opposite ways on the two flanks.
  const EaseOffTerms steps{-0.4 * crowning, -in_whole_um(0.002 * module), -in_whole_um(0.003 * module),
                           -in_whole_um(0.0006 * module),
                           (side == Side::concave ? -1 : 1) * in_whole_um(0.003 * module)};
  const auto index = static_cast<std::size_t>(move);
  EaseOffTerms step{};
  step[index / 2] = index % 2 == 0 ? steps[index / 2] : -steps[index / 2];
  return step;
}

Development develop(const Summary& summary, Side side, const DevelopmentRequest& request,
                    const std::vector<Setting>& locked) {
  const PrintedMesh mesh(summary, side);
  Development asked{request, checked_tester_moves(summary, side, request)};

  const auto tilt_to = [&](const std::optional<FacePlace>& mark) {
    if (!mark) return EaseOffTerms{};
    const MarkedPattern found = tilt_to_mark(summary, mesh, side, *mark);
    if (std::hypot(found.reached.u - mark->u, found.reached.v - mark->v) > kMostMarkResidual)
      asked.marks_out_of_reach.emplace_back(*mark, found.reached);
    return found.tilt;
  };
  const EaseOffTerms seen = tilt_to(request.seen);
  EaseOffTerms terms = plus_times(tilt_to(request.wanted), -1, seen);
  bool reshapes = false;
  for (const auto& [move, steps] : request.steps) {
    if (!(std::abs(steps) <= kMostSteps)) {
      throw InputError(
          kTooManyPatternSteps(steps, kPatternMoveNames[static_cast<std::size_t>(move)], kMostSteps));
    }
    terms = plus_times(terms, steps, step_of(summary, side, move));
    reshapes = reshapes || move >= PatternMove::longer;
  }
  const auto with_swivel = [&](Angle most) {
    return developed(summary, mesh, asked, seen, terms, reshapes,
                     {.locked = locked,
                      .regularisation_weight = reshapes ? kShapeRegularisation : kPositionRegularisation,
                      .move = {most}});
  };
  Development result = with_swivel(kMostDevelopedSwivel);
  if (result.holds) return result;
  Development swivelled = with_swivel(degrees(180));
  // The swivel of an upright cutter points nowhere, so any reading is as near as another.
  if (swivelled.holds && in_radians(mesh.context.dials.basic(mesh.setup).tilt) == 0) return swivelled;
  result.needs_long_swivel = swivelled.holds;
  return result;
}

}  // namespace cradle
