#include "flanks/contact/contact.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "core/fitting/least_squares.h"
#include "flanks/contact/tester.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

double in_urad(Angle angle) { return 1e6 * in_radians(angle); }

/// The pinion that the Formate gear itself would generate, standing on the cradle's axis.
GearSet conjugate_axle_set() {
  GearSet set = axle_set();
  const Assembly assembly(set.blank);
  BySide<Cut> cuts;
  for (const Side side : kSides) {
    const Flank& gear = set.gear.flanks[opposite(side)];
    const auto on_cradle = [&](const Vec3& direction) {
      const Vec3 in_mesh =
          turned(gear.frame().work_from_machine(direction), gear.turn() + assembly.mesh_angle);
      return Vec3(in_mesh.x(), -in_mesh.y(), -in_mesh.z());
    };
    const double depth = 13;
    const Blade& blade = gear.cut().blade;
    const Vec3 centre = on_cradle(gear.frame().cutter_centre - depth * gear.frame().cutter_axis -
                                  gear.frame().crossing_point);
    cuts[side] = {{side, blade.point_radius + mm(outward(blade.cuts) * depth * tan(blade.blade_angle)),
                   blade.blade_angle, mm(0.5)},
                  {.blank_offset = set.blank.design.offset,
                   .sliding_base = mm(-centre.z()),
                   .ratio_of_roll = assembly.ratio}};
    place_cutter(cuts[side].settings, centre, -on_cradle(gear.frame().cutter_axis));
  }
  set.pinion = cut_apart(set.blank, Member::pinion, cuts, set.pinion.thickness());
  return set;
}

std::vector<Touch> touches_of(const SideContact& contact) {
  std::vector<Touch> touches;
  touches.reserve(contact.cycle.size());
  for (const PathPoint& point : contact.cycle) touches.push_back(point.touch);
  return touches;
}

TEST(Contact, GivesTheReferenceMotionErrorsAndEdgeContact) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    const SetContact contact = analyse_contact(axle_set(hand));
    const SideContact& drive = contact.sides.concave.value();
    const SideContact& coast = contact.sides.convex.value();
    EXPECT_NEAR(in_urad(drive.motion_error), 16.9, 0.2);
    EXPECT_NEAR(in_urad(coast.motion_error), 30.1, 0.2);
    EXPECT_THAT(drive.edges, ElementsAre(Edge::pinion_tip));
    EXPECT_GT(drive.motion_error_with_edges, 1.5 * drive.motion_error);
    EXPECT_NEAR(in_degrees(drive.cycle.back().pinion_angle - drive.cycle.front().pinion_angle), 45, 1e-9);
    EXPECT_NEAR(in_mm(contact.backlash.value().normal), 0.2, 0.01);
  }
}

TEST(Contact, PointsAndNormalsCoincideClearOfTheEdges) {
  const GearSet set = axle_set();
  const Mounting mounting{.errors = {mm(0.1), degrees(0.05), mm(-0.08), mm(0.06)}};
  const SetContact contact = analyse_contact(set, mounting);
  for (const Side side : kSides) {
    const FlankPair pair(set, side, mounting);
    int tangent = 0;
    for (const Touch& touch : touches_of(contact.sides[side].value())) {
      const auto from_pinion = [&](const Vec3& vector) {
        return pair.assembly().mesh_from_pinion(turned(vector, pair.pinion_turn(touch.pinion_angle)));
      };
      const double turn = pair.gear_turn(touch);
      EXPECT_LT((pair.assembly().pinion_origin + from_pinion(touch.pinion.position) -
                 turned(touch.gear.position, turn))
                    .norm(),
                1e-6);
      if (touch.edge) continue;
      EXPECT_LT((from_pinion(touch.pinion.normal) + turned(touch.gear.normal, turn)).norm(), 1e-6);
      ++tangent;
    }
    EXPECT_GT(tangent, 12);
  }
}

TEST(Contact, ThePathRunsFromTheGearsTipToThePinionsThroughThePeak) {
  const SetContact contact = analyse_contact(axle_set());
  for (const Side side : kSides) {
    const std::vector<PathPoint>& path = contact.sides[side]->path;
    EXPECT_NEAR(path.front().touch.place.v, 0.96, 0.04);
    EXPECT_NEAR(path.back().touch.pinion_place.v, 0.96, 0.04);
    EXPECT_EQ(std::ranges::count(path, degrees(0), &PathPoint::pinion_angle), 1);
    for (const PathPoint& point : path) EXPECT_LE(in_urad(point.gear_error), 1e-3);
  }
}

TEST(Contact, AnExactlyConjugatePairHasNoMotionError) {
  const SetContact contact = analyse_contact(conjugate_axle_set());
  for (const Side side : kSides) {
    const SideContact& mesh = contact.sides[side].value();
    EXPECT_LT(in_urad(mesh.motion_error), 0.001);
    EXPECT_LT(in_urad(mesh.motion_error_with_edges), 0.001);
    EXPECT_GT(mesh.pattern.length, 0.99);
  }
}

TEST(Contact, AgreesWithTheEaseOffOnPathAndMotionError) {
  // By the ease-off alone, the contact at a turn of the gear is the least gap along that turn's line of
  // contact.
  const GearSet set = axle_set();
  const Assembly assembly(set.blank);
  const Mounting mounting;
  const SetContact contact = analyse_contact(set);
  for (const Side side : kSides) {
    const FlankPair pair(set, side, mounting);
    const auto mate_of = [&](FacePlace place) {
      return assembly.conjugate(set.gear.flanks[opposite(side)].at(set.gear.face.at(place)).value()).value();
    };
    const auto least_gap = [&](double gear_turn) {
      std::pair<double, FacePlace> least{HUGE_VAL, {}};
      for (int column = -40; column <= 40; ++column) {
        FacePlace place{0.005 * column, 0};
        for (int step = 0; step < 5; ++step) {
          const double turn = mate_of(place).gear_turn;
          place.v += (gear_turn - turn) * 1e-4 / (mate_of({place.u, place.v + 1e-4}).gear_turn - turn);
        }
        const ConjugatePoint mate = mate_of(place);
        const double lag = set.pinion.facing(side) *
                           (mate.angle - set.pinion.flanks[side].at(mate.section).value().angle) /
                           assembly.ratio;
        if (lag < least.first) least = {lag, place};
      }
      return least;
    };
    const SideContact& mesh = contact.sides[side].value();
    for (const Touch& touch : touches_of(mesh)) {
      if (touch.edge) continue;
      const FacePlace place = least_gap(pair.gear_turn(touch)).second;
      EXPECT_NEAR(place.u, touch.place.u, 0.01);
      EXPECT_NEAR(place.v, touch.place.v, 0.02);
    }
    const double peak = pair.gear_turn(mesh.peak);
    double early = peak - set.gear.pitch() * 0.6;
    double late = peak - set.gear.pitch() * 0.4;
    for (int step = 0; step < 10; ++step) {
      const double turn = (early + late) / 2;
      (least_gap(turn).first > least_gap(turn + set.gear.pitch()).first ? early : late) = turn;
    }
    EXPECT_NEAR((least_gap(early).first - least_gap(peak).first) / in_radians(mesh.motion_error), 1, 0.03);
  }
}

TEST(Contact, ThePatternIsWhereTheGapComesUnderTheCompound) {
  const GearSet set = axle_set();
  const Mounting mounting;
  const FlankPair pair(set, Side::convex, mounting);
  const SideContact coast = analyse_contact(set).sides.convex.value();
  ASSERT_EQ(coast.pattern.outlines.size(), 1);
  int checked = 0;
  for (const FacePlace& place : coast.pattern.outlines.front()) {
    if (place.v > 0.8 || place.v < -0.2) continue;
    double least = HUGE_VAL;
    for (int step = 0; step <= 200; ++step) {
      const double angle = std::lerp(coast.cycle.front().touch.pinion_angle,
                                     coast.cycle.back().touch.pinion_angle, step / 200.0);
      const Touch carrying = pair.contact(angle, coast.peak, Reach::real).value();
      for (const double pitches : {-1, 0, 1}) {
        const auto touch = pair.meeting(place, angle + pitches * pair.pinion_pitch(), carrying);
        if (touch) least = std::min(least, (touch->lag - carrying.lag) * std::abs(touch->gear.lever()));
      }
    }
    EXPECT_NEAR(least / kMicron, 6.35, 0.25);
    ++checked;
  }
  EXPECT_GT(checked, 15);
}

TEST(Contact, AssemblyErrorsMoveThePatternAsFittersKnow) {
  // Withdrawing the pinion lifts the pattern toward the gear's tip; withdrawing the gear adds backlash.
  const GearSet set = axle_set();
  const SetContact true_set = analyse_contact(set);
  const SetContact pinion_out = analyse_contact(set, {.errors = {.pinion_axial = mm(0.15)}});
  for (const Side side : kSides)
    EXPECT_GT(pinion_out.sides[side]->pattern.centre.v, true_set.sides[side]->pattern.centre.v + 0.05);
  const SetContact gear_out = analyse_contact(set, {.errors = {.gear_axial = mm(0.1)}});
  EXPECT_NEAR(in_mm(gear_out.backlash->normal - true_set.backlash->normal),
              0.1 * 2 * sin(degrees(22.5)) * sin(set.blank.gear.pitch_angle), 0.01);
}

TEST(Contact, KnowsWhenItLeavesTheToothBindsOrIsLost) {
  const GearSet set = axle_set();
  EXPECT_EQ(analyse_contact(set, {.errors = {.pinion_axial = mm(1)}}).sides.concave->peak.edge,
            Edge::gear_tip);
  EXPECT_LT(analyse_contact(set, {.errors = {.gear_axial = mm(-0.5)}}).backlash->normal, mm(0));
  const SetContact apart = analyse_contact(set, {.errors = {.gear_axial = mm(20)}});
  EXPECT_FALSE(apart.sides.concave || apart.sides.convex || apart.backlash);
  EXPECT_THAT(refusal_of([&] { analyse_contact(set, {.errors = {.offset = mm(50)}}); }),
              HasSubstr("offset error is 50.00 mm"));
}

TEST(Contact, MeasuredDeviationsGiveTheContactOfTheMisSetPart) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    BySide<Cut> cuts{set[member].flanks.concave.cut(), set[member].flanks.convex.cut()};
    for (const Side side : kSides) cuts[side].settings.radial += mm(0.06);
    GearSet misset = set;
    (member == Member::pinion ? misset.pinion : misset.gear) =
        cut_apart(set.blank, member, cuts, set[member].thickness() + mm(0.03));
    Mounting measured;
    for (const Side side : kSides) {
      std::vector<MeasuredExcess> grid;
      for (const Section& section : set[member].face.grid()) {
        const FlankPoint nominal = set[member].flanks[side].at(section).value();
        grid.push_back(
            {section, (misset[member].flanks[side].at(section)->angle - nominal.angle) * nominal.lever()});
      }
      (member == Member::pinion ? measured.pinion : measured.gear)[side] =
          FlankDeviation(set[member], side, grid);
    }
    const SetContact nominal = analyse_contact(set);
    const SetContact real = analyse_contact(misset);
    const SetContact modelled = analyse_contact(set, measured);
    EXPECT_NEAR(in_um(modelled.backlash->normal), in_um(real.backlash->normal), 0.3);
    for (const Side side : kSides) {
      EXPECT_GT(std::abs(real.sides[side]->pattern.centre.u - nominal.sides[side]->pattern.centre.u), 0.05);
      EXPECT_NEAR(modelled.sides[side]->pattern.centre.u, real.sides[side]->pattern.centre.u, 0.005);
      EXPECT_NEAR(modelled.sides[side]->motion_error_with_edges / real.sides[side]->motion_error_with_edges,
                  1, 0.03);
    }
  }
  std::vector<MeasuredExcess> two_rows;
  for (const Section& section : set.gear.face.grid({.columns = 15, .rows = 2}))
    two_rows.push_back({section, 0});
  EXPECT_THAT(refusal_of([&] { (void)FlankDeviation(set.gear, Side::convex, two_rows); }),
              HasSubstr("do not cover enough"));
}

TEST(Sliding, AgreesWithTheContactsTravelOverEachFlank) {
  const GearSet set = axle_set();
  const Mounting mounting;
  const SetContact contact = analyse_contact(set);
  for (const Side side : kSides) {
    const FlankPair pair(set, side, mounting);
    for (const PathPoint& point : contact.sides[side]->cycle) {
      if (point.touch.edge) continue;
      const Touch& touch = point.touch;
      const Touch before = pair.contact(touch.pinion_angle - 2e-3, touch, Reach::extended).value();
      const Touch after = pair.contact(touch.pinion_angle + 2e-3, touch, Reach::extended).value();
      const auto& [ellipse, sliding] = point.patch.value();
      const FacePlace aside{touch.place.u + ellipse.short_axis.u / 100,
                            touch.place.v + ellipse.short_axis.v / 100};
      const double turn = pair.gear_turn(touch);
      const Vec3 across = turned(pair.passing(aside)->gear.position - touch.gear.position, turn).normalized();
      const Vec3 over_gear = turned(after.gear.position - before.gear.position, turn) / 4e-3;
      const Vec3 over_pinion = pair.assembly().mesh_from_pinion(
          turned(after.pinion.position - before.pinion.position, pair.pinion_turn(touch.pinion_angle)) /
          4e-3);
      const double lead = (over_pinion - over_gear).dot(across);
      EXPECT_NEAR(sliding.pinion_ratio, lead / over_pinion.dot(across), 1e-3);
      EXPECT_NEAR(sliding.gear_ratio, -lead / over_gear.dot(across), 1e-3);
      EXPECT_NEAR(sliding.speed, (over_pinion - over_gear).norm(), 1e-2);
    }
  }
}

TEST(Sliding, OneErrorOffsetsAnotherAsPredicted) {
  const GearSet set = axle_set();
  const Mounting mounting;
  const std::vector<Touch> cycle = touches_of(analyse_contact(set).sides.convex.value());
  const Sensitivity offset = sliding_sensitivities(set, Side::convex, mounting, cycle).at(0);
  const FlankPair pair(set, Side::convex, mounting);
  const auto rms_change = [&](const AssemblyErrors& errors) {
    const FlankPair moved = pair.with_errors(errors);
    std::vector<double> changes;
    for (const Touch& touch : cycle) {
      const Sliding from = contact_patch(pair, touch)->sliding;
      const Sliding to =
          contact_patch(moved, moved.contact(touch.pinion_angle, touch, Reach::real).value())->sliding;
      changes.push_back(std::hypot(to.pinion_ratio - from.pinion_ratio, to.gear_ratio - from.gear_ratio));
    }
    return root_mean_square(changes);
  };
  const double alone = rms_change({.offset = mm(0.005)});
  EXPECT_NEAR(alone / 0.005 / std::hypot(offset.pinion_rms, offset.gear_rms), 1, 0.03);
  const Sensitivity::Offset by_pinion = offset.offset_by[2];
  EXPECT_LT(by_pinion.left, 0.5);
  EXPECT_NEAR(rms_change({.offset = mm(0.005), .pinion_axial = mm(0.005 * by_pinion.change)}) / alone,
              by_pinion.left, 0.03);
}

TEST(VhCheck, ItsMovesCarryThePatternToToeAndHeelAndHoldTheBacklash) {
  const GearSet set = axle_set(Hand::right);
  for (const Side side : kSides) {
    const VhCheck check = vh_check(set, side);
    for (const auto& [moves, u] : {std::pair{check.toe, -0.5}, {check.middle, 0.0}, {check.heel, 0.5}}) {
      const SetContact moved = analyse_contact(set, {.errors = moves.value().added_to({})});
      EXPECT_NEAR(moved.sides[side]->peak.place.u, u, 0.005);
      EXPECT_NEAR(moved.sides[side]->peak.place.v, 0, 0.01);
      EXPECT_NEAR(in_mm(moved.backlash->normal), 0.194, 0.02);
      EXPECT_NEAR(in_um(backlash_holding_move(set, moves->vertical, moves->horizontal).value()),
                  in_um(moves->gear_axial), 0.1);
    }
  }
}

}  // namespace
}  // namespace cradle
