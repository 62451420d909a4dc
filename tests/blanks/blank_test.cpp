#include "blanks/blank.h"

#include <gmock/gmock.h>

#include "blanks/tooth_face.h"
#include "blanks/tooth_widths.h"
#include "core/vector.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

/// Compares a blank with a published table, pinion then gear. NAN stands where none was printed.
struct Published {
  Blank blank;
  double length_within;
  double angle_within;
  double unit = 1;

  void lengths(Length MemberBlank::*value, double pinion, double gear) const {
    compare(in_mm(blank.pinion.*value) / unit, pinion, length_within);
    compare(in_mm(blank.gear.*value) / unit, gear, length_within);
  }
  void angles(Angle MemberBlank::*value, double pinion, double gear) const {
    compare(in_degrees(blank.pinion.*value), pinion, angle_within);
    compare(in_degrees(blank.gear.*value), gear, angle_within);
  }
  static void compare(double ours, double printed, double within) {
    if (std::isnan(printed)) return;
    EXPECT_NEAR(ours, printed, within);
  }
};

Design ten_by_forty_one() {
  return {.pinion_teeth = 10,
          .gear_teeth = 41,
          .offset = inches(1.5),
          .gear_pitch_diameter = inches(8.25),
          .gear_face_width = inches(1.25),
          .pinion_spiral_angle = 50.0_deg,
          .cutter_diameter = inches(9),
          .pressure_angle = 21.25_deg,
          .pitch_point = PitchPoint::classic,
          .depth = {.gear_addendum_angle = degrees(70.0 / 60),
                    .gear_dedendum_angle = 5.7_deg,
                    .gear_addendum = inches(0.064),
                    .gear_dedendum = inches(0.358),
                    .clearance = inches(0.047)}};
}

TEST(Blank, IsoHypoidSample) {
  const Published iso{solve_blank({.pinion_teeth = 13,
                                   .gear_teeth = 42,
                                   .offset = 15.0_mm,
                                   .gear_pitch_diameter = 170.0_mm,
                                   .gear_face_width = 30.0_mm,
                                   .pinion_spiral_angle = 50.0_deg,
                                   .cutter_diameter = 127.0_mm,
                                   .pressure_angle = 20.0_deg,
                                   .pitch_point = PitchPoint::classic,
                                   .depth = {2, 0.35, 0.125, 0.1, Taper::standard, 1.0_deg, 4.0_deg}}),
                      0.01, 0.005};
  iso.angles(&MemberBlank::pitch_angle, 21.288, 68.324);
  iso.angles(&MemberBlank::face_angle, 25.232, 69.323);
  iso.angles(&MemberBlank::root_angle, 20.303, 64.324);
  iso.angles(&MemberBlank::spiral_angle, 49.998, 38.609);
  iso.lengths(&MemberBlank::mean_cone_distance, 73.519, 76.337);
  iso.lengths(&MemberBlank::outer_cone_distance, 89.608, 91.468);
  iso.lengths(&MemberBlank::face_width, 31.910, 30);
  iso.lengths(&MemberBlank::addendum, 4.541, 2.112);
  iso.lengths(&MemberBlank::dedendum, 2.784, 5.150);
  iso.lengths(&MemberBlank::outside_diameter, 73.528, 171.560);
  iso.lengths(&MemberBlank::crown_to_crossing_point, 83.070, 30.247);
  iso.lengths(&MemberBlank::pitch_apex, -1.225, 1.576);
  EXPECT_NEAR(in_mm(iso.blank.mean_normal_module), 2.640, 0.001);
  EXPECT_NEAR(in_degrees(iso.blank.limit_pressure_angle), -2.253, 0.005);
}

TEST(Blank, IsoSpiralBevelSample) {
  const Published iso{
      solve_blank({.pinion_teeth = 14,
                   .gear_teeth = 39,
                   .gear_pitch_diameter = 176.893_mm,
                   .gear_face_width = 25.4_mm,
                   .pinion_spiral_angle = 35.0_deg,
                   .cutter_diameter = 228.6_mm,
                   .pressure_angle = 20.0_deg,
                   .backlash = 0.127_mm,
                   .depth = {2, 0.24737, 0.125, 0.0915, Taper::standard, 2.1342_deg, 6.4934_deg}}),
      0.005, 0.005};
  iso.angles(&MemberBlank::pitch_angle, 19.747, 70.253);
  iso.angles(&MemberBlank::face_angle, 26.240, 72.387);
  iso.angles(&MemberBlank::root_angle, 17.613, 63.760);
  iso.angles(&MemberBlank::spiral_angle, 35, 35);
  iso.lengths(&MemberBlank::mean_cone_distance, 81.273, 81.273);
  iso.lengths(&MemberBlank::outer_cone_distance, 93.973, 93.973);
  iso.lengths(&MemberBlank::face_width, 25.4, 25.4);
  iso.lengths(&MemberBlank::addendum, 6.281, 2.064);
  iso.lengths(&MemberBlank::dedendum, 2.867, 7.085);
  iso.lengths(&MemberBlank::outside_diameter, 75.324, 178.288);
  iso.lengths(&MemberBlank::crown_to_crossing_point, 86.324, 29.808);
  iso.lengths(&MemberBlank::pitch_apex, 0, 0);
  iso.lengths(&MemberBlank::face_apex, -9.931, -1.508);
  iso.lengths(&MemberBlank::root_apex, 2.094, 3.999);
  iso.lengths(&MemberBlank::thickness, 6.465, 3.511);
  EXPECT_NEAR(in_mm(iso.blank.mean_normal_module), 3.213, 0.001);
}

TEST(Blank, PublishedAxle) {
  const Published axle{solve_blank(axle_design()), 0.07, 0.03};
  axle.angles(&MemberBlank::pitch_angle, 12.55, 77.22);
  axle.angles(&MemberBlank::face_angle, NAN, 77.85);
  axle.angles(&MemberBlank::root_angle, 11.93, 73.55);
  axle.angles(&MemberBlank::spiral_angle, 45.05, 33.82);
  axle.lengths(&MemberBlank::mean_cone_distance, 128.32, 130.75);
  axle.lengths(&MemberBlank::outer_cone_distance, 150.69, 151.26);
  axle.lengths(&MemberBlank::addendum, 9.00, 1.59);
  axle.lengths(&MemberBlank::dedendum, 3.17, 10.45);
}

TEST(Blank, PublishedInchSheet) {
  const Published sheet{solve_blank(ten_by_forty_one()), 0.005, 1.0 / 60, kInch};
  sheet.angles(&MemberBlank::pitch_angle, NAN, 74 + 49.0 / 60);
  sheet.angles(&MemberBlank::face_angle, 19 + 17.0 / 60, 75 + 59.0 / 60);
  sheet.angles(&MemberBlank::root_angle, 12 + 52.0 / 60, 69 + 7.0 / 60);
  sheet.lengths(&MemberBlank::outer_cone_distance, NAN, 4.274);
  sheet.lengths(&MemberBlank::addendum, NAN, 0.064);
  sheet.lengths(&MemberBlank::outside_diameter, 3.386, 8.283);
  sheet.lengths(&MemberBlank::crown_to_crossing_point, 3.907, 1.293);
  sheet.lengths(&MemberBlank::root_apex, 1.56, -0.16);

  Design mid_face = ten_by_forty_one();
  mid_face.pitch_point = PitchPoint::mid_face;
  EXPECT_NEAR(in_degrees(solve_blank(mid_face).gear.pitch_angle), 74 + 49.0 / 60 + 48.0 / 3600, 1.0 / 3600);
}

TEST(Blank, PublishedHighRatioWithGivenPitchAngle) {
  const Published set{
      solve_blank({.pinion_teeth = 6,
                   .gear_teeth = 60,
                   .offset = 25.0_mm,
                   .gear_pitch_diameter = 120.0_mm,
                   .gear_face_width = 16.5_mm,
                   .pinion_spiral_angle = 58.76_deg,
                   .cutter_diameter = 95.25_mm,
                   .pressure_angle = 20.0_deg,
                   .gear_pitch_angle = 83.3_deg,
                   .depth = {.gear_addendum_angle = 0.4_deg, .gear_dedendum_angle = 3.45_deg}}),
      0.01, 0.04};
  set.angles(&MemberBlank::pitch_angle, 5.90, 83.30);
  set.angles(&MemberBlank::face_angle, 8.95, 83.70);
  set.angles(&MemberBlank::root_angle, 5.52, 79.85);
  set.lengths(&MemberBlank::outer_cone_distance, NAN, 60.41);
}

TEST(Blank, EightyDegreeShafts) {
  const Published set{solve_blank({.pinion_teeth = 11,
                                   .gear_teeth = 43,
                                   .offset = 30.0_mm,
                                   .gear_pitch_diameter = 220.0_mm,
                                   .gear_face_width = 33.0_mm,
                                   .pinion_spiral_angle = 48.0_deg,
                                   .cutter_diameter = 228.6_mm,
                                   .shaft_angle = 80.0_deg}),
                      0.001, 0.00001};
  set.angles(&MemberBlank::pitch_angle, 15.12555, 63.88388);
  set.angles(&MemberBlank::spiral_angle, 48, 31.73899);
  set.lengths(&MemberBlank::pitch_apex, 16.140, -0.653);
}

/// The least distance from a gear cone to points of a pinion cone, searched round the pinion at mid-face.
/// Tangent cones touch at one point only, so the search covers the face too.
double least_gap(const Blank& blank, Angle pinion_angle, Length pinion_apex, Angle gear_angle,
                 Length gear_apex) {
  const Angle shaft = blank.design.shaft_angle;
  const Vec3 axis(sin(shaft), 0, cos(shaft));
  const Vec3 apex = Vec3(0, in_mm(blank.design.offset), 0) - in_mm(pinion_apex) * axis;
  const auto gap_round = [&](double along) {
    double low = -1.2;
    double high = 1.2;
    const auto gap = [&](double turn) {
      const Vec3 out = cos(turn) * axis.cross(Vec3::UnitY()) + sin(turn) * Vec3::UnitY();
      const Vec3 point = apex + along * (axis + tan(pinion_angle) * out);
      return point.head<2>().norm() * cos(gear_angle) - (point.z() + in_mm(gear_apex)) * sin(gear_angle);
    };
    while (high - low > 1e-6) {
      const double third = (high - low) / 3;
      gap(low + third) < gap(high - third) ? high -= third : low += third;
    }
    return gap(low);
  };
  const double middle = ToothFace(blank, Member::pinion).pitch_point().z + in_mm(pinion_apex);
  double least = HUGE_VAL;
  for (int step = -20; step <= 20; ++step) least = std::min(least, gap_round(middle + 0.2 * step));
  return least;
}

TEST(Blank, ConesTouchInSpace) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Design design = seeded_axle(seed);
    design.shaft_angle = degrees(std::array{90, 90, 90, 90, 60, 72, 84, 96}[seed]);
    const Blank blank = solve_blank(design);
    const MemberBlank& pinion = blank.pinion;
    const MemberBlank& gear = blank.gear;
    EXPECT_NEAR(least_gap(blank, pinion.pitch_angle, pinion.pitch_apex, gear.pitch_angle, gear.pitch_apex), 0,
                1e-8);
    EXPECT_NEAR(least_gap(blank, pinion.face_angle, pinion.face_apex, gear.root_angle, gear.root_apex),
                in_mm(blank.clearance), 1e-5);
    EXPECT_NEAR(least_gap(blank, pinion.root_angle, pinion.root_apex, gear.face_angle, gear.face_apex),
                in_mm(blank.clearance), 1e-5);
  }
}

TEST(Blank, SmallOffsetsPassIntoTheBevel) {
  Design design = seeded_axle(3);
  design.offset = mm(0);
  const Blank bevel = solve_blank(design);
  for (const double offset : {1e-6, 1e-3, 0.1}) {
    design.offset = mm(offset);
    const Blank hypoid = solve_blank(design);
    EXPECT_NEAR(in_degrees(hypoid.gear.pitch_angle), in_degrees(bevel.gear.pitch_angle), offset);
    EXPECT_NEAR(in_mm(hypoid.pinion.outside_diameter), in_mm(bevel.pinion.outside_diameter), 2 * offset);
  }
}

TEST(Blank, TapersKeepTheirMeaning) {
  Design design = seeded_axle(1);
  design.offset = mm(0);
  design.depth.taper = Taper::standard;
  EXPECT_NEAR(in_mm(solve_blank(design).gear.root_apex), 0, 1e-9);
  design.depth.taper = Taper::uniform;
  EXPECT_NEAR(in_mm(solve_blank(design).gear.dedendum - solve_blank(design).gear.mean_dedendum), 0, 1e-9);
  // A duplex taper is the one that leaves the pinion's slot parallel, to first order.
  const auto slot_taper = [&](Taper taper) {
    design.depth.taper = taper;
    const ToothWidths widths = estimate_widths(solve_blank(design), Member::pinion);
    return std::abs(in_mm(widths.slot_width[2] - widths.slot_width[0]));
  };
  EXPECT_LT(slot_taper(Taper::duplex), 0.1 * slot_taper(Taper::uniform));
}

TEST(Blank, ItsOwnHeelDepthsGiveItBack) {
  Design design = seeded_axle(5);
  const Blank first = solve_blank(design);
  design.depth = {.gear_addendum = first.gear.addendum, .gear_dedendum = first.gear.dedendum};
  EXPECT_NEAR(in_mm(solve_blank(design).pinion.root_apex), in_mm(first.pinion.root_apex), 1e-8);
}

TEST(Blank, ImpossibleDesignsNameTheCause) {
  const auto refusal_with = [](const std::function<void(Design&)>& change) {
    Design design = axle_design();
    change(design);
    return refusal_of([&] { solve_blank(design); });
  };
  EXPECT_THAT(refusal_with([](Design& d) { d.cutter_diameter = mm(9); }), HasSubstr("Check the unit"));
  EXPECT_THAT(refusal_with([](Design& d) { d.offset = mm(-25); }), HasSubstr("no sign"));
  EXPECT_THAT(refusal_with([](Design& d) { d.offset = mm(115); }), HasSubstr("smaller offset"));
  EXPECT_THAT(refusal_with([](Design& d) { d.gear_teeth = 7; }), HasSubstr("more teeth"));
  EXPECT_THAT(refusal_with([](Design& d) { d.shaft_angle = degrees(115); }), HasSubstr("internal gear"));
  EXPECT_THAT(refusal_with([](Design& d) { d.gear_point_width = mm(9); }), HasSubstr("leaves no tooth"));
  EXPECT_THAT(refusal_with([](Design& d) { d.depth.addendum_factor = 0.2; }), HasSubstr("also factors"));
}

}  // namespace
}  // namespace cradle
