#include <fmt/core.h>
#include <gmock/gmock.h>

#include "flanks/solids/solid.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "scans/random.h"
#include "settings/calculating/summarize.h"
#include "tests/settings/as_asked.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/meshes.h"
#include "tests/support/program.h"
#include "tests/support/typed_job.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// A job with the required keys alone: a ratio from 1 to 10, a module from 1 to 12, either hand, with or
/// without offset, and the customary face, spiral angle and cutter.
std::string job_of_required_keys(unsigned seed) {
  Random random(seed);
  const auto between = [&](double least, double most) { return std::lerp(least, most, random.share()); };
  const double ratio = seed % 11 == 0 ? 1 : std::pow(10, random.share());
  const bool has_offset = seed % 4 >= 2;
  const double fewest = std::max(has_offset ? 6.0 : 8.0, 17 - (has_offset ? 2.9 : 2.2) * (ratio - 1));
  const double pinion = std::round(between(fewest, fewest + std::max(3.0, 14 / ratio)));
  const double gear = std::round(pinion * ratio);
  const double diameter = std::max(22.0, std::pow(12, random.share()) * gear);
  const double cone = diameter / 2 / sin(std::atan2(gear, pinion));
  const double face = std::min(between(0.24, 0.31) * cone, 10 * diameter / gear);
  const double offset = has_offset ? between(0.04, ratio > 2.5 ? 0.2 : 0.12) * diameter : 0;
  const double spiral =
      has_offset ? std::min(52.0, 25 + 5 * std::sqrt(ratio) + 90 * offset / diameter) : between(25, 40);
  const double wanted = between(0.9, 1.15) * (2 * cone - face) / kInch;
  constexpr std::array kSizes{1.1, 1.5, 2.0,  2.75, 3.5,  4.5,  5.0, 6.0,
                              7.5, 9.0, 10.5, 12.0, 14.0, 16.0, 18.0};
  const double cutter =
      std::ranges::min(kSizes, {}, [&](double size) { return std::abs(std::log(size / wanted)); });
  return fmt::format(
      "name = 'Seed {}'\n[design]\npinion_teeth = {}\ngear_teeth = {}\npinion_hand = '{}'\noffset = {:.2f}\n"
      "gear_pitch_diameter = {:.2f}\ngear_face_width = {:.2f}\npinion_spiral_angle = {:.1f}\ncutter_diameter "
      "= '{} in'\n",
      seed, pinion, gear, seed % 2 == 0 ? "left" : "right", offset, diameter, face, spiral, cutter);
}

/// At how many of 12 positions in a pitch an edge of one solid pierces a triangle of the other. The solids
/// are those that `cradle solid --member both` writes, and the rolling check uses none of this.
int positions_that_overlap(const Summary& summary) {
  const GearSet& set = summary.set;
  const Assembly assembly(set.blank);
  const ByMember<Solid> solids{make_solid(set.pinion, {.graded = true}),
                               make_solid(set.gear, {.graded = true})};
  int overlapping = 0;
  for (int position = 0; position < 12; ++position) {
    ByMember<Solid> pair = solids;
    for (const Member member : kMembers) {
      place_in_mesh(pair[member].vertices, member, assembly,
                    summary.verification.contact.backlash.value().pinion_phase,
                    radians(position * set.pinion.pitch() / 12));
      // The search for pierced triangles suits a module of 5 mm.
      for (Vec3& vertex : pair[member].vertices) vertex *= 5 / in_mm(set.blank.mean_normal_module);
    }
    overlapping +=
        piercing_edges(pair.pinion, pair.gear) + piercing_edges(pair.gear, pair.pinion) > 0 ? 1 : 0;
  }
  return overlapping;
}

/// Returns the No. 116's refusals.
std::vector<std::string> expect_verified_or_out_of_reach(const std::vector<unsigned>& seeds) {
  std::vector<std::string> refusals;
  for (const unsigned seed : seeds) {
    const std::string text = job_of_required_keys(seed);
    SCOPED_TRACE(text);
    const Request request = read_job(text, "seeded.toml").request;
    std::optional<Summary> summary;
    const std::string refusal = refusal_of([&] { summary = summarize(request, gleason_116()); });
    if (!summary) {
      refusals.push_back(refusal);
      EXPECT_GT(in_mm(request.design.gear_pitch_diameter), 457) << "the No. 116 is said to take that";
      // The limit is the true cause if the set verifies on a machine that differs only in that reach.
      Machine larger = gleason_116();
      if (refusal.find("needs a radial of") != std::string::npos) larger.link_span = mm(600);
      if (refusal.find("of cutter tilt") != std::string::npos) larger.wedge_angle = degrees(25);
      EXPECT_EQ(refusal_of([&] { summary = summarize(request, larger); }), "no error");
      fmt::print("Seed {}: {}\n", seed, refusal);
      if (!summary) continue;
    }
    EXPECT_EQ(failures_of(*summary), "");
    EXPECT_EQ(positions_that_overlap(*summary), 0);
    // Commands that need no roughing cuts must make the same choices.
    EXPECT_EQ(summarize(request, summary->machines, Cuts::finishing).pinion.convex.printed,
              summary->pinion.convex.printed);
  }
  return refusals;
}

// These have both hands, a miter, a very small set, and sets with and without offset.
TEST(RequiredKeys, SeededSetsVerifyAndTheirSolidsDoNotOverlap) {
  EXPECT_THAT(expect_verified_or_out_of_reach({0, 1, 2, 3, 10}), testing::IsEmpty());
}

TEST(RequiredKeys, ASetThatIsTooLargeVerifiesWithLongerLinks) {
  EXPECT_THAT(expect_verified_or_out_of_reach({5}),
              testing::ElementsAre(testing::HasSubstr("needs a radial of")));
}

TEST(RequiredKeys, DISABLED_ThreeHundred) {
  std::vector<std::string> refusals = expect_verified_or_out_of_reach(seeds_from(0, 30));
  EXPECT_LE(refusals.size(), 2U);
  for (const std::string& refusal : expect_verified_or_out_of_reach(seeds_from(30, 270)))
    refusals.push_back(refusal);
  const auto has_another_cause = [](const std::string& refusal) {
    return refusal.find("needs a radial of") == std::string::npos;
  };
  expect_manual_figure("methods", "sets of the required keys that are refused, of 300", refusals.size(),
                       "10");
  expect_manual_figure("methods", "of those, refused for anything but the radial",
                       std::ranges::count_if(refusals, has_another_cause), "0");
}

TEST(RequiredKeys, TheSolidsOfASetThatFailsItsRollingDoOverlap) {
  for (const char* name : {"fillet-strike", "bottoms"}) {
    const Job job = read_job_file(source_path(fmt::format("tests/data/verdicts/{}.toml", name)));
    EXPECT_GT(positions_that_overlap(summarize(job.request, gleason_116())), 0) << name;
  }
}

TEST(Defaults, SuitTheSet) {
  const auto design_of = [](int pinion_teeth, double offset, const std::string& more = "") {
    const std::string text = fmt::format(
        "name = 'Set'\n[design]\npinion_teeth = {}\ngear_teeth = 40\npinion_hand = 'left'\noffset = {}\n"
        "gear_pitch_diameter = 200\ngear_face_width = 28\npinion_spiral_angle = 40\ncutter_diameter = '9 "
        "in'\n{}",
        pinion_teeth, offset, more);
    return read_job(text, "set.toml").request.design;
  };
  EXPECT_EQ(design_of(10, 25).pressure_angle, degrees(22.5));
  EXPECT_EQ(design_of(10, 0).pressure_angle, degrees(20));
  EXPECT_EQ(design_of(10, 25).gear_cut, GearCut::formate);
  EXPECT_EQ(design_of(25, 0).gear_cut, GearCut::generated);
  EXPECT_EQ(design_of(25, 0, "[gear.settings]\nhorizontal = 30\nvertical = 90\n").gear_cut, GearCut::formate);
  EXPECT_EQ(thickness_factor(design_of(40, 0)), 0);
  EXPECT_THAT(thickness_factor(design_of(20, 0)), testing::AllOf(testing::Gt(0), testing::Lt(0.1)));
  EXPECT_EQ(thickness_factor(design_of(13, 0)), 0.1);
  const std::string depths = "[depth]\ngear_addendum = 2.5\ngear_dedendum = 7\nclearance = 0.9\n";
  EXPECT_EQ(design_of(13, 0, depths).depth.taper, Taper::standard);
  EXPECT_EQ(design_of(13, 25, depths).depth.taper, Taper::tilted_root);
}

TEST(Defaults, AJobThatHoldsItsSettingsKeepsItsFlanks) {
  // The earlier defaults, typed, give the settings. The job then drops those lines and keeps the settings.
  for (const GearCut method : {GearCut::formate, GearCut::generated}) {
    for (const Taper taper : {Taper::tilted_root, Taper::standard}) {
      SCOPED_TRACE(fmt::format("{}, {}", name_of(method), name_of(taper)));
      Request request = read_job_file(source_path("tests/data/verdicts/drawing-depths.toml")).request;
      request.design.pressure_angle = degrees(22.5);
      request.design.gear_cut = method;
      request.design.depth.taper = taper;
      request.design.depth.thickness_factor = 0.1;
      request.design.left_out = {};
      const Summary before = summarize(request, gleason_116());
      const Job held =
          without_keys(typed_job(pinned(request, before)),
                       {"design.pressure_angle", "design.gear_cut", "depth.taper", "depth.thickness_factor"});
      const Summary after = summarize(held, gleason_116());
      EXPECT_EQ(failures_of(after), "");
      EXPECT_EQ(pinned(held, after).request.design.depth.taper, taper);
      for (const Member member : kMembers) {
        EXPECT_NEAR(in_mm(after.set[member].thickness()), in_mm(before.set[member].thickness()), 1e-6);
        for (const Side side : kSides)
          EXPECT_LT((after.set[member].flanks[side].middle().position -
                     before.set[member].flanks[side].middle().position)
                        .norm(),
                    1e-6);
      }
    }
  }
}

}  // namespace
}  // namespace cradle
