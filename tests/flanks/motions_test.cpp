#include <gmock/gmock.h>

#include <functional>
#include <map>

#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "tests/support/gear_sets.h"

namespace cradle {
namespace {

using CutChange = std::function<void(Cut&)>;

void add_modified_roll(Cut& cut) {
  cut.settings.modified_roll_2c = 0.02;
  cut.settings.modified_roll_6d = 0.1;
}
void add_helical_motion(Cut& cut) { cut.settings.helical_motion = mm(-1.5); }
void add_curve(Cut& cut) {
  cut.blade.radius = mm(900);
  cut.blade.reference_depth = mm(4);
}
void add_toprem(Cut& cut) {
  cut.blade.toprem_depth = mm(3.5);
  cut.blade.toprem_angle = degrees(3);
}

/// Each of the axle's flanks, with every mix of the motions and blade forms that its cut can have.
void for_each_mix(const std::function<void(const CutMember&, const Cut&)>& test) {
  const GearSet set = axle_set();
  const std::array<CutChange, 5> changes{add_curve, [](Cut& cut) { cut.blade.radius *= -0.5; }, add_toprem,
                                         add_modified_roll, add_helical_motion};
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      for (unsigned mix = 1; mix < (member == Member::gear ? 8U : 32U); ++mix) {
        SCOPED_TRACE(testing::Message() << name_of(member) << " " << name_of(side) << ", mix " << mix);
        Cut cut = set[member].flanks[side].cut();
        for (std::size_t i = 0; i < changes.size(); ++i) {
          if ((mix >> i) % 2 == 1) changes[i](cut);
        }
        test(set[member], cut);
      }
    }
  }
}

TEST(Motions, MatchASeparateImplementation) {
  const GearSet set = axle_set();
  const std::map<std::string, CutChange> cases{
      {"modified_roll", add_modified_roll}, {"helical", add_helical_motion}, {"curved", add_curve}};
  const auto rows = reference_rows("motions-8x43.csv");
  ASSERT_EQ(rows.size(), 270);
  for (const auto& row : rows) {
    SCOPED_TRACE(row[0] + " " + row[1]);
    Cut cut = set.pinion.flanks[row[1].ends_with("concave") ? Side::concave : Side::convex].cut();
    cases.at(row[0])(cut);
    const Flank flank = regenerate_flank(set.blank, Member::pinion, cut);
    const Section section = set.pinion.face.grid()[9 * (std::stoul(row[3]) - 1) + std::stoul(row[2]) - 1];
    const CutPoint point =
        cut_point(flank.turned_by(-flank.middle().angle), set.pinion.face, section).value();
    EXPECT_LT((point.position - Vec3(std::stod(row[4]), std::stod(row[5]), std::stod(row[6]))).norm(),
              0.05 * kMicron);
    EXPECT_LT((point.normal - Vec3(std::stod(row[7]), std::stod(row[8]), std::stod(row[9]))).norm(), 1e-6);
  }
}

TEST(Motions, BothRoutesAgreeWithEveryMotionAndBladeForm) {
  for_each_mix([](const CutMember& member, const Cut& cut) {
    const Flank flank = Flank::regenerate(cut, member.face.at({0, 0})).value();
    int on_toprem = 0;
    for (const auto& point : flank.at(member.face.grid({9, 9}), 9)) {
      const SurfaceDistance near = distance_from_cut(flank, point.value().position);
      EXPECT_NEAR(near.distance, 0, 0.01 * kMicron);
      EXPECT_LT((near.normal - point->normal).norm(), 1e-6);
      on_toprem += point->on_toprem ? 1 : 0;
    }
    EXPECT_EQ(on_toprem > 0, flank.has_toprem());
    EXPECT_LT(on_toprem, 40);
  });
}

TEST(Motions, TheOtherHandIsTheirMirrorImage) {
  for_each_mix([](const CutMember& member, const Cut& cut) {
    const Flank flank = Flank::regenerate(cut, member.face.at({0, 0})).value();
    const Flank other =
        Flank::regenerate({cut.blade, mirrored(cut.settings)}, member.face.at({0, 0})).value();
    for (const Section& section : member.face.grid()) {
      const Vec3 image = other.at(section).value().position;
      EXPECT_LT((flank.at(section).value().position - Vec3(image.x(), -image.y(), image.z())).norm(), 1e-8);
    }
  });
}

TEST(Motions, CountedFromAnotherCradleAngleCutTheSameFlank) {
  for_each_mix([](const CutMember& member, const Cut& cut) {
    if (member.member == Member::gear) return;
    const Flank flank = Flank::regenerate(cut, member.face.at({0, 0})).value();
    const Flank later =
        Flank::regenerate({cut.blade, rolled_on(cut.settings, 0.1)}, member.face.at({0, 0})).value();
    for (const Section& section : member.face.grid()) {
      EXPECT_NEAR(later.at(section).value().angle - later.middle().angle,
                  flank.at(section).value().angle - flank.middle().angle, 1e-9);
    }
  });
}

TEST(BladeForms, TakeFromAFormateGearWhatTheirSectionsSay) {
  const CutMember gear = axle_set().gear;
  for (const Side side : kSides) {
    const Flank& straight = gear.flanks[side];
    const double blade = in_radians(straight.cut().blade.blade_angle);
    const auto taken = [&](const CutChange& change, const FlankPoint& point) {
      Cut cut = straight.cut();
      change(cut);
      const Flank flank = Flank::regenerate(cut, gear.face.at({0, 0})).value().turned_by(straight.turn());
      return -distance_from_cut(flank, point.position).distance;
    };
    for (const auto& point : straight.at(gear.face.grid({3, 9}), 3)) {
      const double along = (point.value().depth - 4) / cos(blade);
      EXPECT_NEAR(taken(add_curve, *point), 900 - std::sqrt(square(900.0) - square(along)), 0.02 * kMicron);
      EXPECT_NEAR(taken(add_toprem, *point),
                  std::max(0.0, 3.5 - point->depth) / cos(blade) * sin(3 * kDegree), 0.02 * kMicron);
    }
  }
}

}  // namespace
}  // namespace cradle
