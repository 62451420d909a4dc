#include <gmock/gmock.h>

#include <iostream>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

/// Why a design is not cut: its error, or the checks that it fails. Empty, with the flanks checked, if it is.
std::string why_not_cut(const Design& design, const Machine& machine, std::array<double, 2>& worst) {
  std::optional<Summary> summary;
  std::string refusal = refusal_of([&] { summary = summarize({design}, machine, Cuts::finishing); });
  if (!summary) return refusal;
  if (!summary->verification.passed()) return failures_of(*summary);
  expect_cuts_as_asked(*summary);
  const Summary again = summarize(pinned({design}, *summary), machine, Cuts::finishing);
  EXPECT_EQ(again.pinion.concave.printed, summary->pinion.concave.printed) << "as a stored revision has it";
  for (const Side side : kSides) {
    const MeshProof& proof = summary->verification.mesh[side];
    worst = {std::max(worst[0], in_um(proof.ease_off.residual(proof.target))),
             std::max(worst[1], std::abs(in_mm(proof.pinion_root)))};
  }
  return "";
}

using LimitProof = std::function<void(const Design& design, const std::string& refusal)>;

/// Returns how many were refused.
int sweep_designs(const std::vector<unsigned>& seeds, const std::function<Design(unsigned)>& seeded,
                  const Machine& machine, const LimitProof& expect_true_limit) {
  int refused = 0;
  std::array<double, 2> worst{};
  for (const unsigned seed : seeds) {
    SCOPED_TRACE(seed);
    const Design design = seeded(seed);
    const std::string refusal = why_not_cut(design, machine, worst);
    if (refusal.empty()) continue;
    ++refused;
    std::cout << "Seed " << seed << ": " << refusal << "\n";
    expect_true_limit(design, refusal);
  }
  std::cout << refused << " of " << seeds.size() << " refused. Worst ease-off " << worst[0]
            << " um RMS, worst root " << worst[1] << " mm\n";
  return refused;
}

/// Gives both hands of three kinds of set: Formate hypoid, generated hypoid, and generated bevel.
Design seeded_right_angle_set(unsigned seed) {
  Design design = seeded_axle(seed);
  if (seed % 6 >= 3) design.gear_cut = GearCut::generated;
  if (seed % 12 >= 10) {
    design.offset = mm(0);
    design.pinion_teeth += 6;
    design.pinion_spiral_angle = degrees(35);
  }
  return design;
}

Design seeded_completed(unsigned seed) {
  Design design = seeded_right_angle_set(seed);
  design.pinion_cut = PinionCut::completing;
  design.depth.taper = Taper::duplex;
  return design;
}

/// Zerol sets at 90°, and Zerol and spiral sets with shafts from 10° to 170°, on cones of 60 to 160 mm.
Design seeded_zerol_or_angular(unsigned seed) {
  const Design axle = seeded_axle(seed);
  const bool zerol = seed % 6 < 3;
  const double shaft = (seed % 6 < 2 ? 90 : 10 + seed * 37 % 161) * kDegree;
  const double least_ratio = std::max(0.4, 0.35 - 0.65 * cos(shaft));
  Design design{.gear_teeth = axle.gear_teeth,
                .pinion_hand = axle.pinion_hand,
                .pinion_spiral_angle = degrees(zerol ? 0 : 25 + seed % 11),
                .shaft_angle = radians(shaft),
                .gear_cut = GearCut::generated};
  design.pinion_teeth =
      static_cast<int>(std::ceil(design.gear_teeth * std::lerp(least_ratio, 1.0, seed % 7 / 6.0)));
  const double pitch = std::atan2(sin(shaft), 1.0 * design.pinion_teeth / design.gear_teeth + cos(shaft));
  const double cone = 0.38 * in_mm(axle.gear_pitch_diameter);
  design.gear_pitch_diameter = mm(2 * cone * sin(pitch));
  design.gear_face_width =
      std::min(mm(0.25 * cone), Length(8.0 / design.gear_teeth * design.gear_pitch_diameter));
  design.cutter_diameter = inches(std::round(2 * cone / kInch));
  return design;
}

TEST(OwnPressureAngles, AreCutOnEitherKindOfGear) {
  for (const GearCut cut : {GearCut::formate, GearCut::generated}) {
    Design design = seeded_axle(6);
    design.gear_cut = cut;
    design.drive_pressure_angle = degrees(18);
    design.coast_pressure_angle = degrees(26);
    const Summary summary = summarize({design}, gleason_116(), Cuts::finishing);
    EXPECT_EQ(failures_of(summary), "");
    EXPECT_NEAR(in_degrees(summary.verification.mesh.concave.pressure_angle), 18, 0.1);
    EXPECT_NEAR(in_degrees(summary.verification.mesh.convex.pressure_angle), 26, 0.1);
  }
}

int refused_with_no_tilt(const std::vector<unsigned>& seeds) {
  const auto cut_with_tilt = [](const Design& design, const std::string& refusal) {
    EXPECT_THAT(refusal, HasSubstr("µm RMS from what was asked"));
    std::array<double, 2> worst{};
    EXPECT_EQ(why_not_cut(design, *built_in_machine_named("basic"), worst), "");
  };
  return sweep_designs(seeds, seeded_right_angle_set, no_16_with_modified_roll(), cut_with_tilt);
}

int refused_when_completed(const std::vector<unsigned>& seeds) {
  const auto cut_flank_by_flank = [](Design design, const std::string& refusal) {
    EXPECT_THAT(refusal, HasSubstr("µm RMS from what was asked"));
    EXPECT_EQ(design.gear_cut, GearCut::generated);
    EXPECT_GT(design.offset, 0.09 * design.gear_pitch_diameter);
    design.pinion_cut = PinionCut::fixed_setting;
    std::array<double, 2> worst{};
    EXPECT_EQ(why_not_cut(design, *built_in_machine_named("basic"), worst), "");
  };
  return sweep_designs(seeds, seeded_completed, no_116_with_motions(), cut_flank_by_flank);
}

int refused_of_zerol_and_angular(const std::vector<unsigned>& seeds) {
  return sweep_designs(seeds, seeded_zerol_or_angular, gleason_116(),
                       [](const Design&, const std::string&) {});
}

TEST(SeededMethods, NoTiltWithModifiedRoll) { EXPECT_EQ(refused_with_no_tilt(seeds_from(0, 12)), 0); }

// Seed 3 is a hypoid with a generated gear that cannot be completed.
TEST(SeededMethods, Completing) { EXPECT_LE(refused_when_completed({0, 1, 3, 4, 9, 10, 11}), 1); }

TEST(SeededMethods, ZerolAndAngular) { EXPECT_EQ(refused_of_zerol_and_angular(seeds_from(0, 18)), 0); }

TEST(SeededMethods, DISABLED_AHundredWithNoTilt) {
  expect_manual_figure("methods", "designs with no tilt that fail, of 100",
                       refused_with_no_tilt(seeds_from(0, 100)), "0");
}

TEST(SeededMethods, DISABLED_AHundredCompleted) {
  expect_manual_figure("methods", "completed designs that fail, of 100",
                       refused_when_completed(seeds_from(0, 100)), "16");
}

TEST(SeededMethods, DISABLED_AHundredZerolAndAngular) {
  expect_manual_figure("methods", "Zerol and angular sets that fail, of 100",
                       refused_of_zerol_and_angular(seeds_from(0, 100)), "0");
}

}  // namespace
}  // namespace cradle
