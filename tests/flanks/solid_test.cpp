#include "flanks/solids/solid.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "flanks/contact/contact.h"
#include "flanks/solids/polygon_fill.h"
#include "flanks/surface/swept_blade.h"
#include "tests/support/gear_sets.h"
#include "tests/support/meshes.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

TEST(PolygonFill, CoversAHollowOutlineExactly) {
  std::vector<Vec2> points;
  const std::vector<Vec2> corners{{0, 0}, {9, 0}, {9, 2}, {2, 2}, {2, 7}, {0, 7}, {0, 0}};
  for (std::size_t i = 0; i + 1 < corners.size(); ++i) {
    const int steps = static_cast<int>(4 * (corners[i + 1] - corners[i]).norm());
    for (int step = 0; step < steps; ++step)
      points.emplace_back(corners[i] + (corners[i + 1] - corners[i]) * step / steps);
  }
  const PolygonFill fill = fill_polygon(points, 0.25);
  for (const auto& [a, b] : fill.midpoints) points.push_back(Vec2((points[a] + points[b]) / 2));
  double area = 0;
  for (const auto& [a, b, c] : fill.triangles) {
    const Vec2 first = points[b] - points[a];
    const Vec2 second = points[c] - points[a];
    const double own = (first.x() * second.y() - first.y() * second.x()) / 2;
    EXPECT_GT(own, 0.002);
    EXPECT_LT(own, 0.1);
    area += own;
  }
  EXPECT_NEAR(area, 28, 1e-9);
}

TEST(Solid, IsClosedAndFacesOutward) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    const GearSet set = axle_set(hand);
    for (const Member member : kMembers) {
      const Solid coarse = make_solid(set[member], {.spacing = mm(3)});
      const Solid fine = make_solid(set[member], {.spacing = mm(1.5)});
      EXPECT_EQ(unpaired_edges(coarse), 0);
      EXPECT_EQ(unpaired_edges(fine), 0);
      // A ball has two more vertices than half its triangles, and a ring has none.
      EXPECT_EQ(fine.vertices.size() - fine.triangles.size() / 2, member == Member::pinion ? 2 : 0);
      EXPECT_GT(enclosed_volume(fine), 0);
      EXPECT_NEAR(enclosed_volume(coarse) / enclosed_volume(fine), 1, 0.01);
    }
  }
}

TEST(Solid, FlanksAndFilletsLieWhereTheBladesLeaveThem) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    EXPECT_LT(farthest_from_cut(set[member], 9), 1e-6) << name_of(member);
  }
}

TEST(Solid, AnUndercutFilletEndsWhereItCrossesTheFlank) {
  // Cutting deeper with the same roll undercuts the toe.
  const GearSet set = axle_set();
  BySide<Cut> cuts{set.pinion.flanks.concave.cut(), set.pinion.flanks.convex.cut()};
  for (const Side side : kSides) {
    Cut& cut = cuts[side];
    const CradleFrame frame(cut.settings);
    const Vec3 centre = frame.cutter_centre + 3 * frame.cutter_axis;
    cut.blade.point_radius -= mm(3 * outward(side) * tan(cut.blade.blade_angle));
    cut.settings.sliding_base -= mm(centre.z());
    place_cutter(cut.settings, centre, frame.cutter_axis);
  }
  const CutMember pinion = cut_apart(set.blank, Member::pinion, cuts, set.pinion.thickness() - mm(1));
  const auto shallowest_flank_cut = [&](double u) {
    double farthest = 0;
    for (const ProfilePoint& point : tooth_profile(pinion, u)) {
      const auto wall = pinion.flanks.concave.at(point.section);
      if (point.follows.concave == 1 && wall && wall->depth > 0)
        farthest = farthest == 0 ? wall->depth : std::min(farthest, wall->depth);
    }
    return farthest;
  };
  EXPECT_GT(shallowest_flank_cut(-1), edge_depth(cuts.concave.blade) + 0.2);
  EXPECT_LT(farthest_from_cut(pinion, 9), 1e-5);
  EXPECT_EQ(unpaired_edges(make_solid(pinion, {.spacing = mm(2)})), 0);
}

TEST(Solid, HasTheBodyThatWasAskedFor) {
  const Solid solid = make_solid(
      axle_set().pinion,
      {.spacing = mm(2),
       .body = {.mounting_distance = mm(165), .journal_diameter = mm(35), .journal_length = mm(40)}});
  double shoulder = 0;
  double end = 0;
  for (const Vec3& vertex : solid.vertices) {
    const Section section = section_of(vertex);
    if (section.z == 165) shoulder = std::max(shoulder, section.r);
    if (section.z > 165 && section.z < 205) {
      EXPECT_NEAR(section.r, 17.5, 1e-9);
    }
    end = std::max(end, section.z);
  }
  EXPECT_GT(shoulder, 25);
  EXPECT_EQ(end, 205);
}

TEST(Solid, TurnsEachFlankOfEachToothByItself) {
  const CutMember pinion = axle_set().pinion;
  SolidOptions options{.spacing = mm(2), .with_triangles = false};
  const Solid plain = make_solid(pinion, options);
  options.flank_turns.resize(8);
  options.flank_turns[3] = {1e-3, -2e-3};
  const Solid changed = make_solid(pinion, options);
  for (std::size_t i = 0; i < plain.vertices.size(); ++i) {
    const Surface surface = plain.surface_of(i);
    const bool moves = i / plain.pitch_surfaces.size() == 3 && surface != Surface::turned;
    if (moves && surface != Surface::concave && surface != Surface::convex) continue;
    const double turn =
        moves ? options.flank_turns[3][surface == Surface::concave ? Side::concave : Side::convex] : 0;
    ASSERT_LT((turned(plain.vertices[i], turn) - changed.vertices[i]).norm(), 1e-9);
  }
}

TEST(Solid, ThePairInMeshDoesNotOverlapThroughAPitch) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    const GearSet set = axle_set(hand);
    const Backlash backlash = analyse_contact(set).backlash.value();
    const Solid pinion = make_solid(set.pinion, {.graded = true});
    const Solid gear = make_solid(set.gear, {.graded = true});
    // `play` is a share of the way from the middle of the backlash to one flank.
    const auto overlaps = [&](double roll, double play) {
      const Assembly assembly(set.blank);
      std::array pair{pinion, gear};
      const Angle phase = backlash.pinion_phase + play / 2 * assembly.ratio * backlash.gear_turn;
      place_in_mesh(pair[0].vertices, Member::pinion, assembly, phase, degrees(roll));
      place_in_mesh(pair[1].vertices, Member::gear, assembly, phase, degrees(roll));
      return piercing_edges(pair[0], pair[1]) + piercing_edges(pair[1], pair[0]);
    };
    for (const double roll : {0, 9, 18, 27, 36}) EXPECT_EQ(overlaps(roll, 0), 0) << roll;
    // The solids also confirm the backlash, to the depth of their facets.
    for (const double way : {-1, 1}) {
      EXPECT_EQ(overlaps(5, 0.85 * way), 0);
      EXPECT_GT(overlaps(5, 1.25 * way), 0);
    }
  }
}

TEST(Solid, ComesNearTheNumberOfVerticesAskedFor) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    for (const std::size_t count : {50'000, 2'000'000}) {
      const Solid solid = make_solid(
          set[member], {.spacing = spacing_for_vertices(set[member], {}, count), .with_triangles = false});
      EXPECT_NEAR(static_cast<double>(solid.vertices.size()) / count, 1, 0.08);
    }
  }
}

TEST(Solid, RefusesABodyThatCutsTheTeethAndEndlessFineness) {
  const GearSet set = axle_set();
  EXPECT_THAT(refusal_of([&] { make_solid(set.gear, {.body = {.bore_diameter = mm(250)}}); }),
              HasSubstr("gear.bore_diameter is 250.00 mm"));
  EXPECT_THAT(refusal_of([&] { make_solid(set.pinion, {.body = {.mounting_distance = mm(120)}}); }),
              HasSubstr("pinion.mounting_distance is 120.00 mm"));
  EXPECT_THAT(refusal_of([&] { make_solid(set.gear, {.spacing = mm(0.001)}); }), HasSubstr("million points"));
}

}  // namespace
}  // namespace cradle
