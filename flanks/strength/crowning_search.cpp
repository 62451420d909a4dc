#include "flanks/strength/crowning_search.h"

#include <algorithm>
#include <nlopt.hpp>
#include <utility>

namespace cradle {
namespace {

/// The range of the unloaded lag over a pitch. Between the steps, each pair's lag is taken as a parabola.
double unloaded_motion_error(const MeshLines& mesh) {
  constexpr int kParts = 16;
  std::vector<double> carried(mesh.positions * kParts, HUGE_VAL);
  for (std::size_t i = 1; i + 1 < mesh.lines.size(); ++i) {
    const double here = mesh.lines[i].least_lag();
    const double slope = (mesh.lines[i + 1].least_lag() - mesh.lines[i - 1].least_lag()) / 2;
    const double bend = (mesh.lines[i + 1].least_lag() + mesh.lines[i - 1].least_lag()) / 2 - here;
    for (int part = 0; part < kParts; ++part) {
      const double step = (part + 0.5) / kParts - 0.5;
      double& least = carried[(i * kParts + part) % carried.size()];
      least = std::min(least, here + step * (slope + step * bend));
    }
  }
  const auto [least, most] = std::ranges::minmax(carried);
  return most - least;
}

/// The peak pressure and the edge contact at one position of the pinion, in one mounting.
struct Bearing {
  double pressure = 0;
  /// How far the contact overruns the toes, the heels, the edges below the line and the edges above it. Each
  /// is positive where that edge bears, and otherwise negative by the room that is left.
  std::array<double, 4> overrun{-1, -1, -1, -1};
  /// How much further the gear lags under the load than where the teeth first touch.
  std::optional<double> approach;
};

std::size_t side_of_tooth(Edge edge) {
  constexpr std::array<std::size_t, kEdgeCount> kSideOf{0, 1, 3, 2, 0, 1, 2, 3};
  return kSideOf[static_cast<std::size_t>(edge)];
}

/// Each place of a line must either be clear of the edges or not bear. Each condition has an overrun, and the
/// lesser of the two counts. It passes smoothly through zero, and is interpolated between the strips.
void add_overruns(Bearing& bearing, const LoadedPair& pair, double give, const CrowningObjective& objective) {
  const auto overruns = [&](const LoadedStrip& strip) {
    return Vec2((objective.clearance - strip.point.clearance) / (25 * objective.clearance),
                square(strip.pressure / bearing.pressure) - strip.gap / give);
  };
  for (std::size_t i = 0; i < pair.strips.size(); ++i) {
    const Vec2 here = overruns(pair.strips[i]);
    double& worst = bearing.overrun[side_of_tooth(pair.strips[i].point.edge)];
    // On a toe or heel the first cannot grow, so the second stands alone.
    worst = std::max(worst, pair.strips[i].at_end && here.y() > 0 ? here.y() : here.minCoeff());
    if (i + 1 == pair.strips.size()) continue;
    const Vec2 step = overruns(pair.strips[i + 1]) - here;
    const double share = (here.y() - here.x()) / (step.x() - step.y());
    if (share > 0 && share < 1) worst = std::max(worst, here.x() + share * step.x());
  }
}

/// A trial's terms are scaled so that a step of 1 matters about as much in each: the two centres, the
/// logarithms of the two crownings, and the twist as a share of that which would leave a ridge.
class CrowningProblem {
 public:
  static constexpr unsigned kTerms = 5;
  /// The constraints are the four overruns and the limit on motion error.
  static constexpr unsigned kLimits = 5;

  CrowningProblem(const std::vector<LoadedSide>& mountings, const ContactTarget& cut,
                  const CrowningObjective& objective)
      : true_position_(mountings.front()), cut_(cut), objective_(objective) {
    for (const LoadedSide& mounting : mountings) {
      for (int position = 0; position < mounting.lines().positions; ++position)
        cases_.push_back(mounting.at_position(position));
    }
    bearings_.resize(cases_.size());
  }

  static std::vector<double> terms_of(const ContactTarget& target) {
    const double length = std::max(in_mm(target.length_crowning), 1e-4);
    const double profile = std::max(in_mm(target.profile_crowning), 1e-4);
    return {5 * target.center, 5 * target.depth_center, std::log(length), std::log(profile),
            in_mm(target.twist) / std::sqrt(length * profile)};
  }

  [[nodiscard]] ContactTarget target_at(const double* terms) const {
    const Length twist = mm(terms[4] * std::exp((terms[2] + terms[3]) / 2));
    return {terms[0] / 5, mm(std::exp(terms[2])), mm(std::exp(terms[3])),
            std::clamp(twist, -objective_.most_crowning, objective_.most_crowning), terms[1] / 5};
  }

  struct Trial {
    std::vector<double> terms;
    /// The logarithm of the peak pressure.
    double pressure = 0;
    /// The constraints. A trial is feasible if none is positive.
    std::array<double, kLimits> limits{};

    [[nodiscard]] double overrun() const { return *std::max_element(limits.begin(), limits.end() - 1); }
    [[nodiscard]] double motion() const { return limits.back(); }
    /// A penalty function that ranks trials. Edge contact is worse than too much motion error, which is worse
    /// than any pressure.
    [[nodiscard]] double cost() const {
      return pressure + 40 * std::max(overrun(), 0.0) + 2 * std::max(motion(), 0.0);
    }
  };

  /// Evaluates a trial in the cases that are watched.
  const Trial& at(const double* terms) {
    if (std::equal(terms, terms + kTerms, last_.terms.begin(), last_.terms.end())) return last_;
    const ContactTarget target = target_at(terms);
    last_ = {.terms = {terms, terms + kTerms}, .pressure = -HUGE_VAL, .limits = {-1, -1, -1, -1}};
    for (const std::size_t index : watched_) {
      const Bearing found = bearing_of(index, target);
      last_.pressure = std::max(last_.pressure, std::log(found.pressure));
      for (std::size_t i = 0; i < 4; ++i) last_.limits[i] = std::max(last_.limits[i], found.overrun[i]);
    }
    const double motion = unloaded_motion_error(true_position_.eased(cut_, target).lines());
    last_.limits.back() = std::clamp(std::log(motion / in_radians(objective_.motion_limit)), -5.0, 5.0);
    if (best_.terms.empty() || last_.cost() < best_.cost()) best_ = last_;
    return last_;
  }

  /// The best trial since the last `watch_worst`.
  [[nodiscard]] const Trial& best() const { return best_; }

  /// Starts to watch the cases that are the worst at these terms, in pressure or in any overrun
  /// (constraint generation). False if there are none to add.
  bool watch_worst(const std::vector<double>& terms) {
    for (std::size_t index = 0; index < cases_.size(); ++index)
      bearings_[index] = bearing_of(index, target_at(terms.data()));
    const std::vector<Bearing>& all = bearings_;
    const std::size_t before = watched_.size();
    for (std::size_t way = 0; way < 5; ++way) {
      const auto measure = [&](const Bearing& bearing) {
        return way < 4 ? bearing.overrun[way] : std::log(bearing.pressure);
      };
      const auto worst = std::ranges::max_element(all, {}, measure);
      const auto is_as_bad = [&](std::size_t index) {
        return std::max(measure(all[index]), before == 0 ? -1.0 : 0.0) > measure(*worst) - 0.005;
      };
      if (std::ranges::none_of(watched_, is_as_bad)) watched_.push_back(worst - all.begin());
    }
    last_ = best_ = {};
    return watched_.size() > before;
  }

 private:
  [[nodiscard]] Bearing bearing_of(std::size_t index, const ContactTarget& target) const {
    const LoadedSide eased = cases_[index].eased(cut_, target);
    double touch = HUGE_VAL;
    for (const ContactLine& line : eased.lines().lines) touch = std::min(touch, line.least_lag());
    const std::optional<double> approach = bearings_[index].approach;
    const auto cycle =
        eased.cycle(objective_.torque, false, approach ? std::optional(touch + *approach) : std::nullopt);
    if (!cycle) return {1e4, {2, 2, 2, 2}};
    const SharedLoad& load = cycle->positions.front().load;
    Bearing bearing{.pressure = cycle->peak.pressure, .approach = load.lag - touch};
    // This is roughly how far the teeth deflect.
    const double give =
        4 * cycle->peak.strip.half_width * cycle->peak.strip.half_width * cycle->peak.point.curvature;
    for (const LoadedPair& pair : load.pairs) add_overruns(bearing, pair, give, objective_);
    for (const LoadedPair& pair : load.idle) add_overruns(bearing, pair, give, objective_);
    return bearing;
  }

  const LoadedSide& true_position_;
  /// Each position of the pinion in each mounting, and how it bore at the last `watch_worst`.
  std::vector<LoadedSide> cases_;
  std::vector<Bearing> bearings_;
  ContactTarget cut_;
  CrowningObjective objective_;
  /// Only these cases are evaluated, because most of the others never decide the result and each takes
  /// time.
  std::vector<std::size_t> watched_;
  Trial last_;
  Trial best_;
};

/// With `for_motion`, the motion error is made least in place of the pressure, and has no limit.
void run_cobyla(CrowningProblem& problem, std::vector<double> terms,
                const std::array<std::vector<double>, 2>& bounds, double step, bool for_motion) {
  nlopt::opt solver(nlopt::LN_COBYLA, CrowningProblem::kTerms);
  solver.set_lower_bounds(bounds[0]);
  solver.set_upper_bounds(bounds[1]);
  solver.set_initial_step(step);
  solver.set_xtol_abs(0.01);
  solver.set_maxeval(60);
  const nlopt::func pressure = [](unsigned, const double* at, double*, void* data) {
    return static_cast<CrowningProblem*>(data)->at(at).pressure;
  };
  const nlopt::func motion = [](unsigned, const double* at, double*, void* data) {
    return static_cast<CrowningProblem*>(data)->at(at).motion();
  };
  solver.set_min_objective(for_motion ? motion : pressure, &problem);
  solver.add_inequality_mconstraint(
      [](unsigned count, double* limits, unsigned, const double* at, double*, void* data) {
        const auto& found = static_cast<CrowningProblem*>(data)->at(at).limits;
        // Each limit is tightened a little, because COBYLA approaches a constraint from outside.
        for (unsigned i = 0; i < count; ++i) limits[i] = found[i] + 0.005;
      },
      &problem, std::vector<double>(CrowningProblem::kLimits - (for_motion ? 1 : 0)));
  try {
    double lowest = 0;
    solver.optimize(terms, lowest);
  } catch (const nlopt::roundoff_limited&) {
    return;  // the problem has kept the best trial
  }
}

}  // namespace

std::vector<AssemblyErrors> error_corners(const AssemblyErrors& errors) {
  std::vector<AssemblyErrors> corners{{}};
  const std::array sizes{in_mm(errors.offset), in_degrees(errors.shaft_angle), in_mm(errors.pinion_axial),
                         in_mm(errors.gear_axial)};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] == 0) continue;
    std::vector<AssemblyErrors> more;
    for (const AssemblyErrors& corner : corners) {
      for (const double way : {-1, 1}) more.push_back(with_more(corner, kAssemblyErrors[i], way * sizes[i]));
    }
    corners = std::move(more);
  }
  if (corners.size() > 1) corners.insert(corners.begin(), AssemblyErrors());
  return corners;
}

BestCrowning best_crowning(const std::vector<LoadedSide>& mountings, const ContactTarget& cut,
                           const ContactTarget& start, const CrowningObjective& objective) {
  CrowningProblem problem(mountings, cut, objective);
  const double most = std::log(in_mm(objective.most_crowning));
  const double depth_room = objective.keeps_mid_depth ? 0 : 1.25;
  const std::array<std::vector<double>, 2> bounds{
      {{1.25, 2.5 - depth_room, most - 6, most - 6, -1.7}, {3.75, 2.5 + depth_room, most, most, 1.7}}};
  std::vector<double> terms = CrowningProblem::terms_of(start);
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] = std::clamp(terms[i], bounds[0][i], bounds[1][i]);
  problem.watch_worst(terms);
  bool for_motion = false;
  for (int run = 0; run < 10; ++run) {
    const double before = problem.at(terms.data()).cost();
    run_cobyla(problem, terms, bounds, run == 0 && !objective.is_near ? 0.35 : 0.12, for_motion);
    const CrowningProblem::Trial best = problem.best();
    terms = best.terms;
    const bool was_for_motion = std::exchange(for_motion, best.overrun() > 0.02 || best.motion() > 0.02);
    const bool settled = (objective.is_near || best.cost() > before - 0.02) && for_motion == was_for_motion;
    if (!problem.watch_worst(terms) && settled) break;
  }
  const ContactTarget target = problem.target_at(terms.data());
  return {target, radians(unloaded_motion_error(mountings.front().eased(cut, target).lines()))};
}

}  // namespace cradle
