#include <gmock/gmock.h>

#include "core/error.h"
#include "flanks/contact/ease_off.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "tests/support/gear_sets.h"

namespace cradle {
namespace {

void for_each_flank(const GearSet& set, const std::function<void(const CutMember&, const Flank&)>& test) {
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      SCOPED_TRACE(std::string(name_of(member)) + " " + std::string(name_of(side)));
      test(set[member], set[member].flanks[side]);
    }
  }
}

TEST(Flank, MatchesASeparateImplementation) {
  const GearSet set = axle_set();
  const auto rows = reference_rows("flanks-8x43.csv");
  ASSERT_EQ(rows.size(), 180);
  for (const auto& row : rows) {
    const CutMember& member = row[0].starts_with("gear") ? set.gear : set.pinion;
    const Flank& flank = member.flanks[row[0].ends_with("concave") ? Side::concave : Side::convex];
    const Section section = member.face.grid()[9 * (std::stoul(row[2]) - 1) + std::stoul(row[1]) - 1];
    const CutPoint point = cut_point(flank.turned_by(-flank.middle().angle), member.face, section).value();
    EXPECT_LT((point.position - Vec3(std::stod(row[3]), std::stod(row[4]), std::stod(row[5]))).norm(),
              0.05 * kMicron)
        << row[0];
    EXPECT_LT((point.normal - Vec3(std::stod(row[6]), std::stod(row[7]), std::stod(row[8]))).norm(), 1e-6)
        << row[0];
  }
}

TEST(Flank, AMissedPitchPointNamesTheSetUpThatCutsIt) {
  const GearSet set = axle_set();
  const auto key_at_fault = [&](PinionCut method) -> std::string {
    Blank blank = set.blank;
    blank.design.pinion_cut = method;
    CutMember pinion = unturned(blank, Member::pinion, set.pinion.cuts());
    // The pinion's blades come nowhere near the gear's pitch point.
    pinion.face = set.gear.face;
    try {
      return "no error, and a thickness of " + std::to_string(in_mm(pinion.thickness()));
    } catch (const InputError& error) {
      return error.diagnostic().key();
    }
  };
  EXPECT_EQ(key_at_fault(PinionCut::completing), "pinion.completing.settings");
  EXPECT_THAT(key_at_fault(set.blank.design.pinion_cut),
              testing::AnyOf("pinion.concave.settings", "pinion.convex.settings"));
}

TEST(Flank, BothRoutesAgree) {
  for_each_flank(axle_set(), [](const CutMember& member, const Flank& flank) {
    for (const auto& point : flank.at(member.face.grid({17, 9}), 17)) {
      const SurfaceDistance near = distance_from_cut(flank, point.value().position);
      EXPECT_NEAR(near.distance, 0, 0.01 * kMicron);
      EXPECT_LT((near.normal - point->normal).norm(), 1e-6);
      EXPECT_NEAR(distance_from_cut(flank, point->position - 0.05 * point->normal).distance, 0.05,
                  0.01 * kMicron);
    }
  });
}

TEST(Flank, TheOtherHandIsItsMirrorImage) {
  const GearSet right = axle_set(Hand::right);
  for_each_flank(axle_set(), [&](const CutMember& member, const Flank& flank) {
    for (const Section& section : member.face.grid()) {
      const Vec3 mirrored = right[member.member].flanks[flank.cut().blade.cuts].at(section).value().position;
      EXPECT_LT((flank.at(section).value().position - Vec3(mirrored.x(), -mirrored.y(), mirrored.z())).norm(),
                1e-8);
    }
  });
}

TEST(Flank, HasTheAnglesOfItsBlank) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    const GearSet set = axle_set(hand);
    for_each_flank(set, [&](const CutMember& member, const Flank& flank) {
      const Side side = flank.cut().blade.cuts;
      const FlankAngles angles =
          flank_angles(flank.at(member.face.pitch_point()).value(), member.face, member.blank.hand);
      EXPECT_NEAR(in_degrees(angles.spiral), in_degrees(member.blank.spiral_angle), 2.5);
      EXPECT_NEAR(
          in_degrees(angles.pressure),
          in_degrees(pressure_angle(set.blank, member.member == Member::pinion ? side : opposite(side))), 1);
    });
  }
}

TEST(Fillet, OfAFormateGearIsTheBladesEdge) {
  const CutMember gear = axle_set().gear;
  const Flank& flank = gear.flanks.concave;
  const CutPoint point =
      cut_point(flank, gear.face, gear.face.at_height(0, gear.face.root_height(0) + 0.4)).value();
  EXPECT_EQ(point.region, Region::fillet);
  // The centre of the edge radius lies one radius behind the blade points.
  const Vec3 centre = flank.frame().crossing_point + flank.frame().machine_from_work(turned(
                                                         point.position + 1.5 * point.normal, -flank.turn()));
  EXPECT_NEAR(centre.z(), -1.5, 1e-6);
  EXPECT_NEAR((centre - flank.frame().cutter_centre).head<2>().norm(),
              114.3 + 1.27 - 1.5 * tan(32.5 * kDegree), 1e-6);
}

TEST(Fillet, RunsFromTheFlankToTheRoot) {
  for_each_flank(axle_set(), [](const CutMember& member, const Flank& flank) {
    for (const double u : {-0.8, 0.0, 0.8}) {
      const FlankFoot foot = flank_foot(flank, member.face, u).value();
      EXPECT_EQ(cut_point(flank, member.face, member.face.at({u, foot.v + 0.01})).value().region,
                Region::flank);
      EXPECT_NE(cut_point(flank, member.face, member.face.at({u, foot.v - 0.01})).value().region,
                Region::flank);
      if (member.member == Member::gear) continue;
      const RootPoint root = root_point(flank, member.face, u, BladeTip::rounded).value();
      const Vec3 bottom(root.section.r * cos(root.angle), root.section.r * sin(root.angle), root.section.z);
      EXPECT_NEAR(distance_from_cut(flank, bottom).distance, 0, 0.02);
    }
  });
}

TEST(Undercut, AppearsWhenTheBladeIsSunkDeeper) {
  const GearSet set = axle_set();
  const Flank& sound = set.pinion.flanks.convex;
  EXPECT_FALSE(flank_foot(sound, set.pinion.face, 0).value().undercut);

  // Lengthening the blade along its own side leaves the envelope as it was.
  Cut cut = set.pinion.flanks.concave.cut();
  const Vec3 centre = CradleFrame(cut.settings).cutter_centre + 6 * CradleFrame(cut.settings).cutter_axis;
  place_cutter(cut.settings, centre, CradleFrame(cut.settings).cutter_axis);
  cut.settings.sliding_base -= mm(centre.z());
  cut.blade.point_radius -= mm(6 * tan(cut.blade.blade_angle));
  const Flank deep = regenerate_flank(set.blank, Member::pinion, cut);
  const FlankFoot foot = flank_foot(deep, set.pinion.face, -0.8).value();
  ASSERT_TRUE(foot.undercut);
  const Section section = set.pinion.face.at({-0.8, foot.v - 0.02});
  EXPECT_EQ(cut_point(deep, set.pinion.face, section).value().region, Region::undercut);
}

TEST(EaseOff, MatchesASeparateImplementation) {
  const auto rows = reference_rows("ease-off-8x43.csv");
  ASSERT_EQ(rows.size(), 90);
  for (const Hand hand : {Hand::left, Hand::right}) {
    const GearSet set = axle_set(hand);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Side side = rows[i][0] == "drive" ? Side::concave : Side::convex;
      const EaseOff ease = ease_off(set.pinion.flanks[side], set.gear.flanks[opposite(side)], set.gear.face,
                                    Assembly(set.blank));
      const EaseOff::Node& node = ease.nodes[i % 45];
      ASSERT_NEAR(node.place.u, std::stod(rows[i][1]), 1e-12);
      ASSERT_NEAR(node.place.v, std::stod(rows[i][2]), 1e-12);
      EXPECT_NEAR(node.gap.value() / kMicron, std::stod(rows[i][3]), 0.1);
    }
  }
}

TEST(Widths, MeasuredOnTheFlanksAgreeWithTheRackEstimates) {
  const GearSet set = axle_set();
  EXPECT_NEAR(in_mm(set.pinion.thickness() + set.gear.thickness() + set.blank.mean_backlash),
              kPi * in_mm(set.blank.mean_normal_module), 1e-9);
  for (const Member member : kMembers) {
    EXPECT_NEAR(in_mm(set[member].thickness()), in_mm(set.blank[member].thickness), 0.1);
    const ToothWidths measured = measure_widths(set[member]);
    const ToothWidths estimated = estimate_widths(set.blank, member);
    for (std::size_t i = 0; i < 3; ++i) {
      EXPECT_NEAR(in_mm(measured.top_land[i]), in_mm(estimated.top_land[i]), 0.5);
      EXPECT_NEAR(in_mm(measured.slot_width[i]), in_mm(estimated.slot_width[i]),
                  member == Member::gear ? 0.02 : 0.5);
    }
  }
}

}  // namespace
}  // namespace cradle
