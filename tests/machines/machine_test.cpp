#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "machines/change_gears.h"
#include "machines/cradle_frame.h"
#include "machines/dials.h"
#include "tests/support/gear_sets.h"

namespace cradle {
namespace {

using enum Setting;

double any_angle() { return *rc::gen::resize(100, rc::gen::inRange(1, 21600)) * kMinute; }

cradle::Setup any_dials() {
  return cradle::Setup()
      .set(eccentric_angle, any_angle())
      .set(cradle_angle, any_angle())
      .set(tilt_angle, any_angle())
      .set(swivel_angle, any_angle());
}

Eigen::AngleAxisd clockwise(double angle) { return {-angle, Vec3::UnitZ()}; }

TEST(Dials, AgreeWithTheLinksAndWedgeComposedAsRotations) {
  EXPECT_TRUE(rc::check([] {
    const cradle::Setup dials = any_dials();
    // The first link leaves the machine centre, and at zero eccentric the second folds back along it.
    const Vec3 link(111.125, 0, 0);
    const auto cradle = clockwise(dials.value(cradle_angle));
    const auto eccentric = cradle * clockwise(dials.value(eccentric_angle));
    const Vec3 centre = eccentric * link - cradle * link;
    // The swivel carries the wedge, and the spindle turns about the wedge's axis.
    const Vec3 wedge_axis(sin(15 * kDegree), 0, cos(15 * kDegree));
    const Vec3 axis = eccentric * clockwise(dials.value(swivel_angle)) *
                      Eigen::AngleAxisd(-dials.value(tilt_angle), wedge_axis) * Vec3::UnitZ();

    const CradleFrame frame(Dials(gleason_116(), Hand::left).basic(dials));
    RC_ASSERT((frame.cutter_centre + centre).norm() < 1e-9);
    RC_ASSERT((frame.cutter_axis - axis).norm() < 1e-9);
  }));
}

TEST(Dials, EveryFormPutsTheCutterInTheSamePlace) {
  EXPECT_TRUE(rc::check([] {
    Machine machine = gleason_116();
    machine.scales[Hand::right] = {{swivel_angle, {radians(any_angle()), -1}},
                                   {eccentric_angle, {radians(any_angle()), 1}}};
    const Dials dials(machine, Hand::right);
    const BasicSettings settings = dials.basic(any_dials());
    const cradle::Setup forms = dials.every_form(settings);
    RC_PRE(forms.has(swivel_angle));
    for (const auto& place : {std::vector{eccentric_angle, cradle_angle, tilt_angle, swivel_angle},
                              std::vector{radial, basic_cradle_angle, basic_tilt, basic_swivel},
                              std::vector{horizontal, vertical, basic_tilt, swivel_angle}}) {
      cradle::Setup setup;
      for (const Setting setting : place) setup.set(setting, forms.value(setting));
      const CradleFrame again(dials.basic(setup));
      RC_ASSERT((again.cutter_centre - CradleFrame(settings).cutter_centre).norm() < 1e-5);
      RC_ASSERT((again.cutter_axis - CradleFrame(settings).cutter_axis).norm() < 1e-7);
    }
  }));
}

TEST(Dials, TheSecondWedgeSolutionIsTheSameCutterByTheOtherDials) {
  Machine machine = gleason_116();
  machine.second_wedge_solution = {Hand::left};
  const cradle::Setup first = axle_pinion_setup(Side::concave);
  const BasicSettings settings = Dials(gleason_116(), Hand::left).basic(first);
  const cradle::Setup second = Dials(machine, Hand::left).every_form(settings);
  const double lag = std::atan(cos(15 * kDegree) * tan(first.value(tilt_angle) / 2));
  EXPECT_NEAR(second.value(tilt_angle), 2 * kPi - first.value(tilt_angle), 1e-9);
  EXPECT_NEAR(second.value(swivel_angle),
              wrap_positive(kPi / 2 - first.value(eccentric_angle) / 2 - in_radians(settings.swivel) + lag),
              1e-9);
  EXPECT_NEAR(Dials(machine, Hand::right).every_form(settings).value(tilt_angle), first.value(tilt_angle),
              1e-9);
}

TEST(Dials, ASlideAndADirectTiltReadTheBasicSettings) {
  Machine machine = *built_in_machine_named("No. 16");
  machine.mechanism.tilt = Mechanism::Tilt::direct;
  const BasicSettings settings{
      .radial = mm(104), .cradle_angle = degrees(-67), .tilt = degrees(5), .swivel = degrees(40)};
  const cradle::Setup forms = Dials(machine, Hand::right).every_form(settings);
  EXPECT_FALSE(forms.has(eccentric_angle));
  EXPECT_NEAR(in_degrees(forms.angle(cradle_angle)), 67, 1e-9);
  EXPECT_NEAR(in_degrees(forms.angle(tilt_angle)), 5, 1e-9);
  EXPECT_NEAR(in_degrees(forms.angle(swivel_angle)), 40, 1e-9);
}

TEST(Dials, ThePublishedPinionAsBasicSettings) {
  const cradle::Setup forms = Dials(gleason_116(), Hand::left).every_form(axle_pinion_setup(Side::concave));
  EXPECT_NEAR(forms.value(radial), 111.712, 0.0005);
  EXPECT_NEAR(in_degrees(forms.angle(basic_cradle_angle)), 66.092, 0.0005);
  EXPECT_NEAR(in_degrees(forms.angle(basic_tilt)), 13.808, 0.0005);
  EXPECT_NEAR(in_degrees(forms.angle(basic_swivel)), 316.592, 0.0005);
}

TEST(Dials, NoTiltReadsZeroAndOutOfReachReadsNothing) {
  const Dials dials(gleason_116(), Hand::left);
  const cradle::Setup flat = dials.every_form(BasicSettings{.radial = 111.125_mm, .swivel = 40.0_deg});
  EXPECT_NEAR(in_degrees(flat.angle(eccentric_angle)), 60, 1e-12);
  EXPECT_EQ(flat.value(tilt_angle), 0);
  EXPECT_EQ(flat.value(swivel_angle), 0);
  EXPECT_FALSE(dials.every_form(BasicSettings{.radial = 223.0_mm}).has(eccentric_angle));
  EXPECT_FALSE(dials.every_form(BasicSettings{.tilt = 30.1_deg}).has(tilt_angle));
}

TEST(Settings, TheTableIsInOrderAndPrintsAsASheetDoes) {
  for (const SettingInfo& info : all_settings()) EXPECT_EQ(info_of(info.setting).key, info.key);
  EXPECT_EQ(print_setting(machine_root_angle, -3 * kDegree, Units::mm), "357°00'");
  EXPECT_EQ(print_setting(blank_offset, -12.7, Units::inch), "UP 0.500");
}

TEST(ChangeGears, MatchATrialOfEveryFour) {
  EXPECT_TRUE(rc::check([] {
    Machine machine;
    machine.change_gears =
        *rc::gen::container<std::vector<int>>(8, rc::gen::resize(100, rc::gen::inRange(30, 60)));
    machine.least_pair_teeth = 75;
    const double ratio = *rc::gen::resize(100, rc::gen::inRange(4000, 20000)) / 1e4;
    double least = HUGE_VAL;
    for (unsigned code = 0; code < 4096; ++code) {
      const std::set<unsigned> picks{code & 7, code >> 3 & 7, code >> 6 & 7, code >> 9};
      const auto& box = machine.change_gears;
      const ChangeGears gears{box[code & 7], box[code >> 3 & 7], box[code >> 6 & 7], box[code >> 9]};
      if (picks.size() < 4 || gears[0] + gears[1] < 75 || gears[2] + gears[3] < 75) continue;
      least = std::min(least, std::abs(ratio_of(gears) - ratio));
    }
    const auto found = nearest_gears(machine, ratio);
    RC_ASSERT((found ? std::abs(ratio_of(*found) - ratio) : HUGE_VAL) == least);
  }));
}

TEST(ChangeGears, ASetsOwnRatioGivesItBack) {
  const ChangeGears gears = ratio_gears(gleason_116(), 5.2441, 8);
  EXPECT_NEAR(ratio_of(gears), 5.2441 * 8 / 50, 2e-6);
  EXPECT_EQ(ratio_gears(gleason_116(), ratio_of_roll_with(gleason_116(), gears, 8), 8), gears);
}

}  // namespace
}  // namespace cradle
