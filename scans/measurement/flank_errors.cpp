#include "scans/measurement/flank_errors.h"

#include "core/fitting/least_squares.h"
#include "flanks/contact/quadratic.h"
#include "scans/readings/eccentric_bow.h"

namespace cradle {
namespace {

constexpr std::int64_t kFewestForNode = 4;
constexpr std::int64_t kFewestForToothNode = 2;
constexpr std::int64_t kFewestForTooth = 20;

/// The residuals of a few neighbouring points from the smooth form.
struct LocalResidual {
  double sum = 0;
  std::int64_t count = 0;

  /// Their mean where it stands clear of the noise, and zero where it does not, by non-negative garrote
  /// shrinkage. A smooth flank then gets the accuracy of all its points, and a dent is still shown.
  [[nodiscard]] double shown(double scatter, double deviations = 2.5) const {
    if (count == 0 || sum == 0) return 0;
    return sum / count * std::max(0.0, 1 - square(deviations * scatter / sum) * count);
  }
};

/// A smooth form fitted to a flank's readings, with its residual in each cell.
class FittedFlank {
 public:
  FittedFlank(const FlankReadings& readings, int teeth)
      : form_(readings.first_form),
        cells_(readings.cells.size()),
        probed_(readings.probed),
        point_uncertainty_(readings.scatter / std::sqrt(readings.measured_share)) {
    std::vector<FormSample> means;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const ReadingSums& sums = readings.cells[cell];
      if (sums.count == 0) continue;
      means.push_back({static_cast<int>(cell / kNodes), sums.mean(sums.u), sums.mean(sums.v),
                       sums.mean(sums.residual), static_cast<float>(sums.count)});
    }
    const FlankForm correction = fit_form(means, teeth);
    form_ += correction;
    auto mean = means.begin();
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const std::int64_t count = readings.cells[cell].count;
      if (count == 0) continue;
      mean->value -= correction.at(mean->tooth, mean->u, mean->v);
      cells_[cell] = {static_cast<double>(count) * mean->value, count};
      ++mean;
    }
    bow_ = EccentricBow(means, teeth);
    average_teeth(teeth);
  }

  [[nodiscard]] const FlankForm& form() const { return form_; }
  [[nodiscard]] const LocalResidual& cell(int tooth, int node) const { return cells_[tooth * kNodes + node]; }

  /// The scatter that a mean of points is judged by. A probed point is believed as it stands.
  [[nodiscard]] double noise() const { return probed_ ? 0 : point_uncertainty_; }
  [[nodiscard]] Length uncertainty(std::int64_t points) const {
    return mm(point_uncertainty_ / std::sqrt(points));
  }
  [[nodiscard]] bool enough(std::int64_t points, std::int64_t of_a_scan) const {
    return points >= (probed_ ? 1 : of_a_scan);
  }

  [[nodiscard]] LocalResidual node(int node) const {
    LocalResidual all;
    for (std::size_t cell = node; cell < cells_.size(); cell += kNodes) {
      // A tooth that is probed only for its pitch says nothing of the form.
      if (probed_ && !well_seen_[cell / kNodes]) continue;
      all.sum += cells_[cell].sum;
      all.count += cells_[cell].count;
    }
    return all;
  }

  [[nodiscard]] double tooth_at(int tooth, FacePlace place) const {
    return form_.at(tooth, static_cast<float>(place.u), static_cast<float>(place.v));
  }

  [[nodiscard]] double under_ball(int tooth, FacePlace ball) const {
    return tooth_at(tooth, ball) + bow_.at(tooth, ball.v);
  }

  [[nodiscard]] double mean_at(FacePlace place) const {
    const auto u = static_cast<float>(place.u);
    const auto v = static_cast<float>(place.v);
    return form_.shared_at(u, v) + FlankForm::own_at(mean_own_, u, v);
  }

  /// The number of points that fix a tooth's centre. It is zero unless they surround the centre, or nearly
  /// do.
  [[nodiscard]] std::int64_t points_about_centre(int tooth) const {
    std::int64_t count = 0;
    Eigen::AlignedBox2i span;
    for (int node = 0; node < kNodes; ++node) {
      if (cell(tooth, node).count == 0) continue;
      count += cell(tooth, node).count;
      span.extend(Eigen::Vector2i(node % kNodeColumns, node / kNodeColumns));
    }
    const bool surrounded =
        span.contains(Eigen::Vector2i(kNodeColumns / 2, kNodeRows / 2)) && span.sizes().x() >= 2;
    if (probed_) return surrounded || cell(tooth, kCentreNode).count > 0 ? 1 : 0;
    return surrounded && count >= kFewestForTooth ? count : 0;
  }

 private:
  /// The mean is taken over the teeth that were well seen, since the rest of a partly seen tooth is only a
  /// guess.
  void average_teeth(int teeth) {
    std::vector<int> covered(teeth);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      covered[cell / kNodes] += cells_[cell].count > 0 ? 1 : 0;
    const int enough = std::max(1, 3 * std::ranges::max(covered) / 4);
    const auto well_seen = std::ranges::count_if(covered, [&](int cells) { return cells >= enough; });
    for (int tooth = 0; tooth < teeth; ++tooth) {
      well_seen_.push_back(covered[tooth] >= enough);
      if (well_seen_.back()) mean_own_ += form_.own[tooth] / well_seen;
    }
  }

  FlankForm form_;
  EccentricBow bow_;
  std::vector<LocalResidual> cells_;
  bool probed_;
  double point_uncertainty_;
  std::vector<bool> well_seen_;
  FlankForm::OwnTerms mean_own_ = FlankForm::OwnTerms::Zero();
};

/// The lever share at each place. It is zero where there is no flank.
std::vector<double> lever_shares(const FlankMap& map, Side side, const std::vector<FacePlace>& places) {
  std::vector<double> shares;
  shares.reserve(places.size());
  for (const FacePlace& place : places) shares.push_back(map.lever_share(place, side));
  return shares;
}

void measure_teeth(const FittedFlank& fitted, const std::vector<double>& levers, FlankErrors& errors) {
  const double scatter = fitted.noise();
  for (int index = 0; index < std::ssize(errors.teeth); ++index) {
    // A tooth has what all the teeth have at a node, and what stands out from that in its own cell.
    const auto reading = [&](int node, double deviations) {
      const double shared = fitted.node(node).shown(scatter);
      LocalResidual own = fitted.cell(index, node);
      own.sum -= shared * own.count;
      return fitted.tooth_at(index, errors.grid[node].place) + shared + own.shown(scatter, deviations);
    };
    ToothFlank& tooth = errors.teeth[index];
    const double centre = reading(kCentreNode, 4);
    if (const std::int64_t points = fitted.points_about_centre(index); points > 0) {
      tooth.excess = mm(centre);
      tooth.excess_uncertainty = 1.5 * fitted.uncertainty(points);
    }
    for (int node = 0; node < kNodes; ++node) {
      GridNode& own = tooth.grid.emplace_back(GridNode{errors.grid[node].place, errors.grid[node].section});
      const std::int64_t count = fitted.cell(index, node).count;
      own.points = count;
      own.is_on_edge_break = errors.grid[node].is_on_edge_break;
      if (levers[node] != 0 && !own.is_on_edge_break && fitted.enough(count, kFewestForToothNode)) {
        own.deviation = mm(node == kCentreNode ? 0 : (reading(node, 3) - centre) * levers[node]);
        own.uncertainty = fitted.uncertainty(count);
      }
    }
  }
}

/// `arc` is how far one unit of excess moves the flank along the arc at the centre's radius, in the direction
/// of growing angle.
void measure_pitch(double arc, FlankErrors& errors) {
  std::vector<double> excesses;
  for (const ToothFlank& tooth : errors.teeth) {
    if (tooth.excess) excesses.push_back(in_mm(*tooth.excess));
  }
  if (excesses.empty()) return;
  errors.excess = mm(mean_of(excesses));
  for (ToothFlank& tooth : errors.teeth) {
    if (tooth.excess) tooth.place_error = (*tooth.excess - errors.excess) * arc;
  }
  if (excesses.size() < 2) return;
  errors.cumulative_pitch = mm((std::ranges::max(excesses) - std::ranges::min(excesses)) * std::abs(arc));
  std::optional<Length> before = errors.teeth.back().place_error;
  for (ToothFlank& tooth : errors.teeth) {
    if (tooth.place_error && before) {
      tooth.pitch_error = *tooth.place_error - *before;
      errors.single_pitch =
          std::max(errors.single_pitch.value_or(Length()), mm(std::abs(in_mm(*tooth.pitch_error))));
    }
    before = tooth.place_error;
  }
}

/// The patches' residuals are from the first form, so that is what they are added to.
void draw_map(const FlankMap& map, Side side, const FlankReadings& readings, const FittedFlank& fitted,
              double centre, FlankErrors& errors) {
  for (int patch = 0; patch < kPatchRows * kPatchColumns; ++patch) {
    const int row = patch / kPatchColumns;
    const int column = patch % kPatchColumns;
    const FacePlace place = middle_of_patch(patch);
    const ReadingSums& sums = readings.patches[patch];
    const double lever = map.lever_share(place, side);
    if (sums.count == 0 || lever == 0) {
      errors.map.emplace_back();
      continue;
    }
    double refit = 0;
    double points = 0;
    const int node = node_of_patch(column, row);
    for (int tooth = 0; tooth < map.teeth(); ++tooth) {
      const auto count = static_cast<double>(fitted.cell(tooth, node).count);
      refit +=
          count * (fitted.tooth_at(tooth, place) -
                   readings.first_form.at(tooth, static_cast<float>(place.u), static_cast<float>(place.v)));
      points += count;
    }
    const LocalResidual local{(sums.mean(sums.residual) - refit / points) * sums.count, sums.count};
    errors.map.emplace_back(mm((fitted.mean_at(place) + local.shown(fitted.noise()) - centre) * lever));
  }
}

}  // namespace

double coverage_of(const InspectedGrid& grid) {
  const auto measured =
      std::ranges::count_if(grid, [](const GridNode& node) { return node.deviation.has_value(); });
  const auto wanted = std::ssize(grid) - std::ranges::count(grid, true, &GridNode::is_on_edge_break);
  return static_cast<double>(measured) / std::max<std::ptrdiff_t>(wanted, 1);
}

DeviationGrid deviations_of(const InspectedGrid& grid) {
  return DeviationGrid::of([&](std::size_t node) {
    return node < grid.size() && grid[node].deviation ? in_mm(*grid[node].deviation) : NAN;
  });
}

void set_deviations(InspectedGrid& grid, const DeviationGrid& deviations) {
  for (std::size_t node = 0; node < grid.size(); ++node)
    grid[node].deviation = deviations.has(node) ? std::optional(mm(deviations[node])) : std::nullopt;
}

void measure_shape(const FlankMap& map, Side side, FlankErrors& errors) {
  std::vector<FacePlace> places;
  std::vector<double> deviations;
  for (const GridNode& node : errors.grid) {
    if (!node.deviation) continue;
    places.push_back(node.place);
    deviations.push_back(in_mm(*node.deviation));
  }
  if (places.empty()) return;
  const Quadratic shape = fit_quadratic(places, deviations);
  const CutMember& member = map.member();
  const FlankAngles angles = flank_angles(member.flanks[side].middle(), member.face, member.blank.hand);
  const double half_depth = member.face.tip_height(0) - member.face.height_of(FacePlace{0, 0});
  const double rise = member.face.height_of(FacePlace{1, 0}) - member.face.height_of(FacePlace{0, 0});
  const double up_slope = shape.v / half_depth;
  const double along_slope = (shape.u - up_slope * rise) / member.face.half_width();
  errors.spiral_angle = radians(-hand_sign(member.blank.hand) * map.facing(side) * along_slope *
                                cos(angles.spiral) / cos(angles.pressure));
  errors.pressure_angle =
      radians(-up_slope * cos(angles.pressure)) -
      errors.spiral_angle * (sin(angles.pressure) * cos(angles.pressure) * tan(angles.spiral));
  const double edge = square(GridSize{}.span);
  errors.length_crowning = mm(-shape.uu * edge);
  errors.profile_crowning = mm(-shape.vv * edge);
  errors.twist = mm(4 * shape.uv * edge);
}

void leave_out_broken_edges(const FlankMap& map, Side side, const PartLimits& limits, FlankErrors& errors) {
  const auto size = static_cast<float>(in_mm(limits.edge_break));
  const auto may_be_broken = [&](const GridNode& node) {
    return EdgeBreaks{size, size, size}.covers(map, static_cast<float>(node.place.u),
                                               static_cast<float>(node.place.v));
  };
  const auto leave_out = [&](InspectedGrid& grid) {
    std::vector<FacePlace> places;
    std::vector<double> deviations;
    for (const GridNode& node : grid) {
      if (!node.deviation || may_be_broken(node)) continue;
      places.push_back(node.place);
      deviations.push_back(in_mm(*node.deviation));
    }
    if (2 * places.size() < grid.size()) return;
    const Quadratic smooth = fit_quadratic(places, deviations);
    for (GridNode& node : grid) {
      if (!node.deviation || !may_be_broken(node) ||
          *node.deviation - mm(smooth.at(node.place)) > limits.form.least / 2.0)
        continue;
      node.deviation.reset();
      node.is_on_edge_break = true;
    }
  };
  leave_out(errors.grid);
  for (ToothFlank& tooth : errors.teeth) leave_out(tooth.grid);
  measure_shape(map, side, errors);
}

FlankErrors flank_errors(const FlankMap& map, Side side, const FlankReadings& readings, FacePlace ball) {
  const FittedFlank fitted(readings, map.teeth());
  const std::vector<FacePlace> places = GridSize{}.places();
  const std::vector<double> levers = lever_shares(map, side, places);
  const auto reading = [&](int node) {
    return fitted.mean_at(places[node]) + fitted.node(node).shown(fitted.noise());
  };
  const double centre = reading(kCentreNode);

  FlankErrors errors{.teeth = std::vector<ToothFlank>(map.teeth()),
                     .excess = mm(centre),
                     .scatter = mm(readings.scatter),
                     .points_judged = static_cast<std::size_t>(readings.judged),
                     .points_within_tolerance = static_cast<std::size_t>(readings.within_tolerance),
                     .strays = static_cast<std::size_t>(readings.strays),
                     .form = fitted.form()};
  for (int index = 0; index < kNodes; ++index) {
    GridNode& node = errors.grid.emplace_back(GridNode{places[index], map.member().face.at(places[index])});
    const std::int64_t count = fitted.node(index).count;
    node.points = count;
    errors.points += count;
    node.is_on_edge_break =
        readings.edge_breaks.covers(map, static_cast<float>(node.place.u), static_cast<float>(node.place.v));
    if (!fitted.enough(count, kFewestForNode) || levers[index] == 0 || node.is_on_edge_break) continue;
    node.deviation = mm((reading(index) - centre) * levers[index]);
    node.uncertainty = fitted.uncertainty(count);
  }
  draw_map(map, side, readings, fitted, centre, errors);
  measure_teeth(fitted, levers, errors);
  for (int tooth = 0; tooth < map.teeth(); ++tooth) {
    errors.teeth[tooth].excess_under_ball = mm(fitted.under_ball(tooth, ball) * map.lever_share(ball, side));
  }
  measure_pitch(map.facing(side) * errors.grid[kCentreNode].section.r / map.centre_lever(side), errors);
  measure_shape(map, side, errors);
  return errors;
}

}  // namespace cradle
