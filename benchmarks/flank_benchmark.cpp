// Flank points, against a general three-unknown solver (MINPACK's hybrid method) called for each point.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <unsupported/Eigen/NonLinearOptimization>

#include "benchmarks/stopwatch.h"
#include "tests/support/gear_sets.h"

namespace cradle {
namespace {

/// The meshing equation and the two conditions that place a point, in the way round the cutter, the depth
/// and the roll.
struct ThreeEquations {
  const Flank& flank;
  Section section;

  [[nodiscard]] std::pair<Vec3, Vec3> point_and_normal(const Eigen::VectorXd& unknowns) const {
    const CradleFrame& frame = flank.frame();
    const Blade& blade = flank.cut().blade;
    const double way = outward(blade.cuts);
    const Vec3 out = cos(unknowns[0]) * frame.cutter_x + sin(unknowns[0]) * frame.cutter_y;
    const double radius = in_mm(blade.point_radius) + way * unknowns[1] * tan(blade.blade_angle);
    return {
        turned(frame.cutter_centre + radius * out - unknowns[1] * frame.cutter_axis, unknowns[2]),
        turned(way * cos(blade.blade_angle) * out + sin(blade.blade_angle) * frame.cutter_axis, unknowns[2])};
  }

  [[nodiscard]] Vec3 in_part(const Eigen::VectorXd& unknowns) const {
    const CradleFrame& frame = flank.frame();
    return turned(frame.work_from_machine(point_and_normal(unknowns).first - frame.crossing_point),
                  flank.turn() - frame.ratio_of_roll * unknowns[2]);
  }

  int operator()(const Eigen::VectorXd& unknowns, Eigen::VectorXd& residuals) const {
    const auto [point, normal] = point_and_normal(unknowns);
    const Section here = section_of(flank.frame().work_from_machine(point - flank.frame().crossing_point));
    residuals << here.z - section.z, here.r - section.r,
        normal.dot(flank.frame().relative_velocity(point, unknowns[2]));
    return 0;
  }
};

/// Each point starts from the middle of the flank, which is a better start than a user could give.
std::vector<Vec3> by_general_solver(const Flank& flank, const std::vector<Section>& sections) {
  const FlankPoint& middle = flank.middle();
  std::vector<Vec3> points;
  for (const Section& section : sections) {
    ThreeEquations equations{flank, section};
    Eigen::VectorXd unknowns =
        Vec3(std::atan2(middle.round_cutter.y(), middle.round_cutter.x()), middle.depth, middle.roll);
    Eigen::HybridNonLinearSolver<ThreeEquations>(equations).hybrd1(unknowns);
    points.push_back(equations.in_part(unknowns));
  }
  return points;
}

int compare_solvers() {
  const CutMember pinion = axle_set().pinion;
  const Flank& flank = pinion.flanks.concave;
  for (const GridSize& size : {GridSize{9, 5}, GridSize{41, 21}}) {
    const std::vector<Section> sections = pinion.face.grid(size);
    const auto ours = flank.at(sections, size.columns);
    const auto theirs = by_general_solver(flank, sections);
    for (std::size_t i = 0; i < sections.size(); ++i) {
      if ((ours[i].value().position - theirs[i]).norm() < 0.01 * kMicron) continue;
      fmt::print(stderr, "The two solvers disagree.\n");
      return 1;
    }
    const double fast =
        best_seconds(300, [&] { benchmark::DoNotOptimize(flank.at(sections, size.columns)); });
    const double general =
        best_seconds(100, [&] { benchmark::DoNotOptimize(by_general_solver(flank, sections)); });
    const double per_point = 1e9 / static_cast<double>(sections.size());
    fmt::print(
        "Flank points, {}x{} grid: {:.0f} ns a point; general solver {:.0f} ns; {:.1f} times as fast\n",
        size.columns, size.rows, fast * per_point, general * per_point, general / fast);
  }
  return 0;
}

}  // namespace
}  // namespace cradle

int main() try { return cradle::compare_solvers(); } catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
