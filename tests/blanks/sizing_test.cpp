#include "blanks/sizing/sizing.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

Vehicle off_road_vehicle() {
  return {.gross_weight = 20050,
          .engine_torque = 172,
          .first_gear_ratio = 3.115,
          .final_drive_ratio = 4.55,
          .tire_radius = mm(375),
          .ground_clearance = mm(220),
          .allowable_contact_stress = 2800,
          .allowable_bending_stress = 850,
          .least_gear_diameter = mm(190)};
}

Vehicle seeded_vehicle(unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&](double least, double most) {
    return std::lerp(least, most, static_cast<double>(random()) / 0x1p32);
  };
  return {.gross_weight = between(12e3, 90e3),
          .engine_torque = between(120, 700),
          .first_gear_ratio = between(3, 6),
          .final_drive_ratio = between(3, 6.5),
          .tire_radius = mm(between(400, 520)),
          .ground_clearance = mm(between(120, 190)),
          .allowable_contact_stress = between(1700, 3000),
          .allowable_bending_stress = between(330, 850)};
}

/// An independent grid search with the default factors. For each tooth pair, diameter and face width on a
/// fine grid, the least pinion that the bounds allow follows directly.
double least_volume_by_search(const Vehicle& vehicle) {
  const double ratio = vehicle.final_drive_ratio;
  const double gear_torque = std::min(vehicle.engine_torque * vehicle.first_gear_ratio * ratio * 0.9,
                                      0.85 * vehicle.gross_weight / 2 * in_mm(vehicle.tire_radius) / 1000);
  const double pinion_torque = gear_torque / (ratio * 0.9);
  const double largest = 2 * (in_mm(vehicle.tire_radius) - 25 - in_mm(vehicle.ground_clearance));
  const double smallest = 14 * std::cbrt(gear_torque);
  double least = HUGE_VAL;
  for (int z1 = 7; z1 <= 12; ++z1) {
    for (int z2 = 45 - z1; z2 < 100; ++z2) {
      if (std::abs(z2 - ratio * z1) > 1) continue;
      for (int step = 0; smallest + 0.1 * step <= largest; ++step) {
        const double d = smallest + 0.1 * step;
        if (kPi / 4 * (0.155 * d - 1) * d * d > least) break;
        for (int face_step = -10; face_step <= 10; ++face_step) {
          const double f = 0.155 * d + 0.1 * face_step;
          const double bending = 2200 / (0.27 * f * std::pow(25.4, 0.25) * vehicle.allowable_bending_stress);
          if (bending * gear_torque / (z2 * std::pow(d / z2, 1.75)) > 1) continue;
          const double d1 = std::max(
              {1.3 * d / ratio,
               232.6 / vehicle.allowable_contact_stress * std::sqrt(2200 * pinion_torque / (0.17 * f)),
               z1 * std::pow(bending * pinion_torque / (1.1 * z1), 1 / 1.75)});
          if (d1 <= 1.5 * d / ratio) least = std::min(least, kPi / 4 * f * (1.1 * d1 * d1 + d * d));
        }
      }
    }
  }
  return least;
}

std::vector<std::string_view> binding_names(const CheckedSize& checked) {
  std::vector<std::string_view> names;
  for (const SizeBound& bound : checked.bounds) {
    if (bound.binds()) names.push_back(bound.name);
  }
  return names;
}

TEST(Sizing, ReachesThePublishedOptimum) {
  const Sizing sizing = size_axle(off_road_vehicle());
  const AxleSize& size = sizing.best.size;
  EXPECT_NEAR(sizing.best.volume, 879072, 1);
  EXPECT_NEAR(in_mm(size.gear_pitch_diameter), 190, 1e-6);
  EXPECT_NEAR(in_mm(size.gear_face_width), 28.45, 1e-6);
  EXPECT_NEAR(in_mm(size.pinion_diameter()), 54.286, 1e-3);
  EXPECT_EQ(std::pair(size.pinion_teeth, size.gear_teeth), std::pair(11, 50));
  EXPECT_EQ(sizing.next_best.at(0).size.gear_teeth, 41);
  EXPECT_NEAR(in_mm(sizing.best.blank_pinion_diameter.value()), 54.286, 0.01);
  EXPECT_THAT(binding_names(sizing.best),
              testing::IsSupersetOf({"least_enlargement", "least_face_width", "least_gear_diameter"}));
}

TEST(Sizing, ChecksTheHandbookDesign) {
  const CheckedSize handbook =
      check_size(off_road_vehicle(), {9, 41, mm(223), mm(8), mm(32), mm(40), degrees(50)});
  EXPECT_NEAR(handbook.volume, 1393143, 1);
  EXPECT_FALSE(handbook.holds());
}

TEST(Sizing, ByTheRatingAGridFindsNothingSmaller) {
  Vehicle vehicle = off_road_vehicle();
  vehicle.is_rated_by_iso = true;
  const CheckedSize best = size_axle(vehicle).best;
  ASSERT_TRUE(best.holds());
  double least = HUGE_VAL;
  for (const auto& [pinion, gear] : {std::pair{7, 38}, {8, 37}, {9, 40}, {9, 41}, {10, 45}}) {
    for (int diameter = 190; diameter < 240; ++diameter) {
      for (int choice = 0; choice < 27; ++choice) {
        const std::array<int, 3> step{choice % 3, choice / 3 % 3, choice / 9};
        AxleSize size{pinion,
                      gear,
                      mm(diameter),
                      mm(1),
                      mm(0.155 * diameter + step[0] - 1),
                      mm((0.12 + 0.04 * step[1]) * diameter)};
        size.pinion_spiral_angle = degrees(35 + 2.5 * step[2]) + size.spiral_lead();
        size.pinion_module = check_size(vehicle, size).blank_pinion_diameter.value_or(mm(1)) / (1.0 * pinion);
        if (const CheckedSize checked = check_size(vehicle, size); checked.holds())
          least = std::min(least, checked.volume);
      }
    }
  }
  EXPECT_GE(least, best.volume);
  EXPECT_LT(least, 1.02 * best.volume);
}

TEST(Sizing, ASearchFindsNothingSmallerOnSeededVehicles) {
  int stress_binds = 0;
  int geometry_binds = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Vehicle vehicle = seeded_vehicle(seed);
    const double searched = least_volume_by_search(vehicle);
    if (!std::isfinite(searched)) {
      EXPECT_THAT(refusal_of([&] { size_axle(vehicle); }), HasSubstr("Nothing fits"));
      continue;
    }
    const Sizing sizing = size_axle(vehicle);
    EXPECT_LE(sizing.best.volume, searched * (1 + 2e-6));
    EXPECT_GT(sizing.best.volume, searched * 0.997);
    EXPECT_TRUE(sizing.best.holds());
    EXPECT_TRUE(sizing.rounded.value().holds());
    EXPECT_LT(sizing.rounded->volume, 1.04 * sizing.best.volume);
    const bool stressed =
        std::ranges::any_of(binding_names(sizing.best), [](auto name) { return name.ends_with("stress"); });
    ++(stressed ? stress_binds : geometry_binds);
  }
  EXPECT_GE(stress_binds + geometry_binds, 20);
  EXPECT_GE(stress_binds, 5);
  EXPECT_GE(geometry_binds, 3);
}

TEST(Sizing, NamesTheBoundsThatConflictAndNoOthers) {
  Vehicle low = off_road_vehicle();
  low.ground_clearance = mm(257);
  EXPECT_THAT(refusal_of([&] { size_axle(low); }),
              AllOf(HasSubstr("at most 186.00 mm (ground_clearance)"),
                    HasSubstr("at least 190.00 mm (least_gear_diameter)"), Not(HasSubstr("stress")),
                    Not(HasSubstr("torque"))));
  Vehicle soft = off_road_vehicle();
  soft.allowable_contact_stress = 900;
  EXPECT_THAT(
      refusal_of([&] { size_axle(soft); }),
      AllOf(HasSubstr("(contact_stress)"), HasSubstr("(ground_clearance)"), Not(HasSubstr("bending"))));
  Vehicle fast = off_road_vehicle();
  fast.final_drive_ratio = 2;
  EXPECT_THAT(refusal_of([&] { size_axle(fast); }), HasSubstr("least_tooth_sum"));
}

TEST(Sizing, FindsTheOneSizeThatBoundsWithNoRoomLeave) {
  Vehicle tight = off_road_vehicle();
  tight.ground_clearance = mm(255);
  tight.face_width_tolerance = mm(0);
  EXPECT_NEAR(in_mm(size_axle(tight).best.size.gear_face_width), 0.155 * 190, 1e-6);
}

}  // namespace
}  // namespace cradle
