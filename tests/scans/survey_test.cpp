#include "scans/survey/survey.h"

#include <gmock/gmock.h>

#include "core/files.h"
#include "scans/formats/mesh_file.h"
#include "scans/random.h"
#include "tests/support/gear_sets.h"
#include "tests/support/old_sets.h"
#include "tests/support/planted.h"
#include "tests/support/program.h"
#include "tests/support/thinning.h"

namespace cradle {
namespace {

using testing::HasSubstr;

/// Straight-sided teeth on a cone, drawn from formulas that share nothing with the flanks of a cutter.
struct DrawnGear {
  int teeth = 24;
  double cone = 40 * kDegree;
  /// The turn about the axis in radians, at a distance in millimetres from the middle of the face.
  std::function<double(double)> twist = [](double /*along*/) { return 0; };
  double depth = 10;

  [[nodiscard]] std::vector<Vec3> points() const {
    Random random(teeth);
    std::vector<Vec3> all;
    for (int i = 0; i < 160'000; ++i) {
      const double along = 30 * random.share() - 15;
      const double round = 2 * kPi * random.share();
      const double wave = std::abs(std::remainder(round * teeth / (2 * kPi), 1));
      const double height = depth * std::clamp(4 * (wave - 0.25), -0.5, 0.5);
      all.push_back(
          turned(Vec3(60 + along * sin(cone) + height * cos(cone), 0, along * cos(cone) - height * sin(cone)),
                 round + twist(along)));
      if (i % 4 == 0)
        all.push_back(turned(i % 8 == 0 ? Vec3(20, 0, 5 + along) : Vec3(35 + along, 0, 25), round));
    }
    return all;
  }
};

Scan posed_scan(std::vector<Vec3> points, unsigned seed = 1) {
  return scan_of(with_noise(moved_points(std::move(points), seeded_pose(seed)), seed));
}

std::string refusal_to_survey(const std::vector<Vec3>& points, const SurveyOptions& options = {}) {
  return refusal_of([&] { survey_part(posed_scan(points), options); });
}

TEST(Survey, MeasuresTeethThatWereDrawnFromFormulas) {
  // An arc of 80 mm radius at 30° in the cone laid flat, by the law of cosines.
  const double cone = 60 / sin(40 * kDegree);
  const double radial = std::sqrt(square(cone) + square(80) - 2 * cone * 80 * sin(30 * kDegree));
  const auto arc = [&](double along) {
    return std::acos((square(cone + along) + square(radial) - square(80)) / (2 * (cone + along) * radial)) /
           sin(40 * kDegree);
  };
  std::vector<Hand> hands;
  for (const double way : {-1, 1}) {
    const Survey survey = survey_part(
        posed_scan(DrawnGear{.twist = [&](double along) { return way * arc(along); }}.points()), {});
    const ToothOutline& outline = survey.shape.outline;
    EXPECT_EQ(survey.shape.teeth, 24);
    EXPECT_NEAR(outline.length(), 30, 0.2);
    EXPECT_NEAR(outline.depth(0), 10, 0.03);
    EXPECT_NEAR(outline.at(0, 0.5).r, 60, 0.1);
    const SlotOnCone slot =
        slot_on_cone(survey.shape, outline.at(0, 0.5), {cos(40 * kDegree), sin(40 * kDegree)});
    EXPECT_NEAR(slot.spiral / kDegree, 30, 0.1);
    EXPECT_NEAR(1 / slot.curvature, 80, 1);
    EXPECT_NEAR(slot.thickness, kPi * 60 / 24 * cos(30 * kDegree), 0.03);
    ASSERT_EQ(survey.planes.size(), 1);
    EXPECT_NEAR(survey.planes.front().z - outline.at(0, 0.5).z, 25, 0.1);
    hands.push_back(survey.shape.hand);
  }
  EXPECT_NE(hands.front(), hands.back());
}

TEST(Survey, NamesWhatIsNoFaceMilledBevelGear) {
  const auto slant = [](double along) { return along * 0.008; };
  EXPECT_THAT(refusal_to_survey(DrawnGear{.cone = 0}.points()),
              HasSubstr("a spur gear or a spline of 24 teeth"));
  EXPECT_THAT(refusal_to_survey(DrawnGear{.teeth = 31, .cone = 0, .twist = slant, .depth = 8}.points()),
              HasSubstr("a helical gear of 31 teeth"));
  EXPECT_THAT(refusal_to_survey(DrawnGear{}.points()), HasSubstr("a straight bevel gear of 24 teeth"));
  EXPECT_THAT(refusal_to_survey(DrawnGear{.teeth = 22, .cone = 75 * kDegree}.points()),
              HasSubstr("a straight bevel gear of 22 teeth"));
  EXPECT_THAT(refusal_to_survey(DrawnGear{.depth = 0}.points()), HasSubstr("a turned part"));

  // A box with a bore, and a ring of bolt holes round that.
  Random random(1);
  std::vector<Vec3> housing;
  for (int i = 0; i < 120'000; ++i) {
    Vec3 point(160 * random.share() - 80, 140 * random.share() - 70, 60 * random.share() - 30);
    if (i % 5 < 3) point[i % 5] = std::copysign(std::array{80, 70, 30}.at(i % 5), point[i % 5]);
    const double round = 2 * kPi * random.share();
    if (i % 5 == 3) point = turned(Vec3(35, 0, point.z()), round);
    if (i % 5 == 4) point = turned(Vec3(50, 0, 0) + turned(Vec3(4, 0, point.z()), round), kPi / 4 * (i % 8));
    housing.push_back(point);
  }
  EXPECT_THAT(refusal_to_survey(housing), HasSubstr("looks like a housing"));
  EXPECT_THAT(refusal_to_survey({{1, 2, 3}, {4, 5, 6}}), HasSubstr("too few"));
}

std::vector<Vec3> axle_points(Member member, const std::function<bool(const Vec3&, FacePlace)>& kept) {
  const CutMember cut = axle_set()[member];
  std::vector<Vec3> points =
      simulate_scan(cut, {.with_triangles = false, .noise = mm(0), .posed = false}).mesh.vertices;
  std::erase_if(points,
                [&](const Vec3& point) { return !kept(point, cut.face.place_of(section_of(point))); });
  return points;
}

TEST(Survey, RefusesWhatItWouldHaveToGuess) {
  const auto whole =
      axle_points(Member::gear, [](const Vec3& /*point*/, FacePlace /*place*/) { return true; });
  EXPECT_THAT(refusal_to_survey(whole, {.teeth = 41}),
              HasSubstr("shows 43 teeth, and the gear was said to have 41"));
  EXPECT_THAT(refusal_of([&] {
                survey_part(scan_of(moved_points(whole, Eigen::Affine3d(Eigen::Scaling(1 / kInch)))), {});
              }),
              HasSubstr("It may be inch"));
  for (const Member member : kMembers) {
    const auto shallow = axle_points(member, [](const Vec3& /*point*/, FacePlace place) {
      return std::abs(place.u) > 0.999 || place.v > -0.6 || place.v < -2;
    });
    EXPECT_THAT(refusal_to_survey(shallow), HasSubstr("does not reach the bottom of the slots"));
  }

  const CutMember pinion = axle_set().pinion;
  std::vector<Vec3> slot;
  for (int column = 0; column <= 150; ++column) {
    for (const ProfilePoint& point :
         tooth_profile(pinion, column / 75.0 - 1, {.flank = 40, .fillet = 10, .root_land = 4})) {
      const double middle = pinion.flanks.concave.at(pinion.face.at({column / 75.0 - 1, 0})).value().angle;
      const double turn = pinion.pitch() * std::round((point.angle - middle) / pinion.pitch() -
                                                      0.25 * pinion.facing(Side::concave));
      if (point.surface != Surface::top_land) slot.push_back(turned(point.position(), -turn));
    }
  }
  EXPECT_THAT(refusal_of([&] { survey_part(scan_of(slot), {Member::pinion}); }),
              HasSubstr("one slot or tooth, so the teeth cannot be counted"));
  EXPECT_TRUE(survey_part(scan_of(slot), {.teeth = 8}).one_slot);
  for (unsigned seed = 1; seed < 6; ++seed) {
    EXPECT_THAT(refusal_of([&] { survey_part(posed_scan(slot, seed), {}); }),
                HasSubstr("One slot will do only if its z is the axis"));
  }
}

RecoveryRequest axle_housing(const GearSet& set) {
  return {.teeth = {8, 43},
          .offset = mm(25.4),
          .mounting_distances = {complete_body(set.pinion, {}).mounting_distance,
                                 complete_body(set.gear, {}).mounting_distance}};
}

void expect_copied(const Scan& scan, Member member, double rms = 3) {
  const GearSet set = axle_set();
  const Recovered recovered = member == Member::gear ? recover_from(scan, {}, axle_housing(set))
                                                     : recover_from({}, scan, axle_housing(set));
  const CopyResidual residual = copy_residual(recovered.summary, set[member]);
  EXPECT_LT(residual.rms, rms);
  EXPECT_LT(residual.root, 350);
  EXPECT_LT(residual.thickness, 10);
  EXPECT_TRUE(recovered.summary.verification.passed());
  EXPECT_NEAR(in_mm(recovered.summary.set.blank.design.gear_pitch_diameter), 295, 1);
}

TEST(Survey, IsNotMisledByASplineAClampOrChamfers) {
  Random random(2);
  for (const Member member : kMembers) {
    const CutMember cut = axle_set()[member];
    std::vector<Vec3> points = axle_points(member, [](const Vec3& /*point*/, FacePlace place) {
      return !(place.v > 0.93 && place.v < 0.9999) &&
             !(std::abs(place.u) > 0.98 && std::abs(place.u) < 0.9999);
    });
    const double back = in_mm(complete_body(cut, {}).mounting_distance.value());
    const Section middle = cut.face.at({0, 1});
    for (int i = 0; i < 40'000; ++i) {
      const double round = 2 * kPi * random.share();
      const double height =
          1.5 * std::clamp(4 * (std::abs(std::remainder(round * 27 / (2 * kPi), 1)) - 0.25), -0.5, 0.5);
      if (member == Member::pinion)
        points.push_back(turned(Vec3(14 + height, 0, back + 40 + 25 * random.share()), round));
      // The faces of a block that presses on the tips.
      Vec3 block(30 * random.share(), 20 * random.share(), 12 * random.share());
      block[i % 3] = 0;
      if (i % 4 == 0) points.emplace_back(middle.r + 4 + block.x(), block.y(), middle.z - 4 - block.z());
    }
    expect_copied(posed_scan(points), member);
  }
}

TEST(Survey, ReadsAThinnedMesh) {
  const ScratchFolder folder;
  for (const Member member : kMembers) {
    const Mesh whole = simulate_scan(axle_set()[member], {.points = 150'000, .noise = mm(0)}).mesh;
    Mesh mesh = thinned(whole, 0.005);
    EXPECT_LT(mesh.triangles.size(), whole.triangles.size() / 2);
    mesh.vertices = with_noise(mesh.vertices, 1, 0.002);
    std::string bytes;
    write_mesh(mesh, MeshFormat::stl, "", [&](std::string_view piece) { bytes += piece; });
    expect_copied(read_scan(folder.write("thin.stl", bytes)), member);
  }
}

TEST(Survey, AFlankThatWasMostlyMissedIsNotGuessed) {
  const Scan scan = posed_scan(axle_points(Member::gear, [](const Vec3& /*point*/, FacePlace place) {
    return place.v < 0.15 || place.v > 0.95 || std::abs(place.u) > 0.999;
  }));
  EXPECT_THAT(refusal_of([&] { recover_from(scan, {}, axle_housing(axle_set())); }),
              HasSubstr("not scanned all the way up"));
}

TEST(Survey, TeethWithNoBodyAreCopiedButNotPlaced) {
  const GearSet set = axle_set();
  for (const Member member : kMembers) {
    const Scan scan = posed_scan(axle_points(member, [](const Vec3& /*point*/, FacePlace place) {
      return std::abs(place.u) < 0.9999 && place.v > -1.6;
    }));
    const Recovery recovery = (member == Member::gear ? recover_from(scan, {}, axle_housing(set))
                                                      : recover_from({}, scan, axle_housing(set)))
                                  .recovery;
    EXPECT_LT(in_um(recovery.copies[member]->rms()), 2);
    EXPECT_THAT(worded(recovery.warnings), testing::Contains(HasSubstr("mounting face is not in the scan")));
    EXPECT_THAT(worded(recovery.warnings), testing::Contains(HasSubstr("No bore or journal")));
    EXPECT_THAT(recovery.job.notes, HasSubstr("so it is not verified"));
  }
}

}  // namespace
}  // namespace cradle
