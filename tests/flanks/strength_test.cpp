#include <fmt/core.h>
#include <gmock/gmock.h>

#include "flanks/strength/crowning_search.h"
#include "flanks/strength/pressure_map.h"
#include "flanks/strength/set_rating.h"
#include "settings/calculating/summarize.h"
#include "tests/support/calculix.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// A set with everything that is needed to load it. Coarse elements serve where bending is not under test.
struct LoadedSet {
  static constexpr SectionElements kCoarse{.flank = 3, .fillet = 2, .inward = 1};

  explicit LoadedSet(GearSet cut, const SectionElements& counts = {}, Mounting mounted = {})
      : set(std::move(cut)),
        mounting(std::move(mounted)),
        teeth{{set.pinion, {}, counts}, {set.gear, {}, counts}},
        unloaded(analyse_contact(set, mounting)) {}

  [[nodiscard]] LoadedSide side(Side pinion_side, const LoadSpacing& spacing = {}) const {
    return {set, pinion_side, mounting, unloaded.sides[pinion_side].value(), teeth, spacing};
  }
  /// The torque that gives a nominal contact stress of 1000 MPa.
  [[nodiscard]] double working_torque() const {
    return square(1000 / rate_set(set, Side::concave, {.torque = 1, .rpm = 1}).nominal_contact_stress);
  }

  GearSet set;
  Mounting mounting;
  ByMember<ToothCompliance> teeth;
  SetContact unloaded;
};

/// The two principal curvatures of the gap at a touch, the lesser first.
Vec2 gap_curvatures(const FlankPair& pair, const Touch& touch) {
  const std::array<Touch, 2> around = pair.neighbours(touch).value();
  Eigen::Matrix<double, 3, 2> tangents;
  tangents << around[0].gear.position - touch.gear.position, around[1].gear.position - touch.gear.position;
  tangents /= FlankPair::kProbe;
  const Eigen::Matrix2d shape = (tangents.transpose() * tangents).inverse() * lag_curvature(touch, around) *
                                std::abs(touch.gear.lever());
  const double spread = std::sqrt(square(shape.trace() / 2) - shape.determinant());
  return {shape.trace() / 2 - spread, shape.trace() / 2 + spread};
}

struct HertzEllipse {
  double half_length;
  double half_width;
  double pressure;
};

/// Finds Hertz's contact ellipse by the elliptic integrals, as in Johnson's Contact Mechanics, 4.2.
HertzEllipse hertz_ellipse(const Vec2& curvatures, double force) {
  double low = 1e-4;
  double high = 0.999;
  double rest = 0;
  for (int step = 0; step < 60; ++step) {
    const double slim = (low + high) / 2;
    const double e = std::sqrt(1 - slim * slim);
    rest = (std::comp_ellint_1(e) - std::comp_ellint_2(e)) / (e * e);
    const double ratio = (std::comp_ellint_2(e) / (slim * slim) - std::comp_ellint_1(e)) / (e * e * rest);
    (ratio > curvatures.y() / curvatures.x() ? low : high) = slim;
  }
  const double length = std::cbrt(3 * force * 2 * Material().softness() * rest / (kPi * curvatures.x()));
  return {length, low * length, 1.5 * force / (kPi * low * length * length)};
}

const LoadedPair& heaviest_pair(const LoadedCycle& cycle) {
  const LoadedPair* heaviest = &cycle.positions.front().load.pairs.front();
  for (const LoadedPosition& position : cycle.positions) {
    for (const LoadedPair& pair : position.load.pairs)
      heaviest = pair.torque > heaviest->torque ? &pair : heaviest;
  }
  return *heaviest;
}

/// Finds the torque from the pressures alone, with the regenerated flank's own normals.
double torque_of_pressures(const GearSet& set, Side side, const SharedLoad& load) {
  double torque = 0;
  for (const LoadedPair& pair : load.pairs) {
    for (const LoadedStrip& at : pair.strips) {
      if (at.pressure == 0) continue;
      const double force = kPi / 2 * at.pressure * at.strip.half_width * at.strip.length;
      torque +=
          force *
          std::abs(set.pinion.flanks[side].without_toprem().at(at.point.section.pinion).value().lever()) /
          1000;
    }
  }
  return torque;
}

TEST(LoadedContact, EveryKindMeetsHertzCarriesItsTorqueAndReturnsToTheUnloadedMesh) {
  for (const auto& [name, summary] : gear_kinds()) {
    const LoadedSet loaded(summary.set, LoadedSet::kCoarse);
    const double working = loaded.working_torque();
    for (const Side side : kSides) {
      SCOPED_TRACE(fmt::format("{}, {}", name, mesh_name(side)));
      const LoadedSide mesh = loaded.side(side);
      const SideContact& unloaded = loaded.unloaded.sides[side].value();

      const LoadedCycle idle = mesh.cycle(1e-8 * working, false).value();
      EXPECT_NEAR(in_radians(idle.motion_error), in_radians(unloaded.motion_error_with_edges),
                  0.01 * in_radians(unloaded.motion_error_with_edges));
      for (std::size_t i = 1; i < idle.positions.size(); ++i) {
        const LoadedPosition& position = idle.positions[i];
        ASSERT_EQ(position.load.pairs.size(), 1U);
        EXPECT_NEAR(in_radians(position.gear_error), in_radians(unloaded.cycle[i].gear_error), 0.2e-6);
        EXPECT_NEAR(position.load.pairs[0].centre.u, unloaded.cycle[i].touch.place.u, 0.01);
        EXPECT_NEAR(position.load.pairs[0].centre.v, unloaded.cycle[i].touch.place.v, 0.01);
      }

      const std::size_t middle = idle.positions.size() / 2;
      const Touch& touch = unloaded.cycle[middle].touch;
      const double light = 1e-3 * working;
      const HertzEllipse hertz =
          hertz_ellipse(gap_curvatures(FlankPair(loaded.set, side, loaded.mounting), touch),
                        1000 * light / std::abs(touch.pinion.lever()));
      const std::vector<LoadedStrip> strips =
          mesh.cycle(light, false).value().positions[middle].load.pairs.at(0).strips;
      const LoadedStrip peak = std::ranges::max(strips, {}, &LoadedStrip::pressure);
      double force = 0;
      double inertia = 0;
      for (const LoadedStrip& at : strips) {
        force += at.force;
        inertia += at.force * (at.point.position - touch.gear.position).squaredNorm();
      }
      EXPECT_NEAR(peak.pressure / hertz.pressure, 1, 0.03);
      EXPECT_NEAR(peak.strip.half_width / hertz.half_width, 1, 0.03);
      // Along an ellipse the load is a parabola, whose variance is a fifth of the half length squared.
      EXPECT_NEAR(std::sqrt(5 * inertia / force) / hertz.half_length, 1, 0.03);

      const LoadedCycle heavy = mesh.cycle(working, false).value();
      for (const LoadedPosition& position : heavy.positions)
        EXPECT_NEAR(torque_of_pressures(loaded.set, side, position.load) / working, 1, 0.001);
      EXPECT_GT(heavy.contact_ratio, 1.3);
    }
  }
}

TEST(LoadedContact, HalvingEverySpacingChangesLittle) {
  const LoadedSet usual(axle_set());
  const LoadedSet fine(axle_set(), SectionElements().halved());
  for (const Side side : kSides) {
    for (const double torque : {20, 200, 600}) {
      const LoadedCycle one = usual.side(side).cycle(torque).value();
      const LoadedCycle other = fine.side(side, LoadSpacing().halved()).cycle(torque).value();
      SCOPED_TRACE(fmt::format("{} at {}", mesh_name(side), torque));
      EXPECT_NEAR(other.peak.pressure / one.peak.pressure, 1, 0.03);
      EXPECT_NEAR(in_radians(other.wind_up) / in_radians(one.wind_up), 1, 0.02);
      // A very light load is a point, whose root stress the modes follow less well.
      if (torque < 100) continue;
      for (const Member member : kMembers)
        EXPECT_NEAR(other.root[member].stress / one.root[member].stress, 1, 0.04);
    }
  }
}

TEST(LoadedContact, ThePatternGrowsAndReachesAnEdgeAtTheTorqueThatIsGiven) {
  const LoadedSet loaded(axle_set(), LoadedSet::kCoarse);
  const LoadedSide crowned = loaded.side(Side::concave).eased({}, {.profile_crowning = mm(0.04)});
  double length = 0;
  for (const double torque : {10, 50, 200, 600}) {
    const Pattern pattern =
        PressureMap(crowned.cycle(torque).value()).pattern(loaded.set.gear.face, Side::convex);
    EXPECT_GT(pattern.length, std::exchange(length, pattern.length));
  }
  for (const bool of_ends : {false, true}) {
    const EdgeTorque first = crowned.edge_torque(of_ends, crowned.breaking_torque()).value();
    EXPECT_EQ(is_end(first.edge), of_ends);
    EXPECT_THAT(crowned.cycle(1.03 * first.torque).value().edges, testing::Contains(first.edge));
    const LoadedCycle below = crowned.cycle(0.97 * first.torque).value();
    for (const Edge edge : below.edges) EXPECT_NE(is_end(edge), of_ends);
  }
  // This set's unloaded path already runs on the pinion's tip.
  EXPECT_EQ(loaded.side(Side::concave).edge_torque(false, 100).value().torque, 0);
  EXPECT_FALSE(crowned.edge_torque(true, 50));
  EXPECT_FALSE(crowned.cycle(1e5));
}

TEST(LoadedContact, AssemblyErrorsMoveItAndTheOtherHandIsAlike) {
  const LoadedCycle left = LoadedSet(axle_set(), LoadedSet::kCoarse).side(Side::convex).cycle(400).value();
  const LoadedCycle right =
      LoadedSet(axle_set(Hand::right), LoadedSet::kCoarse).side(Side::convex).cycle(400).value();
  EXPECT_NEAR(right.peak.pressure, left.peak.pressure, 1);
  EXPECT_NEAR(right.root.pinion.stress, left.root.pinion.stress, 0.5);
  EXPECT_NEAR(right.root.gear.stress, left.root.gear.stress, 0.5);
  EXPECT_NEAR(in_radians(right.motion_error), in_radians(left.motion_error), 0.1e-6);

  const LoadedSet out(axle_set(), LoadedSet::kCoarse, {.errors = {.offset = mm(0.7)}});
  const LoadedCycle moved = out.side(Side::convex).cycle(400).value();
  const double centre = out.unloaded.sides.convex.value().pattern.centre.u;
  ASSERT_GT(std::abs(centre), 0.3);
  EXPECT_GT(heaviest_pair(moved).centre.u * centre, 0.1);
  EXPECT_GT(moved.peak.pressure, 1.1 * left.peak.pressure);
  EXPECT_TRUE(std::ranges::any_of(moved.edges, is_end));
}

TEST(LoadedContact, SeededAxlesStayInMeshWhateverTheMountingAndLoad) {
  for (const unsigned seed : {7, 9}) {
    const GearSet set = summarize(Request{seeded_axle(seed)}, gleason_116(), Cuts::finishing).set;
    const ByMember<ToothCompliance> teeth{{set.pinion, {}, LoadedSet::kCoarse},
                                          {set.gear, {}, LoadedSet::kCoarse}};
    const Length error = 0.03 * set.blank.mean_normal_module;
    for (const AssemblyErrors& errors : error_corners({.offset = error, .pinion_axial = error})) {
      const SetContact unloaded = analyse_contact(set, {errors});
      for (const Side side : kSides) {
        const LoadedSide mesh(set, side, {errors}, unloaded.sides[side].value(), teeth,
                              {12, 17, kRoughStrips});
        for (const double share : {1e-4, 0.05, 1.0})
          EXPECT_TRUE(mesh.cycle(share * mesh.breaking_torque(), false)) << seed;
      }
    }
  }
}

TEST(SetRating, ItsCurvatureAndRootFormAreThoseOfTheRegeneratedTeeth) {
  for (const auto& [name, summary] : gear_kinds()) {
    const GearSet& set = summary.set;
    for (const Side side : kSides) {
      SCOPED_TRACE(fmt::format("{}, {}", name, mesh_name(side)));
      const Rating rating = rate_set(set, side, {.torque = 300, .rpm = 1000});
      const Mounting mounting;
      const FlankPair pair(set, side, mounting);
      const Touch passing = pair.passing(set.gear.face.place_of(set.gear.face.pitch_point())).value();
      const Touch touch = pair.meeting(passing.place, passing.pinion_angle, passing).value();
      // This also settles the coast side's signs: with the other one for the offset's term, it is out by up
      // to half.
      EXPECT_NEAR(rating.gears.curvature_radius * gap_curvatures(pair, touch).y(), 1, 0.1);

      const bool formate = set.blank.design.gear_cut == GearCut::formate;
      const RootForm formula =
          formate ? rack_root_form(rating.mesh, Member::gear)
                  : generated_root_form(rating.mesh, Member::gear, rating.gears.gears.gear.normal_teeth);
      const RootForm cut = cut_root_form(set.gear, opposite(side));
      EXPECT_NEAR(in_mm(cut.chord) / in_mm(formula.chord), 1, 0.04);
      EXPECT_NEAR(in_mm(cut.bending_arm) / in_mm(formula.bending_arm), 1, 0.06);
      EXPECT_NEAR(in_mm(cut.fillet_radius) / in_mm(formula.fillet_radius), 1, formate ? 0.02 : 0.2);
    }
  }
}

void expect_as_calculix(const char* what, const Compared& found, double within) {
  fmt::print("  {}: {:.4g} against {:.4g}, {:+.1f} %\n", what, found.own, found.theirs, 100 * found.excess());
  EXPECT_LT(std::abs(found.excess()), within) << what;
}

TEST(AgainstCalculix, DISABLED_OneToothUnderTheSamePressures) {
  for (const char* name : {"Formate, left hand", "spiral bevel", "Zerol"}) {
    const LoadedSet loaded(kind_named(name).set);
    for (const Side side : kSides) {
      if (side == Side::convex && loaded.set.blank.design.gear_cut != GearCut::formate) continue;
      // The set is crowned so that the pressure stays on the flank.
      const ContactTarget more{.profile_crowning = 0.012 * loaded.set.blank.mean_normal_module,
                               .depth_center = 0.55};
      const LoadedCycle cycle = loaded.side(side).eased({}, more).cycle(loaded.working_torque()).value();
      for (const Member member : kMembers) {
        fmt::print("{}, {} side, {}\n", name, mesh_name(side), name_of(member));
        const ToothAgainstCalculix found =
            tooth_against_calculix(loaded.set[member], member == Member::pinion ? side : opposite(side),
                                   loaded.teeth[member], heaviest_pair(cycle));
        expect_as_calculix("Deflection, mm", found.deflection, 0.0365);
        expect_as_calculix("Root stress, MPa", found.root_stress, 0.0615);
      }
    }
  }
}

TEST(AgainstCalculix, DISABLED_OneLoadedPositionOfThePair) {
  const LoadedSet loaded(axle_set());
  const PairAgainstCalculix found =
      pair_against_calculix(loaded.set, Side::concave, loaded.unloaded.sides.concave.value(),
                            loaded.side(Side::concave).cycle(600).value(), 6);
  expect_as_calculix("Gear's torque at the same lag, N m", found.torque, 0.0295);
  expect_as_calculix("Pinion's root stress, MPa", found.root_stress.pinion, 0.0355);
  expect_as_calculix("Gear's root stress, MPa", found.root_stress.gear, 0.0345);
  for (const Compared& share : found.shares) {
    fmt::print("  A pair's share: {:.3f} against {:.3f}\n", share.own, share.theirs);
    EXPECT_NEAR(share.own, share.theirs, 0.0135);
  }
  // The bricks are as wide as the contact, so their pressure is not converged.
  fmt::print("  Peak pressure, MPa: {:.0f} against {:.0f}\n", found.peak_pressure.own,
             found.peak_pressure.theirs);
}

}  // namespace
}  // namespace cradle
