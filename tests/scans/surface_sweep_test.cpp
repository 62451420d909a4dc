// Seeded parts of every kind of set: a small patch is found wherever it lies, and a good part is left alone.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "flanks/solids/solid.h"
#include "flanks/surface/swept_blade.h"
#include "scans/measurement/verdict.h"
#include "scans/random.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/manual_figure.h"
#include "tests/support/planted.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {
namespace {

struct SeededPart {
  explicit SeededPart(const KindMember& kind)
      : name(kind.name), summary(kind.summary), cut(summary.set[kind.member]) {}

  [[nodiscard]] std::size_t points_at(double spacing) const {
    return static_cast<std::size_t>(1e5 * square(in_mm(spacing_for_vertices(cut, {}, 100'000)) / spacing));
  }

  std::string name;
  const Summary& summary;
  const CutMember& cut;
};

/// A rectangle of a flank, by its middle and its half sides in u and v.
struct PlantedPatch {
  int tooth = 0;
  Side side = Side::concave;
  FacePlace middle;
  FacePlace half;
};

/// Half of the patches touch an edge of the flank, or a corner. Missing metal keeps clear of the allowed
/// chamfers.
PlantedPatch seeded_patch(const CutMember& cut, double side_length, bool is_raised, Random& random) {
  PlantedPatch patch{static_cast<int>(random.below(cut.blank.teeth)), kSides[random.below(2)]};
  const Flank& flank = cut.flanks[patch.side];
  const Vec2 shares = Vec2(random.share(), random.share()).unaryExpr([](double share) {
    return std::clamp(1.4 * share - 0.2, 0.0, 1.0);
  });
  const double stretch = std::array{1.0, 1.0, 1.4, 0.7}[random.below(4)];
  const double margin = is_raised ? 0 : 0.18 * cut.normal_module();
  patch.middle = {0.9 * (2 * shares.x() - 1), 0.5};
  for (int round = 0; round < 2; ++round) {
    const auto at = [&](double u, double v) {
      return flank.at(cut.face.at({patch.middle.u + u, patch.middle.v + v})).value().position;
    };
    const Vec3 along = 100 * (at(0.01, 0) - at(0, 0));
    const Vec3 up = 100 * (at(0, 0.01) - at(0, 0));
    patch.half.u = stretch * side_length / 2 / along.norm();
    patch.half.v = square(side_length) / 4 / along.cross(up).norm() / patch.half.u;
    const double furthest = 1 - patch.half.u - margin / cut.face.half_width();
    patch.middle.u = std::lerp(-furthest, furthest, shares.x());
    const double half_depth =
        cut.face.tip_height(patch.middle.u) - cut.face.height_of(FacePlace{patch.middle.u, 0});
    const double foot = std::max(-1.0, flank_foot(flank, cut.face, patch.middle.u).value().v);
    patch.middle.v = std::lerp(foot + patch.half.v, 1 - patch.half.v - margin / half_depth, shares.y());
  }
  return patch;
}

/// Moves the points that lie on the patch along the normal. Returns false, and moves none, if the patch lies
/// in a hole.
bool plant(const CutMember& cut, const PlantedPatch& patch, double height, std::size_t fewest,
           std::vector<Vec3>& points) {
  std::vector<std::pair<Vec3*, Vec3>> moves;
  for (Vec3& point : points) {
    const FacePlace place = cut.face.place_of(section_of(point));
    const double slack = 0.003;  // noise moves the points of an edge past it
    if (!(std::abs(place.u - patch.middle.u) < patch.half.u + slack / 3 &&
          std::abs(place.v - patch.middle.v) < patch.half.v + slack))
      continue;
    const auto on_flank = cut.flanks[patch.side].at(section_of(point));
    const double slot = cut.pitch() * (patch.tooth - (cut.facing(patch.side) < 0 ? 1 : 0));
    if (on_flank && (turned(on_flank->position, slot) - point).norm() < 0.04)
      moves.emplace_back(&point, height * turned(on_flank->normal, slot));
  }
  if (moves.size() < fewest) return false;
  for (const auto& [point, move] : moves) *point += move;
  return true;
}

bool finds_planted_patch(unsigned seed) {
  const SeededPart part(seeded_member(seed));
  const PartLimits limits = limits_of(Tolerances(), part.summary.set.blank, part.cut.member);
  const double side = in_mm(limits.patch_side);
  // There are 16 points to the patch. In every third scan they lie at random, and not in rows.
  const bool is_thinned = seed % 3 == 0;
  std::vector<Vec3> points =
      simulate_scan(part.cut, {.points = (is_thinned ? 3 : 1) * part.points_at(side / 4),
                               .with_triangles = false,
                               .seed = seed,
                               .posed = false,
                               .holes = 20,
                               .strays = 0.01,
                               .fixture = true})
          .mesh.vertices;
  Random random(seed);
  if (is_thinned) std::erase_if(points, [&](const Vec3&) { return random.below(3) > 0; });
  const double height = (seed % 5 == 0 ? -3 : 3) * in_mm(limits.form.most);
  PlantedPatch patch = seeded_patch(part.cut, side, height > 0, random);
  while (!plant(part.cut, patch, height, 7, points)) patch = seeded_patch(part.cut, side, height > 0, random);

  const Comparison found = compare_points(moved_points(std::move(points), seeded_pose(seed)),
                                          part.summary.set, part.cut.member, options_for(part.cut));
  const std::vector<Defect> defects = found.surface.value_or(SurfaceFindings()).defects;
  SCOPED_TRACE(fmt::format("seed {}, {} {}, u {:.2f}, v {:.2f}", seed, part.name, name_of(part.cut.member),
                           patch.middle.u, patch.middle.v));
  EXPECT_FALSE(found.passed());
  EXPECT_FALSE(defects.empty());
  for (const Defect& defect : defects) {
    EXPECT_EQ(defect.side, patch.side);
    EXPECT_NEAR(defect.place.u, patch.middle.u, 1.5 * patch.half.u);
    EXPECT_NEAR(defect.place.v, patch.middle.v, 1.5 * patch.half.v);
    EXPECT_NEAR(in_mm(defect.height), height, 15 * kMicron);
  }
  return !found.passed() && !defects.empty();
}

/// Whether the part passes, and whether every dial stays.
std::pair<bool, bool> judge_good_part(unsigned seed) {
  const SeededPart part(seeded_member(seed));
  Random random(seed);
  const double module = part.cut.normal_module();
  const Length spray = mm(4 * kMicron * random.share());
  const std::size_t points = seed % 4 == 0 ? part.points_at(0.25) : 300'000;
  Scan scan = scan_of(simulate_scan(part.cut, {.points = std::min<std::size_t>(points, 2'000'000),
                                               .with_triangles = false,
                                               .seed = seed,
                                               .holes = 30,
                                               .strays = seed % 5 == 0 ? 0.05 : 0.01,
                                               .fixture = true,
                                               .flaws = {.chamfer = mm(0.15 * module * random.share())},
                                               .effects = {.spray = spray,
                                                           .smoothing = mm(0.03 * module * random.share()),
                                                           .view_step = mm(15 * kMicron * random.share()),
                                                           .scale_error = 2e-4 * (2 * random.share() - 1)}})
                          .mesh.vertices);
  Inspection inspection{.summary = part.summary, .scan = std::move(scan)};
  inspection.comparison =
      compare_scan(inspection.scan, part.summary.set, FlankMap(part.cut), options_for(part.cut));
  const Comparison& found = inspection.comparison;
  SCOPED_TRACE(fmt::format("seed {}, {} {}", seed, part.name, name_of(part.cut.member)));
  EXPECT_THAT(worded(found.failures), testing::IsEmpty());
  EXPECT_THAT(found.not_measured(), testing::IsEmpty());

  bool stays = true;
  const PartHistory history{.machine = part.summary.machines[part.cut.member].name};
  for (const SetupCorrection& setup :
       correct_settings({part.summary.set.blank.design}, part.summary, measured_part(inspection, history)))
    stays = stays && setup.after == setup.before && !setup.turn && !setup.feed && !setup.sheet;
  EXPECT_TRUE(stays) << in_um(deviations_of(found.flanks.concave.grid).rms()) << " and "
                     << in_um(deviations_of(found.flanks.convex.grid).rms()) << " µm RMS, thickness "
                     << in_um(found.thickness_error) << ", step " << in_um(found.view_step);
  return {found.passed(), stays};
}

// These have both members, points in rows and at random, and metal that is raised and that is missing.
TEST(SurfaceSweep, APlantedPatchIsFound) {
  for (const unsigned seed : {6, 11, 15, 18}) EXPECT_TRUE(finds_planted_patch(seed)) << seed;
}

// These have both members, dense and usual scans, and few and many strays.
TEST(SurfaceSweep, AGoodPartPassesAndMovesNoDial) {
  for (const unsigned seed : {5, 6, 11, 18, 20})
    EXPECT_EQ(judge_good_part(seed), std::pair(true, true)) << seed;
}

TEST(SurfaceSweep, DISABLED_AllTwoHundredAndTwentyPatches) {
  int missed = 0;
  for (unsigned seed = 1; seed <= 220; ++seed) missed += finds_planted_patch(seed) ? 0 : 1;
  expect_manual_figure("inspection", "patches missed, of 220", missed, "0");
}

TEST(SurfaceSweep, DISABLED_AllTwoHundredAndTwentyGoodParts) {
  int failed = 0;
  int moved = 0;
  for (unsigned seed = 1; seed <= 220; ++seed) {
    const auto [passes, stays] = judge_good_part(seed);
    failed += passes ? 0 : 1;
    moved += stays ? 0 : 1;
  }
  expect_manual_figure("inspection", "good parts that fail, of 220", failed, "0");
  expect_manual_figure("inspection", "good parts with a dial moved, of 220", moved, "0");
}

}  // namespace
}  // namespace cradle
