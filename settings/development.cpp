#include "settings/development.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/least_squares.h"
#include "flanks/quadratic.h"
#include "settings/adjust.h"
#include "settings/setup_fit.h"

namespace cradle {
namespace {

/// Crowning and bias take long moves of the dials, which a firmer pull would hold back.
constexpr double kShapePull = 0.3;
constexpr double kPositionPull = 3;
constexpr double kMostDepthChange = 0.03;
constexpr double kMostSteps = 10;

double largest_term(const EaseOffTerms& terms) {
  return std::abs(std::ranges::max(terms, {}, [](double term) { return std::abs(term); }));
}

EaseOffTerms plus_times(EaseOffTerms terms, double times, const EaseOffTerms& more) {
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] += times * more[i];
  return terms;
}

/// The ease-off that one pinion set-up gives as printed, and changes to it.
class PrintedMesh {
 public:
  PrintedMesh(const Summary& summary, Side side)
      : station(summary.station(Member::pinion)),
        setup(summary.pinion[side].printed),
        side_(side),
        conjugate_(summary.set.gear.flanks[opposite(side)], summary.set.gear.face,
                   Assembly(summary.set.blank)),
        gaps_(conjugate_.gaps(
            regenerate_flank(summary.set.blank, Member::pinion, station.dials.cut(setup, side)))),
        centre_(std::clamp(2 * summary.verification.mesh[side].ease_off.shape.center - 1, -0.8, 0.8)) {}

  const Station station;
  const Setup setup;

  [[nodiscard]] const std::vector<ConjugateFlank::Node>& nodes() const { return conjugate_.nodes(); }

  /// The change of the pinion's flank that adds these terms to the ease-off. The least gap stays zero, which
  /// turns the flank; the turn is allowed for, since the lever that makes it a gap varies over the face.
  [[nodiscard]] FlankChange adding(const EaseOffTerms& terms) const {
    FlankChange change{side_};
    double least = HUGE_VAL;
    for (std::size_t i = 0; i < gaps_.size(); ++i) {
      const auto [u, v] = from_centre(i);
      const double added =
          terms[0] * u + terms[1] * v + terms[2] * u * u + terms[3] * v * v + terms[4] * u * v;
      change.sections.push_back(nodes()[i].pinion.section);
      change.wanted.push_back(gaps_[i] ? std::optional(-added) : std::nullopt);
      if (gaps_[i]) least = std::min(least, *gaps_[i] + added);
    }
    for (auto& wanted : change.wanted) {
      if (wanted) *wanted += least;
    }
    return change;
  }

  /// What another set-up adds to the ease-off.
  [[nodiscard]] EaseOffTerms added_by(const Setup& other) const {
    const auto flank = station.flank(other, side_);
    if (!flank) return {};
    const auto gaps = conjugate_.gaps(*flank);
    std::vector<FacePlace> places;
    std::vector<double> added;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      if (!gaps[i] || !gaps_[i]) continue;
      places.push_back(from_centre(i));
      added.push_back(*gaps[i] - *gaps_[i]);
    }
    const Quadratic fit = fit_quadratic(places, added);
    return {fit.u, fit.v, fit.uu, fit.vv, fit.uv};
  }

  /// The dials also change the flank's higher orders, and the fit gives up a little of the terms to lessen
  /// that. Asking for the shortfall as well wins it back. Returns what to ask for, and the unrounded result.
  [[nodiscard]] std::pair<EaseOffTerms, Adjustment> aim_for(const EaseOffTerms& wanted,
                                                            const std::vector<Setting>& locked,
                                                            double pull = kShapePull) const {
    EaseOffTerms aim = wanted;
    for (int pass = 1;; ++pass) {
      Adjustment found = adjust_setup(station, setup, {adding(aim)}, {{}, locked, pull, false});
      const EaseOffTerms shortfall = plus_times(wanted, -1, added_by(found.setup));
      const double share = largest_term(shortfall) / largest_term(wanted);
      if (pass == 4 || !(share > 0.03 && share < 0.6)) return {aim, std::move(found)};
      aim = plus_times(aim, 1, shortfall);
    }
  }

 private:
  [[nodiscard]] FacePlace from_centre(std::size_t node) const {
    return {nodes()[node].place.u - centre_, nodes()[node].place.v};
  }

  Side side_;
  ConjugateFlank conjugate_;
  std::vector<std::optional<double>> gaps_;
  double centre_;
};

ProportionalChange proportional_change(const PrintedMesh& mesh, PatternMove move, const EaseOffTerms& step,
                                       double pull) {
  const Adjustment found = mesh.aim_for(step, {}, pull).second;
  ProportionalChange one{.move = move, .wanted = step, .depth_change = found.depth_change};
  for (const Setting dial : mesh.setup.settings()) {
    const SettingInfo& info = info_of(dial);
    if (info.is_cutter() || dial == Setting::ratio_of_roll || dial == Setting::cradle_angle) continue;
    const double digit = info.is_angle()                     ? kMinute / 60
                         : mesh.station.units == Units::inch ? 1e-4 * kInch
                                                             : 1e-3;
    const double exact = found.setup.value(dial) - mesh.setup.value(dial);
    one.change.set(dial, digit * std::round((info.is_angle() ? wrap_signed(exact) : exact) / digit));
  }
  const auto holds_at = [&](double times) {
    Setup changed = mesh.setup;
    for (const Setting dial : one.change.settings())
      changed.set(dial, changed.value(dial) + times * one.change.value(dial));
    return largest_term(plus_times(mesh.added_by(changed), -times, step)) <= 0.1 * times * largest_term(step);
  };
  one.holds = holds_at(1) && std::abs(in_mm(one.depth_change)) <= kMostDepthChange;
  one.scales = one.holds && holds_at(2);
  return one;
}

TesterMoves checked_tester_moves(const Summary& summary, Side side, const DevelopmentRequest& request) {
  const Length most = 0.1 * summary.set.blank.gear.face_width;
  for (const auto& [letter, move] :
       {std::pair{'V', request.vertical}, {'H', request.horizontal}, {'G', request.gear_axial}}) {
    if (!move || std::abs(in_mm(*move)) <= in_mm(most)) continue;
    throw InputError(
        fmt::format("The {} side's {} move is {}, and may be {} at most.\n"
                    "Check its unit: a bare length is in the job's units, and \"0.012 in\" carries its own.",
                    mesh_name(side), letter, print_with_unit(*move, summary.units),
                    print_with_unit(most, summary.units)));
  }
  TesterMoves moves{request.vertical.value_or(mm(0)), request.horizontal.value_or(mm(0)),
                    request.gear_axial.value_or(mm(0))};
  if (request.has_tester_moves() && !request.gear_axial) {
    const auto held = backlash_holding_move(summary.set, moves.vertical, moves.horizontal);
    if (!held)
      throw InputError(fmt::format("With the {} side's V and H the teeth no longer mesh.", mesh_name(side)));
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

std::vector<ProportionalChange> proportional_changes(const Summary& summary, Side side) {
  const PrintedMesh mesh(summary, side);
  std::vector<ProportionalChange> changes;
  for (std::size_t i = 0; i < kPatternMoveNames.size(); ++i) {
    const auto move = static_cast<PatternMove>(i);
    const EaseOffTerms step = step_of(summary, side, move);
    // The firm pull gives the shortest moves, where it is near enough.
    std::optional<ProportionalChange> one;
    if (move < PatternMove::longer) one = proportional_change(mesh, move, step, kPositionPull);
    changes.push_back(one && one->holds ? *one : proportional_change(mesh, move, step, kShapePull));
  }
  return changes;
}

Development develop(const Summary& summary, Side side, const DevelopmentRequest& request,
                    const std::vector<Setting>& locked) {
  const PrintedMesh mesh(summary, side);
  Development result{request, checked_tester_moves(summary, side, request)};
  EaseOffTerms terms{};
  bool reshapes = false;
  for (const auto& [move, steps] : request.steps) {
    if (!(std::abs(steps) <= kMostSteps)) {
      throw InputError(
          fmt::format("{:g} steps of {} is more than the limit of {}. One step is a row of the summary's "
                      "proportional changes.",
                      steps, kPatternMoveNames[static_cast<std::size_t>(move)], kMostSteps));
    }
    terms = plus_times(terms, steps, step_of(summary, side, move));
    reshapes = reshapes || move >= PatternMove::longer;
  }
  FlankChange wanted = mesh.adding(terms);
  FlankChange aim = reshapes ? mesh.adding(mesh.aim_for(terms, locked).first) : wanted;
  add_tester_moves(wanted, mesh, summary.set, result.moves);
  add_tester_moves(aim, mesh, summary.set, result.moves);
  const Adjustment found = adjust_setup(mesh.station, mesh.setup, {aim},
                                        {.locked = locked, .pull = reshapes ? kShapePull : kPositionPull});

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
  result.effect = FlankDeviation(summary.set.pinion, side, effect);
  remove_turn(asked, levers);
  remove_turn(left, levers);
  result.setup = found.setup;
  result.wanted = mm(root_mean_square(asked));
  result.left = mm(root_mean_square(left));
  result.depth_change = found.depth_change;
  result.holds = in_mm(result.left) <= std::max(kMicron, 0.15 * in_mm(result.wanted)) &&
                 std::abs(in_mm(result.depth_change)) <= kMostDepthChange;
  return result;
}

}  // namespace cradle
