// The samples are 1 to 3 of ISO/TR 10300-30, as github.com/afuentesaz/AGMAStandards transcribes them.

#include "blanks/rating/rating.h"

#include <gmock/gmock.h>

#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct SampleMember {
  int teeth;
  double diameter, pitch_angle, spiral_angle, addendum, dedendum, profile_shift, thickness_shift, edge_radius;
};

RatedMesh sample_mesh(const ByMember<SampleMember>& members, double offset, double face, double module,
                      double cutter, double limit_angle, double lead, double offset_angle) {
  RatedMesh mesh{.offset = mm(offset),
                 .face_width = mm(face),
                 .module = mm(module),
                 .cutter_radius = mm(cutter),
                 .pressure_angle = degrees(20 + limit_angle),
                 .limit_pressure_angle = degrees(limit_angle),
                 .pitch_plane_offset_angle = degrees(lead),
                 .offset_angle = degrees(offset_angle)};
  for (const Member member : kMembers) {
    const SampleMember& given = members[member];
    mesh.members[member] = {
        given.teeth,        mm(given.diameter),   degrees(given.pitch_angle), degrees(given.spiral_angle),
        mm(given.addendum), mm(given.dedendum),   given.profile_shift,        given.thickness_shift,
        mm(1.25 * module),  mm(given.edge_radius)};
  }
  return mesh;
}

RatedMesh first_sample() {
  return sample_mesh({{14, 54.918, 19.747, 35, 4.837, 2.393, 0.505, 0.036, 0.8},
                      {39, 152.987, 70.253, 35, 1.590, 5.640, -0.505, -0.055, 1.2}},
                     0, 25.4, 3.213, 114.3, 0, 0, 0);
}
constexpr Duty kFirstDuty{.torque = 300, .rpm = 1200};

#define EXPECT_PUBLISHED(found, published) EXPECT_NEAR(found, published, 0.005 * (published))

TEST(IsoSamples, TheSpiralBevelSet) {
  const Rating rating = rate_mesh(first_sample(), kFirstDuty);
  const auto& [pinion, gear] = rating.members;
  EXPECT_PUBLISHED(rating.gears.transverse_ratio, 1.165);
  EXPECT_PUBLISHED(rating.gears.face_ratio, 1.227);
  EXPECT_PUBLISHED(rating.gears.curvature_radius, 12.459);
  EXPECT_PUBLISHED(rating.gears.line_length, 22.442);
  EXPECT_PUBLISHED(rating.mid_zone_factor, 0.916);
  EXPECT_PUBLISHED(rating.load_sharing_factor, 0.935);
  EXPECT_PUBLISHED(rating.elasticity_factor, 191.646);
  EXPECT_EQ(rating.hypoid_factor, 1);
  EXPECT_PUBLISHED(rating.lubricant_factor, 0.992);
  EXPECT_PUBLISHED(rating.speed_factor, 0.974);
  EXPECT_PUBLISHED(rating.roughness_factor, 0.930);
  EXPECT_PUBLISHED(rating.dynamic_factor, 1.020);
  EXPECT_PUBLISHED(rating.transverse_load_factor, 1.161);
  EXPECT_EQ(rating.curvature_factor, 1);
  EXPECT_PUBLISHED(rating.nominal_contact_stress, 1168.5);
  EXPECT_PUBLISHED(rating.contact_stress, 1712.8);
  EXPECT_PUBLISHED(pinion.permissible_contact_stress, 1617.8);
  EXPECT_PUBLISHED(pinion.form_factor, 2.033);
  EXPECT_PUBLISHED(gear.form_factor, 2.480);
  EXPECT_PUBLISHED(pinion.notch_factor, 2.022);
  EXPECT_PUBLISHED(gear.notch_factor, 1.706);
  EXPECT_PUBLISHED(rating.spiral_factor, 1.054);
  EXPECT_PUBLISHED(pinion.nominal_root_stress, 316.5);
  EXPECT_PUBLISHED(gear.nominal_root_stress, 325.9);
  EXPECT_PUBLISHED(pinion.root_stress, 680.1);
  EXPECT_PUBLISHED(gear.root_stress, 700.1);
  EXPECT_PUBLISHED(pinion.permissible_root_stress, 942.0);
  EXPECT_PUBLISHED(gear.permissible_root_stress, 929.8);
  EXPECT_PUBLISHED(gear.pitting_safety, 1617.8 / 1712.8);
  EXPECT_PUBLISHED(gear.bending_safety, 929.8 / 700.1);
  EXPECT_THAT(rating.out_of_scope, testing::IsEmpty());
}

TEST(IsoSamples, TheFaceMilledHypoid) {
  const Rating rating =
      rate_mesh(sample_mesh({{13, 53.384, 21.291, 50, 3.432, 2.508, 0.3, 0.038, 0.8},
                             {42, 141.877, 68.321, 38.610, 1.848, 4.092, -0.3, -0.062, 1.2}},
                            15, 30, 2.640, 63.5, -2.252, 11.390, 10.603),
                {.torque = 250, .rpm = 1200, .pitch_error = mm(0.0235)});
  const auto& [pinion, gear] = rating.members;
  EXPECT_PUBLISHED(rating.gears.transverse_ratio, 1.010);
  EXPECT_PUBLISHED(rating.gears.face_ratio, 2.096);
  EXPECT_PUBLISHED(rating.gears.curvature_radius, 17.926);
  EXPECT_PUBLISHED(rating.gears.line_length, 13.397);
  EXPECT_PUBLISHED(rating.mid_zone_factor, 0.963);
  EXPECT_PUBLISHED(rating.load_sharing_factor, 0.703);
  EXPECT_PUBLISHED(rating.hypoid_factor, 0.952);
  EXPECT_PUBLISHED(rating.lubricant_factor, 0.992);
  EXPECT_PUBLISHED(rating.speed_factor, 0.970);
  EXPECT_PUBLISHED(rating.roughness_factor, 0.939);
  EXPECT_PUBLISHED(rating.bevel_dynamic_factor, 1.016);
  EXPECT_EQ(rating.dynamic_factor, 1);
  EXPECT_EQ(rating.transverse_load_factor, 1);
  EXPECT_PUBLISHED(rating.curvature_factor, 1.060);
  EXPECT_PUBLISHED(pinion.form_factor, 2.047);
  EXPECT_PUBLISHED(gear.form_factor, 2.403);
  EXPECT_PUBLISHED(pinion.notch_factor, 1.903);
  EXPECT_PUBLISHED(gear.notch_factor, 1.690);
  EXPECT_PUBLISHED(rating.spiral_factor, 1.909);
  EXPECT_PUBLISHED(pinion.permissible_root_stress, 936.4);
  EXPECT_PUBLISHED(gear.permissible_root_stress, 929.0);
}

TEST(IsoSamples, TheFaceHobbedHypoid) {
  const Material steel{
      .contact_limit = 1510, .bending_limit = 500, .flank_roughness = mm(0.003), .root_roughness = mm(0.01)};
  const Rating rating =
      rate_mesh(sample_mesh({{9, 51.258, 24.763, 44.991, 5.840, 3.222, 0.45, 0.040, 0.8},
                             {34, 146.700, 63.212, 21.009, 2.215, 6.847, -0.45, -0.060, 1.2}},
                            31.75, 26, 4.028, 76, -4.132, 23.981, 21.647),
                {.torque = 250,
                 .rpm = 4500,
                 .pitch_error = mm(0.025),
                 .oil_viscosity = 100,
                 .material = {steel, steel}});
  const auto& [pinion, gear] = rating.members;
  EXPECT_PUBLISHED(rating.gears.transverse_ratio, 1.176);
  EXPECT_PUBLISHED(rating.gears.face_ratio, 0.860);
  EXPECT_PUBLISHED(rating.gears.curvature_radius, 14.012);
  EXPECT_PUBLISHED(rating.gears.line_length, 21.377);
  EXPECT_PUBLISHED(rating.mid_zone_factor, 0.937);
  EXPECT_PUBLISHED(rating.load_sharing_factor, 0.961);
  EXPECT_PUBLISHED(rating.hypoid_factor, 0.829);
  EXPECT_PUBLISHED(rating.lubricant_factor, 0.966);
  EXPECT_PUBLISHED(rating.speed_factor, 0.998);
  EXPECT_PUBLISHED(rating.roughness_factor, 1.009);
  EXPECT_EQ(rating.dynamic_factor, 1);
  EXPECT_EQ(rating.transverse_load_factor, 1);
  EXPECT_PUBLISHED(rating.curvature_factor, 1.011);
  EXPECT_PUBLISHED(rating.nominal_contact_stress, 1194.5);
  EXPECT_PUBLISHED(rating.contact_stress, 1609.2);
  EXPECT_PUBLISHED(pinion.form_factor, 2.102);
  EXPECT_PUBLISHED(gear.form_factor, 2.586);
  EXPECT_PUBLISHED(pinion.notch_factor, 1.988);
  EXPECT_PUBLISHED(gear.notch_factor, 1.677);
  EXPECT_PUBLISHED(rating.spiral_factor, 1.014);
  EXPECT_PUBLISHED(pinion.nominal_root_stress, 316.7);
  EXPECT_PUBLISHED(gear.nominal_root_stress, 328.8);
  EXPECT_PUBLISHED(pinion.root_stress, 568.9);
  EXPECT_PUBLISHED(gear.root_stress, 590.5);
  EXPECT_PUBLISHED(pinion.permissible_root_stress, 1011.5);
  EXPECT_PUBLISHED(gear.permissible_root_stress, 997.9);
}

TEST(IsoRating, AZerolSetIsTheLimitOfASmallSpiralAngle) {
  const auto at_spiral = [](double angle) {
    RatedMesh mesh = first_sample();
    mesh.members.pinion.spiral_angle = mesh.members.gear.spiral_angle = degrees(angle);
    return rate_mesh(mesh, kFirstDuty);
  };
  const Rating zerol = at_spiral(0);
  EXPECT_NEAR(zerol.contact_stress, at_spiral(1e-4).contact_stress, 0.1);
  EXPECT_NEAR(zerol.members.gear.root_stress, at_spiral(1e-4).members.gear.root_stress, 0.1);
  // At the pinion's lowest point of single contact, one pair carries all.
  EXPECT_NEAR(zerol.load_sharing_factor, 1, 1e-3);
}

TEST(IsoRating, SaysWhatLiesOutsideTheMethod) {
  EXPECT_THAT(worded(rate_mesh(first_sample(), {.torque = 300, .rpm = 30000}).out_of_scope),
              ElementsAre(HasSubstr("resonance")));
  EXPECT_THAT(worded(rate_mesh(first_sample(),
                               {.torque = 300, .rpm = 1200, .material = {.gear = {.contact_limit = 700}}})
                         .out_of_scope),
              ElementsAre(HasSubstr("gear's contact limit")));
  RatedMesh sharp = first_sample();
  sharp.members.pinion.edge_radius = mm(0);
  sharp.members.pinion.profile_shift = 1.1;
  EXPECT_THAT(worded(rate_mesh(sharp, kFirstDuty).out_of_scope),
              ElementsAre(HasSubstr("pinion's fillet is too sharp")));
  RatedMesh stub = first_sample();
  stub.members.pinion.mean_addendum = stub.members.gear.mean_addendum = mm(-1);
  EXPECT_THAT(refusal_of([&] { rate_mesh(stub, kFirstDuty); }), HasSubstr("have no value"));
}

TEST(IsoRating, MoreTorqueNeverGivesMoreSafety) {
  double pitting = HUGE_VAL;
  double bending = HUGE_VAL;
  for (int step = 0; step < 40; ++step) {
    const Rating rating = rate_mesh(first_sample(), {.torque = std::pow(1.25, step), .rpm = 1200});
    EXPECT_LT(rating.members.pinion.pitting_safety,
              std::exchange(pitting, rating.members.pinion.pitting_safety))
        << step;
    EXPECT_LT(rating.members.pinion.bending_safety,
              std::exchange(bending, rating.members.pinion.bending_safety))
        << step;
  }
}

}  // namespace
}  // namespace cradle
