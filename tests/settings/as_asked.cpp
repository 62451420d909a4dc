#include "tests/settings/as_asked.h"

#include <gmock/gmock.h>

#include "core/fitting/least_squares.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

using enum Setting;

/// The pinion's flank as a setter would make it: whole steps, and the ratio that the listed gears give.
Flank flank_from_dials(const Summary& summary, Side side) {
  const SetupSheet& sheet = summary.pinion[side];
  cradle::Setup setup = sheet.printed;
  for (const Setting setting : setup.settings()) {
    if ((setting == ratio_of_roll && sheet.roll.value().by_gears) || sheet.given.held.has(setting)) continue;
    EXPECT_NEAR(std::remainder(setup.value(setting), summary.machines.pinion.step(setting, summary.units)), 0,
                1e-9)
        << info_of(setting).key;
  }
  if (sheet.roll.value().by_gears) {
    const auto [a, b, c, d] = sheet.roll->ratio_gears;
    setup.set(ratio_of_roll,
              summary.machines.pinion.ratio_constant * a * c / (b * d * summary.set.pinion.blank.teeth));
  }
  return regenerate_flank(summary.set.blank, Member::pinion,
                          summary.context(Member::pinion).dials.cut(setup, side));
}

}  // namespace

Request example(const std::string& name) { return read_job(example_file(name + ".toml"), name).request; }

std::string failures_of(const Summary& summary) {
  std::string text;
  for (const Check& check : summary.verification.checks)
    text += check.passed ? "" : check.named_detail().worded() + "\n";
  return text;
}

void expect_cuts_as_asked(const Summary& summary) {
  const GearSet& set = summary.set;
  for (const Side side : kSides) {
    Cut sharp = flank_from_dials(summary, side).cut();
    sharp.blade.edge_radius = mm(0);
    const Flank flank = regenerate_flank(set.blank, Member::pinion, sharp);
    const auto position = [](Section section, double angle) {
      return turned({section.r, 0, section.z}, angle);
    };

    const ConjugateFlank conjugate(set.gear.flanks[opposite(side)], set.gear.face, Assembly(set.blank));
    std::vector<double> turns;
    for (const auto& node : conjugate.nodes()) {
      const FlankPoint near = flank.at(node.pinion.section).value();
      const SurfaceDistance swept = distance_from_cut(flank, near.position);
      const double angle = near.angle + (swept.on_edge ? 0 : swept.distance / near.lever());
      turns.push_back(std::copysign(1.0, near.lever()) * (node.pinion.angle - angle) *
                      set.pinion.blank.teeth / set.gear.blank.teeth);
    }
    ASSERT_EQ(turns.size(), 45);
    std::vector<double> residuals;
    for (std::size_t i = 0; i < turns.size(); ++i) {
      const auto& node = conjugate.nodes()[i];
      residuals.push_back((turns[i] - std::ranges::min(turns)) * node.lever -
                          summary.verification.mesh[side].target.gap_at(node.place));
    }
    EXPECT_LT(std::sqrt(square(root_mean_square(residuals)) - square(mean_of(residuals))),
              std::max(2 * kMicron, 0.0005 * in_mm(set.blank.mean_normal_module)));

    // Going into the slot from the flank, the blade passes the limit above the root cone and never that
    // below.
    const bool completed = set.blank.design.pinion_cut == PinionCut::completing;
    const double limit = completed ? std::max(0.45, in_mm(set.blank.clearance) / 3) : 0.25;
    for (const double u : {-0.8, 0.0, 0.8}) {
      const ToothFace& face = set.pinion.face;
      const double per_height =
          1 / (face.above_root(face.at_height(u, 1)) - face.above_root(face.at_height(u, 0)));
      const auto root = root_point(flank, face, u).value();
      EXPECT_LT(distance_from_cut(
                    flank, position(face.at_height(u, face.root_height(u) + limit * per_height), root.angle))
                    .distance,
                0.02);
      EXPECT_GT(distance_from_cut(
                    flank, position(face.at_height(u, face.root_height(u) - limit * per_height), root.angle))
                    .distance,
                0);
      EXPECT_LT(std::abs(root.height), limit);
    }
  }
}

}  // namespace cradle
