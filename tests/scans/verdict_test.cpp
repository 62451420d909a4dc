#include "scans/measurement/verdict.h"

#include <gmock/gmock.h>

#include "flanks/solids/solid.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

std::vector<std::string> failed_checks(const Comparison& comparison) {
  std::vector<std::string> names;
  for (const PartCheck& check : comparison.checks) {
    if (check.failed()) names.emplace_back(check.info().key);
  }
  EXPECT_EQ(names.empty(), comparison.passed());
  return names;
}

/// `part` gives the comparison of a part that is out by this share of the limit.
void expect_limit_between(const std::string& name, const std::function<Comparison(double)>& part) {
  SCOPED_TRACE(name);
  const Comparison inside = part(0.95);
  EXPECT_THAT(failed_checks(inside), IsEmpty());
  EXPECT_EQ(check_of(inside, name).passed, true);
  EXPECT_THAT(failed_checks(part(1.05)), ElementsAre(name));
}

Comparison compare_reshaped(const GearSet& set, const std::function<double(FacePlace, int)>& excess) {
  return compare_points(with_noise(reshaped_points(set.pinion, excess), 1, 0.002), set, Member::pinion,
                        options_for(set.pinion));
}

/// The solid with each vertex moved as its surface and its place ask.
std::vector<Vec3> deformed_points(const CutMember& member, const std::function<Vec3(Vec3, Surface)>& deform) {
  Solid solid =
      make_solid(member, {.spacing = mm(member.member == Member::gear ? 0.8 : 0.5), .with_triangles = false});
  for (std::size_t i = 0; i < solid.vertices.size(); ++i)
    solid.vertices[i] = deform(solid.vertices[i], solid.surface_of(i));
  return with_noise(solid.vertices);
}

Vec3 outward_of(const Vec3& point) { return Vec3(point.x(), point.y(), 0).normalized(); }

/// The normal of a cone of this angle, which points out of the metal.
Vec3 cone_normal(const Vec3& point, Angle angle) {
  return cos(angle) * outward_of(point) - sin(angle) * Vec3::UnitZ();
}

CutMember gear_cut_with(const GearSet& set, const std::function<void(Cut&)>& change) {
  BySide<Cut> cuts{set.gear.flanks.concave.cut(), set.gear.flanks.convex.cut()};
  for (const Side side : kSides) change(cuts[side]);
  return cut_together(set.blank, Member::gear, cuts);
}

TEST(PartChecks, AreFoundByTheirStoredKeysAndTheirDefects) {
  for (const PartCheckInfo& check : all_part_checks()) {
    EXPECT_EQ(part_check_with_key(check.key), check.kind);
    EXPECT_EQ(info_of(check.kind).key, check.key);
    if (check.defect) {
      EXPECT_EQ(check_failed_by(*check.defect), check.kind);
    }
  }
  EXPECT_FALSE(part_check_with_key("Single pitch"));
}

TEST(Verdict, AThickPinionWithPitchErrorAndRunoutFails) {
  const GearSet set = axle_set();
  const Comparison found = compare_simulated(
      set, set.pinion, {.thickness_error = mm(0.3), .cumulative_pitch = mm(0.15), .runout = mm(0.2)});
  EXPECT_THAT(verdict_line(found),
              AllOf(testing::StartsWith("FAIL: "),
                    HasSubstr("thickness, thickest tooth, single pitch, cumulative pitch, runout.")));
}

TEST(Verdict, SpecksThatFallTogetherByChanceAreNoDent) {
  const GearSet& set = kind_named("generated hypoid").set;
  for (unsigned seed = 12; seed <= 48; seed += 12)
    EXPECT_THAT(
        worded(compare_simulated(set, set.gear, {.seed = seed, .holes = 30, .strays = 0.05}).failures),
        IsEmpty());
}

TEST(Verdict, GoodPartsOfEveryKindPassAmongHolesAndStrays) {
  unsigned seed = 0;
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Member member : kMembers) {
      SCOPED_TRACE(name + " " + std::string(name_of(member)));
      ++seed;
      const Comparison found = compare_simulated(
          summary.set, summary.set[member],
          {.seed = seed, .holes = 30, .strays = seed % 3 == 0 ? 0.05 : 0.01, .fixture = true});
      EXPECT_EQ(verdict_line(found), "PASS. Every check was measured, and is within its limit.");
      EXPECT_THAT(worded(found.warnings), IsEmpty());
      const Depths& depths = found.depths;
      for (const auto& line : {depths.root, depths.fillets.concave, depths.fillets.convex, depths.face_cone})
        EXPECT_NEAR(in_um(line.value_or(AlongFace{mm(1), mm(1)}).worst()), 0, 8);
    }
  }
}

TEST(Verdict, TheDefaultsAreGradeNineAndFollowTheBacklash) {
  Blank blank = axle_set().blank;
  blank.gear.mean_radius = mm(100);
  blank.mean_normal_module = mm(4);
  blank.backlash = mm(0.2);
  const PartLimits limits = limits_of({}, blank, Member::gear);
  EXPECT_NEAR(in_um(limits.single_pitch.most), 38.47, 0.01);  // 6.8 at grade 4, times 2 to the 2.5
  EXPECT_NEAR(in_um(limits.cumulative_pitch.most), 142.55, 0.01);
  EXPECT_NEAR(in_um(limits.runout.most), 114.04, 0.01);
  EXPECT_NEAR(in_um(limits.thickness.least), -100, 1e-9);
  EXPECT_NEAR(in_um(limits.thickness.most), 50, 1e-9);
  EXPECT_TRUE(limits.runout.is_default);

  const PartLimits given = limits_of({.form = mm(0.01), .grade = 4, .runout = mm(0.3)}, blank, Member::gear);
  EXPECT_NEAR(in_um(given.single_pitch.most), 6.8, 1e-9);
  EXPECT_NEAR(in_um(given.runout.most), 300, 1e-9);
  EXPECT_NEAR(in_um(given.tooth_form.most), 20, 1e-9);
  EXPECT_FALSE(given.single_pitch.is_default);
  EXPECT_FALSE(warning_about_form_tolerance(given, blank, Units::mm));
  EXPECT_THAT(
      warning_about_form_tolerance(limits_of({.form = inches(0.02)}, blank, Member::gear), blank, Units::inch)
          .worded(),
      AllOf(HasSubstr("±0.02000 in"), HasSubstr("backlash of 0.008 in")));
}

TEST(Verdict, EachCheckOfTheFlanksTurnsAtItsLimit) {
  const GearSet set = axle_set();
  const PartLimits limits = limits_of({}, set.blank, Member::pinion);
  expect_limit_between("form", [&](double share) {
    return compare_reshaped(set, [&](FacePlace at, int) { return share * 0.02 * at.u / 0.8; });
  });
  // A tooth's edges pass the limit that they share with its nodes before those do.
  const auto bowed = [&](double at_nodes) {
    return failed_checks(compare_reshaped(
        set, [&](FacePlace at, int tooth) { return tooth == 4 ? at_nodes * square(at.u / 0.8) : 0; }));
  };
  EXPECT_THAT(bowed(-0.95 * 0.04), ElementsAre("missing_metal"));
  EXPECT_THAT(bowed(-1.05 * 0.04), ElementsAre("tooth_form", "missing_metal"));
  EXPECT_THAT(bowed(0.95 * 0.04 * square(0.8)), IsEmpty());
  EXPECT_THAT(bowed(1.1 * 0.04 * square(0.8)), ElementsAre("raised_metal"));
  for (const double limit : {0.05, -0.1}) {
    expect_limit_between("thickness", [&](double share) {
      return compare_simulated(set, set.pinion, {.thickness_error = mm(share * limit)});
    });
  }
  // Each tooth is turned whole, by this arc at the centre's radius.
  const auto indexed = [&](const std::function<double(int)>& arc, const Tolerances& tolerances) {
    std::vector<BySide<double>> turns;
    for (int tooth = 0; tooth < 8; ++tooth) {
      const double turn = arc(tooth) / set.pinion.face.at({0, 0}).r;
      turns.push_back({turn, turn});
    }
    CompareOptions options = options_for(set.pinion);
    options.tolerances = tolerances;
    return compare_points(
        with_noise(make_solid(set.pinion, {.spacing = mm(0.4), .flank_turns = turns, .with_triangles = false})
                       .vertices),
        set, Member::pinion, options);
  };
  expect_limit_between("single_pitch", [&](double share) {
    Comparison found =
        indexed([&](int tooth) { return tooth == 2 ? share * in_mm(limits.single_pitch.most) : 0; }, {});
    EXPECT_EQ(std::ranges::count(found.tooth_faults, std::vector<std::string>{"pitch"}), share > 1 ? 2 : 0);
    return found;
  });
  expect_limit_between("cumulative_pitch", [&](double share) {
    return indexed(
        [&](int tooth) { return share * in_mm(limits.cumulative_pitch.most) * std::abs(tooth - 4) / 4; },
        {.runout = mm(1)});
  });
  // Top lands and teeth that swash along the axis move a ball square to the pitch cone.
  const double runout = in_mm(limits_of({}, set.blank, Member::gear).runout.most);
  expect_limit_between("runout", [&](double share) {
    const auto swash = [&](Vec3 point, Surface surface) -> Vec3 {
      const double lift = surface == Surface::turned ? 0 : share * runout / 2 * outward_of(point).x();
      return point + lift * cone_normal(point, set.gear.blank.pitch_angle);
    };
    return compare_points(deformed_points(set.gear, swash), set, Member::gear, options_for(set.gear));
  });
}

TEST(Verdict, WhatWasNotMeasuredIsNamedAndStillFailsIfItIsOut) {
  const GearSet set = axle_set();
  const Comparison third = compare_simulated(set, set.gear, {.sector = 0.34});
  EXPECT_THAT(verdict_line(third),
              AllOf(HasSubstr("PASS on what was measured. Not measured: form of each tooth, raised metal,"),
                    HasSubstr("single pitch, cumulative pitch, runout.")));
  EXPECT_FALSE(check_of(third, "runout").passed.has_value());
  EXPECT_THAT(failed_checks(compare_simulated(set, set.gear, {.cumulative_pitch = mm(0.12), .sector = 0.34})),
              Contains("single_pitch"));

  // With no journal, the axis is the teeth's own, and their runout cannot be seen.
  const Comparison no_journal = compare_simulated(set, set.pinion, {.runout = mm(0.3), .hide_back = true});
  EXPECT_THAT(no_journal.not_measured(), ElementsAre("cumulative pitch", "runout"));
  CompareOptions options;
  options.mode = AlignMode::best_fit;
  EXPECT_THAT(compare_points(simulate_scan(set.pinion, {}).mesh.vertices, set, Member::pinion, options)
                  .not_measured(),
              ElementsAre("thickness", "thickest tooth", "cumulative pitch", "runout"));
}

TEST(Verdict, ABrokenToothAndANickFail) {
  const GearSet set = axle_set();
  const ToothFace& face = set.gear.face;
  const FlankMap map(set.gear);
  for (const double at_v : {-1.0, 0.3}) {
    const auto broken_off = [&](Vec3 point, Surface surface) -> Vec3 {
      ToothPlace place = map.place_of(point);
      const auto [tooth, across] = map.across_tooth({place.u, -0.7F, place.angle});
      if (surface >= Surface::end || tooth != 11 || across > 1.1 || place.v < at_v) return point;
      const Section level = face.at({place.u, at_v});
      return level.r * outward_of(point) + level.z * Vec3::UnitZ();
    };
    const Comparison found =
        compare_points(deformed_points(set.gear, broken_off), set, Member::gear, options_for(set.gear));
    EXPECT_THAT(failed_checks(found), Contains("broken_teeth"));
    EXPECT_EQ(found.broken_teeth.size(), 1U);
  }
  // The nick is half a millimetre high, and lies astride four nodes.
  const Comparison nicked = compare_reshaped(set, [](FacePlace at, int tooth) {
    return tooth == 5 && std::abs(at.u - 0.3) < 0.09 && std::abs(at.v - 0.2) < 0.2 ? 0.5 : 0;
  });
  EXPECT_THAT(failed_checks(nicked), ElementsAre("raised_metal"));
}

TEST(Depths, AGearCutShallowOrWithALargerEdgeRadius) {
  const GearSet set = axle_set();
  const Comparison shallow =
      compare_simulated(set, gear_cut_with(set, [](Cut& cut) { cut.settings.sliding_base += mm(0.45); }), {});
  EXPECT_NEAR(in_um(shallow.depths.root.value_or(AlongFace{}).middle()), 450, 8);
  EXPECT_NEAR(in_um(shallow.depths.whole_depth_error.value_or(AlongFace{}).heel), -450, 10);
  EXPECT_NEAR(in_mm(shallow.depths.design_whole_depth), 1.59 + 10.45, 0.15);
  EXPECT_THAT(worded(shallow.warnings), Contains(HasSubstr("too shallow")));

  // Between its ends, an arc that touches both sides of a corner stands off by up to
  // (1 / sin(half the corner) - 1) for each unit of its radius.
  const Comparison blunt =
      compare_simulated(set, gear_cut_with(set, [](Cut& cut) { cut.blade.edge_radius += mm(0.3); }), {});
  const double most = 300 * (1 / sin(degrees((90 + 25) / 2.0)) - 1);
  const double fillet = in_um(blunt.depths.fillets.concave.value_or(AlongFace{}).middle());
  EXPECT_THAT(fillet, AllOf(testing::Gt(0.5 * most), testing::Lt(most)));
  EXPECT_NEAR(in_um(blunt.depths.root.value_or(AlongFace{}).middle()), 0, 20);
  EXPECT_TRUE(blunt.passed());
}

TEST(Depths, AreJudgedWhereTheJobGivesALimit) {
  const GearSet set = axle_set();
  const LengthRange limit{mm(-0.2), mm(0.1)};
  const auto compare = [&](const Tolerances& tolerances, double top, double bottom) {
    const auto deform = [&](Vec3 point, Surface surface) -> Vec3 {
      if (surface == Surface::top_land) return point + top * cone_normal(point, set.gear.blank.face_angle);
      const bool low = surface == Surface::root_land || surface == Surface::fillet;
      return low ? Vec3(point + bottom * cone_normal(point, set.gear.blank.root_angle)) : point;
    };
    CompareOptions options = options_for(set.gear);
    options.tolerances = tolerances;
    return compare_points(deformed_points(set.gear, deform), set, Member::gear, options);
  };
  expect_limit_between("face_cone",
                       [&](double share) { return compare({.face_cone = limit}, 0.1 * share, 0); });
  expect_limit_between("root", [&](double share) { return compare({.root = limit}, 0, -0.2 * share); });
  expect_limit_between("whole_depth", [&](double share) {
    return compare({.whole_depth = limit}, -0.1 * share, 0.1 * share);
  });
  const Comparison unjudged = compare({}, 0, -0.2);
  EXPECT_TRUE(unjudged.passed());
  const Length fillet = std::min(unjudged.depths.fillets.concave.value_or(AlongFace{}).worst(),
                                 unjudged.depths.fillets.convex.value_or(AlongFace{}).worst());
  expect_limit_between("fillet", [&](double share) {
    return compare({.fillet = LengthRange{fillet / share, mm(0.1)}}, 0, -0.2);
  });
}

TEST(Distortion, AWarpedOvalRingKeepsItsDatumsAndShowsBoth) {
  const GearSet set = axle_set();
  std::vector<Vec3> points = deformed_points(set.gear, [](Vec3 point, Surface) -> Vec3 {
    const double angle = std::atan2(point.y(), point.x());
    return point + 0.075 * cos(2 * angle + 1) * Vec3::UnitZ() + 0.02 * cos(2 * angle) * outward_of(point);
  });
  const CompareOptions options = options_for(set.gear);
  const Comparison found = compare_points(moved_points(points, seeded_pose(1)), set, Member::gear, options);
  EXPECT_EQ(found.alignment.place, Alignment::Place::mounting_face);
  EXPECT_NEAR(um(found.distortion.warp), 150, 4);
  EXPECT_NEAR(um(found.distortion.ovality), 80, 4);

  const double back = in_mm(options.mounting_distance.value_or(mm(0)));
  std::erase_if(points, [&](const Vec3& point) { return point.z() > back - 0.5; });
  const Distortion from_above = compare_points(points, set, Member::gear, options).distortion;
  EXPECT_TRUE(from_above.warp_of_top_lands);
  EXPECT_NEAR(um(from_above.warp), 150, 10);
  EXPECT_FALSE(compare_simulated(set, set.gear, {.sector = 0.6}).distortion.warp);
}

TEST(PlaceUncertainty, IsWhatAnOversizeBlankReallyReads) {
  const GearSet set = axle_set();
  const std::vector<Vec3> points = deformed_points(set.pinion, [](Vec3 point, Surface surface) -> Vec3 {
    return point + (surface == Surface::top_land ? 0.05 : 0) * outward_of(point);
  });
  const Comparison found = compare_points(points, set, Member::pinion, {});
  const PlaceUncertainty uncertainty = found.place_uncertainty.value_or(PlaceUncertainty{});
  const double worst = std::max(std::abs(in_um(deviations_of(found.flanks.concave.grid).worst())),
                                std::abs(in_um(deviations_of(found.flanks.convex.grid).worst())));
  EXPECT_GT(worst, 5);
  EXPECT_NEAR(in_um(uncertainty.worst_node), worst, 1);
  EXPECT_NEAR(in_um(uncertainty.thickness), in_um(found.thickness_error), 3);  // the estimate is linear
  EXPECT_NEAR(in_mm(uncertainty.likeliest_error), 0.1, 0.01);
  EXPECT_THAT(worded(found.warnings),
              Contains(AllOf(HasSubstr("no mounting_distance"), HasSubstr("0.10 mm too large"))));

  EXPECT_FALSE(compare_points(points, set, Member::pinion, options_for(set.pinion)).place_uncertainty);
  const Comparison misset = compare_points(
      simulate_scan(misset_member(set, Member::pinion), {}).mesh.vertices, set, Member::pinion, {});
  EXPECT_THAT(worded(misset.warnings),
              Contains(AllOf(HasSubstr("0.10 mm on the outside diameter"), Not(HasSubstr("as if")))));
}

}  // namespace
}  // namespace cradle
