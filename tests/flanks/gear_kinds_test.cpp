#include "tests/support/gear_kinds.h"

#include <gmock/gmock.h>

#include "flanks/contact/contact.h"
#include "flanks/contact/tester.h"
#include "tests/support/meshes.h"

namespace cradle {
namespace {

TEST(EveryKindOfSet, HasACentredPatternAndTheDesignsBacklash) {
  for (const auto& [name, summary] : gear_kinds()) {
    SCOPED_TRACE(name);
    ASSERT_TRUE(summary.verification.passed());
    const SetContact contact = analyse_contact(summary.set);
    EXPECT_NEAR(contact.backlash.value().normal / summary.set.blank.backlash, 1, 0.1);
    for (const Side side : kSides) {
      const SideContact& mesh = contact.sides[side].value();
      EXPECT_NEAR(mesh.pattern.centre.u, 0, 0.1);
      EXPECT_FALSE(mesh.peak.edge || mesh.extended_curve.empty());
      EXPECT_TRUE(vh_check(summary.set, side).toe && vh_check(summary.set, side).heel);
      const EaseOff& proved = summary.verification.mesh[side].ease_off;
      for (std::size_t i = 0; i < proved.nodes.size(); ++i)
        EXPECT_NEAR(contact.ease_off[side].nodes[i].gap.value(), proved.nodes[i].gap.value(), 1e-5);
    }
  }
}

TEST(EveryKindOfSet, MakesClosedSolidsThatMesh) {
  for (const auto& [name, summary] : gear_kinds()) {
    SCOPED_TRACE(name);
    const GearSet& set = summary.set;
    const Angle phase = analyse_contact(set).backlash.value().pinion_phase;
    std::vector<Solid> pair;
    for (const Member member : kMembers) {
      EXPECT_LT(farthest_from_cut(set[member], 5), 1e-5);
      Solid& solid = pair.emplace_back(make_solid(set[member], {.graded = true}));
      EXPECT_EQ(unpaired_edges(solid), 0);
      place_in_mesh(solid.vertices, member, Assembly(set.blank), phase, degrees(7));
    }
    EXPECT_EQ(piercing_edges(pair[0], pair[1]) + piercing_edges(pair[1], pair[0]), 0);
  }
}

TEST(Sliding, VanishesOnThePitchLineOfABevelPair) {
  const Mounting mounting;
  for (const auto& [name, summary] : gear_kinds()) {
    if (summary.set.blank.design.offset > mm(0)) continue;
    const SetContact contact = analyse_contact(summary.set);
    const Angle shaft = summary.set.blank.design.shaft_angle;
    for (const Side side : kSides) {
      SCOPED_TRACE(name);
      const FlankPair pair(summary.set, side, mounting);
      // The pitch line is that of the ratio at the moment, which the motion curve's slope shifts a little.
      const auto height = [&](const Touch& touch) {
        const Touch later = pair.meeting(touch.place, touch.pinion_angle + 1e-5, touch).value();
        const double ratio = 1e-5 / std::abs(pair.gear_turn(later) - pair.gear_turn(touch));
        const Section section = section_of(touch.gear.position);
        return std::atan2(section.r, section.z) - std::atan2(ratio * sin(shaft), 1 + ratio * cos(shaft));
      };
      Touch touch = contact.sides[side]->peak;
      for (int step = 0; step < 6; ++step) {
        const Touch later = pair.contact(touch.pinion_angle + 1e-3, touch, Reach::extended).value();
        const double angle = touch.pinion_angle - 1e-3 * height(touch) / (height(later) - height(touch));
        touch = pair.contact(angle, touch, Reach::extended).value();
      }
      const Sliding sliding = contact_patch(pair, touch).value().sliding;
      EXPECT_NEAR(sliding.pinion_ratio, 0, 1e-4);

      EXPECT_NEAR(sliding.gear_ratio, 0, 1e-4);

      EXPECT_NEAR(pair.gear_face().height_of(touch.place), 0, 0.05);
      EXPECT_GT(std::abs(contact.sides[side]->cycle.back().patch->sliding.gear_ratio), 0.05);
    }
  }
}

}  // namespace
}  // namespace cradle
