#include "flanks/strength/load_sharing.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

#include "flanks/strength/elements/matrix_product.h"

namespace cradle {
namespace {

/// A part of one line.
struct Stretch {
  const ContactLine* line = nullptr;
  int step = 0;
  std::array<double, 2> u{};
};

/// The strips of some stretches, and the forces on them.
class StripProblem {
 public:
  StripProblem(const ElasticMesh& mesh, std::vector<Stretch> stretches, int strips, int positions)
      : mesh_(mesh), stretches_(std::move(stretches)), count_(strips) {
    // The strips of a mere sliver would be too alike to be told apart.
    double least = 0;
    for (const Stretch& stretch : stretches_) least = std::max(least, (stretch.u[1] - stretch.u[0]) / 20);
    for (Stretch& stretch : stretches_) {
      const double more = std::max(0.0, least - (stretch.u[1] - stretch.u[0]));
      stretch.u = {std::max(stretch.u[0] - more, stretch.line->ends()[0].u),
                   std::min(stretch.u[1] + more, stretch.line->ends()[1].u)};
      add_strips(stretch);
    }
    const auto size = std::ssize(strips_);
    bending_.setZero(size, size);
    for (const Member member : kMembers) {
      Eigen::MatrixXd& modes = modes_[member];
      modes.resize(ToothCompliance::Modes::RowsAtCompileTime, size);
      for (Eigen::Index i = 0; i < size; ++i)
        modes.col(i) = mesh.teeth[member].modes_at(mesh.side_of(member), strips_[i].point.section[member]);
      const Eigen::MatrixXd by_strip = modes.transpose();
      for (int a = 0; a < std::ssize(stretches_); ++a) {
        for (int b = 0; b <= a; ++b) {
          const int on = mesh.teeth_on(member, (stretches_[a].step - stretches_[b].step) / positions);
          if (std::abs(on) > ToothCompliance::kReach) continue;
          add_product(bending_.block(a * count_, b * count_, count_, count_), 1,
                      by_strip.middleRows(a * count_, count_),
                      product_of(mesh.teeth[member].bending(mesh.side_of(member), on),
                                 modes.middleCols(b * count_, count_)));
        }
      }
    }
    bending_ = bending_.selfadjointView<Eigen::Lower>();
  }

  /// Solves the contact problem by an active-set method: strips that would pull are dropped, and strips that
  /// would overlap are added. `torque` is in newton-millimetres. Returns the gear's lag.
  std::optional<double> solve(double torque) {
    const auto size = std::ssize(strips_);
    const double least =
        std::ranges::min(strips_, {}, [](const LoadedStrip& at) { return at.point.lag; }).point.lag;
    Eigen::VectorXd levers(size), gaps(size), arms(size), forces(size);
    for (Eigen::Index i = 0; i < size; ++i) {
      const ContactLine::Point& point = strips_[i].point;
      levers[i] = point.lever.gear;
      arms[i] = point.lever.pinion;
      gaps[i] = (point.lag - least) * point.lever.gear;
      forces[i] = strips_[i].strip.length;
    }
    forces *= torque / forces.dot(arms);
    std::vector<int> bearing(size);
    std::iota(bearing.begin(), bearing.end(), 0);
    Eigen::MatrixXd compliance;
    for (int round = 0; round < 60; ++round) {
      // The strips' widths follow their forces, and change the compliance only a little.
      if (round % 2 == 0 && round < 12) compliance = compliance_under(forces);
      const Eigen::Map<const Eigen::VectorXi> these(bearing.data(), std::ssize(bearing));
      const Eigen::LLT<Eigen::MatrixXd> factor(compliance(these, these));
      if (factor.info() != Eigen::Success) return std::nullopt;
      const Eigen::VectorXd by_turn = factor.solve(levers(these));
      const Eigen::VectorXd by_gaps = factor.solve(gaps(these));
      const double turn = (torque + by_gaps.dot(arms(these))) / by_turn.dot(arms(these));
      const Eigen::VectorXd before = forces;
      forces.setZero();
      forces(these) = turn * by_turn - by_gaps;
      left_gaps_ = product_of(compliance, forces) + gaps - turn * levers;

      // A strip on the very brink could be added and dropped for ever, so none is added after 30 rounds.
      const bool may_grow = round < 30 && forces.minCoeff() >= 0;
      std::vector<int> next;
      for (int i = 0; i < size; ++i) {
        if (forces[i] > 0 || (may_grow && forces[i] == 0 && left_gaps_[i] < 0)) next.push_back(i);
      }
      if (next == bearing && round % 2 == 0 &&
          (forces - before).cwiseAbs().maxCoeff() < 0.02 * forces.maxCoeff()) {
        for (Eigen::Index i = 0; i < size; ++i) {
          strips_[i].force = forces[i];
          strips_[i].gap = forces[i] > 0 ? 0 : std::max(left_gaps_[i], 0.0);
        }
        return least + turn;
      }
      bearing = std::move(next);
    }
    return std::nullopt;
  }

  /// Returns each stretch cut down to the strips that bear, or else to the one that comes nearest, and one
  /// more each way.
  [[nodiscard]] std::vector<Stretch> narrowed() const {
    std::vector<Stretch> all = stretches_;
    for (int line = 0; line < std::ssize(all); ++line) {
      const double* gaps = left_gaps_.data() + line * count_;
      auto first = static_cast<int>(std::min_element(gaps, gaps + count_) - gaps);
      int last = first;
      for (int i = 0; i < count_; ++i) {
        if (strips_[line * count_ + i].force == 0) continue;
        first = std::min(first, i);
        last = std::max(last, i);
      }
      const auto border = [&](int i) {
        return std::lerp(stretches_[line].u[0], stretches_[line].u[1],
                         std::clamp(1.0 * i / count_, 0.0, 1.0));
      };
      all[line].u = {border(first - 1), border(last + 2)};
    }
    return all;
  }

  [[nodiscard]] SharedLoad shared(double lag) const {
    SharedLoad load{.lag = lag};
    for (int line = 0; line < std::ssize(stretches_); ++line) {
      const auto first = strips_.begin() + line * count_;
      LoadedPair pair{.step = stretches_[line].step, .strips = {first, first + count_}};
      Eigen::VectorXd forces(count_);
      Vec2 moment = Vec2::Zero();
      for (int i = 0; i < count_; ++i) {
        LoadedStrip& at = pair.strips[i];
        forces[i] = at.force;
        set_pressure(at, at.force);
        set_clearance(at, stretches_[line], i);
        pair.torque += at.force * at.point.lever.pinion / 1000;
        moment += at.force * Vec2(at.point.place.u, at.point.place.v);
      }
      if (pair.torque == 0) {
        load.idle.push_back(std::move(pair));
        continue;
      }
      for (const bool at_heel : {false, true}) even_out_end(pair.strips, at_heel);
      pair.centre = {moment.x() / forces.sum(), moment.y() / forces.sum()};
      for (const Member member : kMembers)
        pair.modes[member] = product_of(modes_[member].middleCols(line * count_, count_), forces);
      load.pairs.push_back(std::move(pair));
    }
    return load;
  }

 private:
  void add_strips(const Stretch& stretch) {
    const auto point_at = [&](double strips) {
      return stretch.line->at(std::lerp(stretch.u[0], stretch.u[1], strips / count_));
    };
    Vec3 border = point_at(0).position;
    for (int i = 0; i < count_; ++i) {
      const ContactLine::Point point = point_at(i + 0.5);
      const Vec3 next = point_at(i + 1).position;
      strips_.push_back(
          {.point = point, .strip = {.centre = point.position, .length = (next - border).norm()}});
      border = next;
    }
  }

  [[nodiscard]] double half_width(const LoadedStrip& at, double force) const {
    return std::sqrt(4 * force * mesh_.softness() / (kPi * at.strip.length * at.point.curvature));
  }

  void set_pressure(LoadedStrip& at, double force) const {
    at.strip.half_width = half_width(at, force);
    at.pressure = force > 0 ? 2 * force / (kPi * at.strip.half_width * at.strip.length) : 0;
  }

  /// Where a line bears on a toe or a heel, its last strip's pressure grows without bound as the strips
  /// shrink. So the load on the last half module is averaged.
  void even_out_end(std::vector<LoadedStrip>& strips, bool at_heel) const {
    const auto from_end = [&](int i) -> LoadedStrip& { return strips[at_heel ? count_ - 1 - i : i]; };
    const double reach = mesh_.module / 2;
    if (from_end(0).force == 0 || !from_end(0).at_end) return;
    double within_reach = 0;
    double force = 0;
    double length = 0;
    int count = 0;
    for (; count < count_ && length < reach && from_end(count).force > 0; ++count) {
      const LoadedStrip& at = from_end(count);
      within_reach += at.force * std::min(1.0, (reach - length) / at.strip.length);
      force += at.force;
      length += at.strip.length;
    }
    for (int i = 0; i < count; ++i) {
      LoadedStrip& at = from_end(i);
      set_pressure(at, within_reach * at.strip.length / reach);
      // A line shorter than that is spread sideways, so that the pressures still carry its force.
      at.strip.half_width = 2 * force / (kPi * at.pressure * length);
    }
  }

  void set_clearance(LoadedStrip& at, const Stretch& stretch, int index) const {
    at.point.clearance -= at.strip.half_width;
    const double step = (stretch.u[1] - stretch.u[0]) / count_;
    for (const int end : {0, 1}) {
      const ContactLine::End& limit = stretch.line->ends()[end];
      const double strips_to_go =
          std::abs(limit.u - stretch.u[end]) / step + (end == 0 ? index : count_ - 1 - index);
      if (strips_to_go < 1e-6 && is_end(limit.edge)) at.at_end = limit.edge;
      if (strips_to_go * at.strip.length >= at.point.clearance) continue;
      at.point.clearance = strips_to_go * at.strip.length;
      at.point.edge = limit.edge;
    }
  }

  [[nodiscard]] Eigen::MatrixXd compliance_under(const Eigen::VectorXd& forces) const {
    Eigen::MatrixXd compliance = bending_;
    std::vector<ContactStrip> line(count_);
    for (Eigen::Index first = 0; first < forces.size(); first += count_) {
      // A strip with no force still needs a width, should it come to bear.
      const double least =
          std::max(0.05 * forces.segment(first, count_).maxCoeff(), 1e-3 * forces.maxCoeff());
      for (int i = 0; i < count_; ++i) {
        line[i] = strips_[first + i].strip;
        // A strip that drew more force would widen and so draw more still. Its neighbours damp that.
        double load = 0;
        for (const int near : {std::max(i - 1, 0), i, i, std::min(i + 1, count_ - 1)})
          load += std::max(forces[first + near], least) / strips_[first + near].strip.length / 4;
        line[i].half_width = half_width(strips_[first + i], load * line[i].length);
      }
      compliance.block(first, first, count_, count_) += mesh_.softness() * strip_flattening(line);
    }
    return compliance;
  }

  const ElasticMesh& mesh_;
  std::vector<Stretch> stretches_;
  int count_;
  std::vector<LoadedStrip> strips_;
  ByMember<Eigen::MatrixXd> modes_;
  Eigen::MatrixXd bending_;
  Eigen::VectorXd left_gaps_;
};

}  // namespace

std::optional<SharedLoad> share_load(const ElasticMesh& mesh, const MeshLines& lines, int position,
                                     double torque, int strips, std::optional<double> likely_lag) {
  std::vector<Stretch> in_mesh;
  for (int i = 0; i < std::ssize(lines.lines); ++i) {
    if ((lines.first_step + i - position) % lines.positions == 0)
      in_mesh.push_back({&lines.lines[i], lines.first_step + i});
  }
  if (in_mesh.empty()) return std::nullopt;
  const ContactLine& first =
      *std::ranges::min(in_mesh, {}, [](const Stretch& at) { return at.line->least_lag(); }).line;
  const ContactLine::Point lowest =
      first.at(std::ranges::min(first.samples(), {}, &ContactLine::Sample::lag).u);

  // Only what would overlap if the teeth were rigid can bear. So a coarse solution finds the stretches, once
  // the lag that it assumes proves large enough. The first trial is the greater of the approaches for line
  // contact and for point contact.
  const double force = 1000 * torque / lowest.lever.pinion;
  const double face = (first.at(first.ends()[1].u).position - first.at(first.ends()[0].u).position).norm();
  double turn = std::max(25 * mesh.softness() * force / std::max(face, lowest.across),
                         0.5 * std::cbrt(square(mesh.softness() * force) * lowest.curvature)) /
                lowest.lever.gear;
  if (likely_lag > first.least_lag()) turn = 1.1 * (*likely_lag - first.least_lag());
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Stretch> stretches;
    for (const Stretch& whole : in_mesh) {
      if (whole.line->least_lag() < first.least_lag() + turn)
        stretches.push_back({whole.line, whole.step, whole.line->stretch_under(first.least_lag() + turn)});
    }
    StripProblem coarse(mesh, std::move(stretches), strips <= kRoughStrips ? strips : strips / 2,
                        lines.positions);
    const std::optional<double> estimate = coarse.solve(1000 * torque);
    if (!estimate) break;
    if (const double found = *estimate - first.least_lag(); found > turn || found < turn / 1.5) {
      turn = 1.15 * found;
      continue;
    }
    if (*estimate > lines.most_lag) break;
    if (strips <= kRoughStrips) return coarse.shared(*estimate);
    StripProblem fine(mesh, coarse.narrowed(), strips, lines.positions);
    const std::optional<double> lag = fine.solve(1000 * torque);
    if (!lag) break;
    return fine.shared(*lag);
  }
  return std::nullopt;
}

}  // namespace cradle
