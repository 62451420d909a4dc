// The whole surface, the datums and the scanner, on faults that are planted here and not by the simulator.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "flanks/solids/solid.h"
#include "flanks/surface/swept_blade.h"
#include "scans/alignment/ball_centres.h"
#include "scans/measurement/verdict.h"
#include "scans/random.h"
#include "tests/scans/command_line_refusal.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

Comparison compare_posed(const GearSet& set, Member member, std::vector<Vec3> points,
                         const Tolerances& tolerances = {}) {
  CompareOptions options = options_for(set[member]);
  options.tolerances = tolerances;
  return compare_points(moved_points(with_noise(std::move(points)), seeded_pose(3)), set, member, options);
}

std::vector<Defect> defects_in(const Comparison& comparison) {
  return comparison.surface.value_or(SurfaceFindings()).defects;
}

double below_tip(const CutMember& member, FacePlace place) {
  return member.face.tip_height(place.u) - member.face.height_of(place);
}

std::vector<Vec3> solid_moved(const CutMember& member, const std::function<Vec3(Vec3, Surface)>& move) {
  Solid solid = make_solid(member, {.spacing = mm(0.5), .with_triangles = false});
  for (std::size_t i = 0; i < solid.vertices.size(); ++i)
    solid.vertices[i] = move(solid.vertices[i], solid.surface_of(i));
  return solid.vertices;
}

TEST(WholeSurface, BandsOnEveryToothFailAndAreNamedByTheirPlace) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const CutMember& cut = set[member];
    const auto above_foot = [&](FacePlace at) {
      const double foot = std::max(-1.0, flank_foot(cut.flanks.concave, cut.face, at.u).value().v);
      return cut.face.height_of(at) - cut.face.height_of(FacePlace{at.u, foot});
    };
    std::array<double, 41> feet{};
    for (int i = 0; i < 41; ++i) feet[i] = above_foot({i / 20.0 - 1, 0});
    const std::vector<std::tuple<Defect::Cause, double, std::function<bool(FacePlace)>>> bands{
        {Defect::Cause::along_tips, 0.3, [&](FacePlace at) { return below_tip(cut, at) < 0.8; }},
        {Defect::Cause::along_teeth, 0.15, [](FacePlace at) { return std::abs(at.v - 0.2) < 0.07; }},
        {Defect::Cause::along_roots, 0.3, [&](FacePlace at) {
           return feet[std::lround(20 * (at.u + 1))] + cut.face.height_of(at) -
                      cut.face.height_of(FacePlace{at.u, 0}) <
                  0.8;
         }}};
    for (const auto& [cause, height, is_in_band] : bands) {
      SCOPED_TRACE(fmt::format("{}, cause {}", name_of(member), static_cast<int>(cause)));
      const Comparison found = compare_posed(
          set, member, reshaped_points(cut, [&, h = height, in = is_in_band](FacePlace at, int) {
            return in(at) ? h : 0;
          }));
      EXPECT_EQ(check_of(found, "raised_metal").passed, false);
      EXPECT_NEAR(check_of(found, "raised_metal").found.value_or(0), height, 0.02);
      EXPECT_THAT(defects_in(found), Each(testing::Field(&Defect::cause, cause)));
      EXPECT_THAT(found.tooth_faults, Each(testing::Contains("raised metal")));
      EXPECT_LT(found.share_within_tolerance(), 0.97);
    }
  }
}

TEST(WholeSurface, ARoundedNickAndADentHaveTheirPlaceHeightAndSize) {
  const GearSet set = axle_set();
  const Flank& flank = set.pinion.flanks.concave;
  const Vec3 centre = flank.at(set.pinion.face.at({0.3, 0.2})).value().position;
  for (const double height : {0.3, -0.3}) {
    // A bell that is 2 mm wide at half its height.
    const auto bell = [&](FacePlace at, int tooth) {
      if (tooth != 5 || std::abs(at.u - 0.3) > 0.2) return 0.0;
      const auto point = flank.at(set.pinion.face.at(at));
      return point ? height * std::exp2(-(point->position - centre).squaredNorm()) : 0;
    };
    const Comparison found = compare_points(with_noise(reshaped_points(set.pinion, bell, mm(0.25))), set,
                                            Member::pinion, {{.mode = AlignMode::none}});
    const std::vector<Defect> defects = defects_in(found);
    ASSERT_THAT(defects, SizeIs(2)) << "one on each flank of the tooth";
    const Defect& nick = defects.front();
    EXPECT_EQ(nick.cause, Defect::Cause::damage);
    EXPECT_EQ(nick.kind, height > 0 ? Defect::Kind::raised : Defect::Kind::missing);
    EXPECT_EQ(nick.tooth, 5);
    EXPECT_NEAR(nick.place.u, 0.3, 0.02);
    EXPECT_NEAR(nick.place.v, 0.2, 0.06);
    EXPECT_NEAR(in_mm(nick.height), height, 0.03);
    // The bell passes 40 µm within a circle whose squared radius is log2(300 / 40).
    EXPECT_NEAR(nick.area, kPi * std::log2(7.5), 2.5);
    EXPECT_NEAR(in_mm(nick.length), 2 * std::sqrt(std::log2(7.5)), 0.6);
  }
}

TEST(WholeSurface, ASheetOverASurfaceThatWasSeenIsNoMetal) {
  const GearSet set = axle_set();
  Random random(1);
  const auto scattered = [&](double height) {
    std::vector<Vec3> points = reshaped_points(
        set.pinion, [&](FacePlace, int) { return height; }, mm(height == 0 ? 0.2 : 0.23));
    std::erase_if(points, [&](const Vec3&) { return random.below(2) == 0; });
    return points;
  };
  std::vector<Vec3> points = scattered(0);
  const FlankMap map(set.pinion);
  for (const Vec3& point : scattered(0.2)) {
    const ToothPlace place = map.place_of(point);
    const auto hit = map.nearest(place);
    if (hit && std::abs(place.u - 0.2 * hit->tooth + 0.7) < 0.04 && std::abs(place.v) < 0.2)
      points.push_back(point);
  }
  const Comparison found = compare_posed(set, Member::pinion, points);
  EXPECT_THAT(worded(found.failures), IsEmpty());
  EXPECT_GT(found.flanks.concave.strays, 200U);
}

TEST(WholeSurface, AChamferPassesUpToTheJobsSize) {
  const GearSet set = axle_set();
  const auto chamfered = [&](double size, const Tolerances& tolerances) {
    const auto chamfer = [&](FacePlace at, int) { return std::min(0.0, below_tip(set.gear, at) - size); };
    return compare_posed(set, Member::gear, reshaped_points(set.gear, chamfer), tolerances);
  };
  const Comparison usual = chamfered(0.5, {});
  EXPECT_EQ(verdict_line(usual), "PASS. Every check was measured, and is within its limit.");
  EXPECT_LT(in_um(deviations_of(usual.flanks.convex.grid).rms()), 0.5);

  const Comparison large = chamfered(1.4, {});
  EXPECT_EQ(check_of(large, "missing_metal").passed, false);
  EXPECT_THAT(in_one(large.failures).worded(), HasSubstr("edge_break"));
  const Comparison allowed = chamfered(1.4, {.edge_break = mm(1.5)});
  EXPECT_THAT(worded(allowed.failures), IsEmpty());
  EXPECT_EQ(std::ranges::count(allowed.flanks.convex.grid, true, &GridNode::is_on_edge_break), kNodeColumns);
  EXPECT_LT(in_um(deviations_of(allowed.flanks.convex.grid).rms()), 0.5);
}

TEST(WholeSurface, MetalInARootFailsOnceItPassesTheClearance) {
  for (const char* kind : {"Formate, left hand", "spiral bevel"}) {
    const GearSet& set = kind_named(kind).set;
    for (const Member member : kMembers) {
      const CutMember& cut = set[member];
      const auto filled = [&](double past_clearance) {
        return compare_posed(
            set, member, solid_moved(cut, [&](Vec3 point, Surface surface) -> Vec3 {
              const Section section = section_of(point);
              const double u = cut.face.u_of(section);
              const double level = cut.face.height_of(FacePlace{u, -1}) + past_clearance;
              if (surface >= Surface::end || std::abs(u) > 0.15 || cut.face.height_of(section) > level)
                return point;
              const Section lifted = cut.face.at_height(u, level);
              return turned({lifted.r, 0, lifted.z}, std::atan2(point.y(), point.x()));
            }));
      };
      SCOPED_TRACE(fmt::format("{} {}", kind, name_of(member)));
      const PartCheck struck = check_of(filled(0.25), "tip_path");
      EXPECT_EQ(struck.passed, false);
      EXPECT_NEAR(struck.found.value_or(0), 0.25, 0.1);
      EXPECT_LE(check_of(filled(-0.6), "tip_path").found.value_or(1), 0);
    }
  }
}

TEST(WholeSurface, ASlotThatWasNotCutAndACornerThatBrokeOffSquareFail) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    SCOPED_TRACE(name_of(member));
    const CutMember& cut = set[member];
    const FlankMap map(cut);
    const auto at_level = [&](const Vec3& point, double v) {
      const Section level = cut.face.at({cut.face.u_of(section_of(point)), v});
      return turned({level.r, 0, level.z}, std::atan2(point.y(), point.x()));
    };
    for (const double level : {1.03, 0.1}) {
      const Comparison uncut =
          compare_posed(set, member, solid_moved(cut, [&](Vec3 point, Surface surface) {
                          const ToothPlace place = map.place_of(point);
                          const auto [tooth, across] = map.across_tooth({place.u, 0.99F, place.angle});
                          const bool is_filled = surface < Surface::end && surface != Surface::top_land &&
                                                 tooth == 3 && across > 1 && place.v < level;
                          return is_filled ? at_level(point, level) : point;
                        }));
      EXPECT_EQ(check_of(uncut, "tip_path").passed, false) << level;
    }

    // The tooth loses its top 2 mm, over 3 mm of the face.
    const Comparison chipped =
        compare_posed(set, member, solid_moved(cut, [&](Vec3 point, Surface surface) {
                        const ToothPlace place = map.place_of(point);
                        const double level = 1 - 2 / map.half_depth(place.u);
                        const bool is_lost =
                            surface < Surface::end && std::abs(place.u - 0.8) * cut.face.half_width() < 1.5 &&
                            place.v > level && map.across_tooth({place.u, 0, place.angle}).first == 3;
                        return is_lost ? at_level(point, level) : point;
                      }));
    EXPECT_EQ(check_of(chipped, "missing_metal").passed, false);
    EXPECT_NEAR(check_of(chipped, "missing_metal").found.value_or(0), 2, 0.1);
  }
}

TEST(WholeSurface, ABlanksErrorIsNotCorrectedWhereTheFaceConePlacesThePart) {
  const Summary& summary = kind_named("Formate, left hand");
  for (const Member member : kMembers) {
    const auto corrections = [&](const CutMember& cut, double too_large) {
      const Angle cone = cut.blank.face_angle;
      const auto oversize = [&](Vec3 point, Surface surface) -> Vec3 {
        const Vec3 normal =
            cos(cone) * Vec3(point.x(), point.y(), 0).normalized() - sin(cone) * Vec3::UnitZ();
        return point + (surface == Surface::top_land ? too_large : 0) * normal;
      };
      Inspection inspection{.summary = summary};
      inspection.comparison = compare_points(with_noise(solid_moved(cut, oversize)), summary.set, member, {});
      return correct_settings({summary.set.blank.design}, summary,
                              measured_part(inspection, {.machine = summary.machines[member].name}));
    };
    for (const SetupCorrection& setup : corrections(summary.set[member], 0.12)) {
      EXPECT_TRUE(setup.after == setup.before && !setup.turn && !setup.feed) << name_of(member);
    }
    for (const SetupCorrection& setup : corrections(misset_member(summary.set, member), 0)) {
      EXPECT_EQ(setup.verdict, SetupCorrection::Verdict::change) << name_of(member);
    }
  }
}

TEST(WholeSurface, OneToothThatWouldBindFailsThoughTheMeanIsRight) {
  const GearSet set = axle_set();
  const auto with_thick_tooth = [&](double error) {
    const Length wide = mm(1);
    return compare_posed(
        set, Member::gear,
        reshaped_points(
            set.gear, [&](FacePlace, int tooth) { return tooth == 7 ? error / 2 : 0; }, mm(0.7)),
        {.single_pitch = wide, .cumulative_pitch = wide, .runout = wide});
  };
  // The backlash is 0.2 mm, and the pinion may be 0.05 mm too thick.
  EXPECT_THAT(worded(with_thick_tooth(0.14).failures), IsEmpty());
  EXPECT_THAT(verdict_line(with_thick_tooth(0.16)), testing::StartsWith("FAIL: thickest tooth."));
}

TEST(Datums, OneThatIsOutOfPlaceFails) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const Body body = complete_body(set[member], {});
    const double back = in_mm(body.mounting_distance.value());
    const double seat = in_mm(body.journal_diameter.value_or(body.bore_diameter.value_or(mm(0)))) / 2;
    const auto off_by = [&](const Vec3& shift) {
      const Comparison found =
          compare_posed(set, member, solid_moved(set[member], [&](Vec3 point, Surface surface) -> Vec3 {
                          const bool moves = shift.z() != 0 ? point.z() > back - 1e-6
                                                            : std::abs(point.head<2>().norm() - seat) < 1e-6;
                          return surface == Surface::turned && moves ? point + shift : point;
                        }));
      EXPECT_THAT(verdict_line(found), HasSubstr("place of the datums"))
          << name_of(member) << shift.transpose();
      EXPECT_FALSE(found.is_measured(PartCheckKind::thickness));
      return in_mm(found.alignment.misplaced.value_or(MisplacedDatum()).off);
    };
    EXPECT_NEAR(off_by({0, 0, 1.5}), 1.5, 0.02);
    EXPECT_NEAR(off_by({0, 0, -2.5}), -2.5, 0.02);
    EXPECT_NEAR(off_by({0.9, -1.2, 0}), 1.5, 0.02);
  }
}

TEST(Datums, AFaceConeThatIsOutIsNotBlamedOnTheMountingFace) {
  const GearSet set = axle_set();
  const Comparison found = compare_posed(
      set, Member::pinion, solid_moved(set.pinion, [](Vec3 point, Surface surface) -> Vec3 {
        return surface == Surface::top_land ? point + 0.45 * Vec3(point.x(), point.y(), 0).normalized()
                                            : point;
      }));
  EXPECT_EQ(found.alignment.place, Alignment::Place::mounting_face);
  EXPECT_FALSE(found.alignment.misplaced);
}

TEST(Scanner, AStepBetweenViewsIsFoundAndJoinsTheUncertainty) {
  const GearSet set = axle_set();
  const Comparison plain =
      compare_posed(set, Member::gear, solid_moved(set.gear, [](Vec3 point, Surface) { return point; }));
  EXPECT_EQ(in_um(plain.view_step), 0);
  EXPECT_EQ(in_um(plain.uncertainty), 3);

  const Comparison halves =
      compare_posed(set, Member::gear, solid_moved(set.gear, [](Vec3 point, Surface) -> Vec3 {
                      return point + (point.x() > 20 ? 0.015 : 0) * Vec3::UnitZ();
                    }));
  EXPECT_NEAR(in_um(halves.view_step), 15, 3);
  EXPECT_NEAR(in_um(halves.uncertainty), std::hypot(3, in_um(halves.view_step)), 1e-6);
  EXPECT_THAT(worded(halves.warnings), testing::Contains(HasSubstr("two views")));

  // One view has the heel of every tooth, and another the toe.
  const Comparison ends =
      compare_posed(set, Member::pinion,
                    reshaped_points(set.pinion, [](FacePlace at, int) { return at.u > 0.33 ? 0.015 : 0; }));
  EXPECT_NEAR(in_um(ends.view_step), 15, 3);
  EXPECT_TRUE(ends.passed());
  EXPECT_TRUE(check_of(ends, "form").is_near_limit());
}

TEST(BallCentres, AreTakenBackToTheFlankOfEveryKindOfSet) {
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Member member : kMembers) {
      SCOPED_TRACE(name + " " + std::string(name_of(member)));
      const CutMember cut = misset_member(summary.set, member);
      const double radius = 0.2 * cut.normal_module();
      std::vector<Vec3> touched;
      std::vector<Vec3> centres;
      for (const Side side : kSides) {
        for (const auto& point : cut.flanks[side].at(cut.face.grid(), kNodeColumns)) {
          if (!point) continue;
          touched.push_back(turned(point->position, 1));
          centres.push_back(turned(point->position + radius * point->normal, 1));
        }
      }
      const FlankMap map(summary.set[member]);
      Scan scan = scan_of(centres);
      scan.format = ScanFormat::asc;
      EXPECT_THAT(command_line_refusal_of([&] { take_off_ball(scan, map, {}, std::nullopt); }),
                  HasSubstr("--probe-radius"));
      take_off_ball(scan, map, {}, mm(radius));
      const std::vector<Vec3> found = scan.points.sample(scan.points.size());
      ASSERT_EQ(found.size(), touched.size());
      // The normal is the design's and not the part's, which moves the point along the flank but not off it.
      // Beside the ridge of a Toprem of 3°, it may be that of the other side.
      const double lean = cut.flanks.concave.has_toprem() ? 3 * kDegree : 0.01;
      for (std::size_t i = 0; i < found.size(); ++i) {
        EXPECT_LT((found[i] - touched[i]).norm(), radius * lean);
        EXPECT_LT(std::abs((found[i] - touched[i]).dot(centres[i] - touched[i])) / radius,
                  radius * (1 - cos(lean)));
      }
    }
  }
}

}  // namespace
}  // namespace cradle
