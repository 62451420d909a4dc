#include <fmt/core.h>
#include <gmock/gmock.h>

#include "flanks/surface/swept_blade.h"
#include "scans/picture/part_picture.h"
#include "scans/random.h"
#include "scans/robust.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

struct Pictured {
  Pictured(const GearSet& set, Member member, const std::vector<Vec3>& points, CompareOptions options)
      : design(set[member]), model(pitch_model(design, {})) {
    const Scan scan = scan_of(points);
    const FlankMap map(design);
    options.mounting_distance = options_for(design).mounting_distance;
    comparison = compare_scan(scan, set, map, options);
    values = PartPicture(scan, map, comparison).at(model);
  }

  /// Calls `visit` with each vertex clear of the teeth's ends, its tooth and place, and its micrometres.
  void each(const std::function<void(const PitchModel::Vertex&, int, const Vec3&, double)>& visit) const {
    for (int tooth = 0; tooth < model.teeth; ++tooth) {
      for (std::size_t i = 0; i < values[tooth].size(); ++i) {
        const PitchModel::Vertex& vertex = model.vertices[i];
        if (std::abs(vertex.place.u) < 0.9)
          visit(vertex, tooth, turned(vertex.position, tooth * design.pitch()), values[tooth][i] / kMicron);
      }
    }
  }

  const CutMember& design;
  PitchModel model;
  Comparison comparison;
  std::vector<std::vector<double>> values;
};

bool is_on_working_flank(const PitchModel::Vertex& vertex) {
  return vertex.surface <= Surface::convex && std::abs(vertex.place.v) < 0.9;
}

// The truth is the distance to the swept blade, which shares nothing with the picture's tables.
void expect_misset_parts_pictured(Cases cases) {
  double most_flanks = 0;
  double worst_flank = 0;
  double most_roots = 0;
  double most_fillets = 0;
  double worst_fillet = 0;
  for (const KindMember& kind : members_of_kinds(cases)) {
    const Summary& summary = kind.summary;
    const Member member = kind.member;
    SCOPED_TRACE(fmt::format("{}, {}", kind.name, name_of(member)));
    const CutMember cut = member == Member::pinion && summary.pinion.concave.cuts_both()
                              ? summary.set.pinion
                              : misset_member(summary.set, member);
    const SimulatedScan scan =
        simulate_scan(cut, {.points = 600'000, .with_triangles = false, .holes = 3, .strays = 0.005});
    const Pictured found(summary.set, member, scan.mesh.vertices, {});
    const Pose as_cut = scan.part_from_scan * found.comparison.alignment.part_from_scan.inverse();
    const BySide<FlankPoint> centre{found.design.flanks.concave.at(cut.face.at({0, 0})).value(),
                                    found.design.flanks.convex.at(cut.face.at({0, 0})).value()};
    // The excess at a point that lies on this flank of some slot, or in its fillet.
    const auto excess = [&](Side side, const Vec3& point) {
      const Vec3 there = as_cut * point;
      const auto wall = cut.flanks[side].at(cut.face.at({cut.face.u_of(section_of(there)), 0}));
      const double slots = std::round((std::atan2(there.y(), there.x()) - wall.value().angle) / cut.pitch());
      return distance_from_cut(cut.flanks[side], turned(there, -slots * cut.pitch())).distance / kMicron;
    };
    std::vector<double> flanks;
    std::vector<double> fillets;
    std::vector<double> fillets_past_slope;
    std::vector<double> roots;
    Random random(1);
    int visited = 0;
    int blank = 0;
    found.each([&](const PitchModel::Vertex& vertex, int /*tooth*/, const Vec3& point, double value) {
      if (random.below(found.model.teeth) > 1) return;
      ++visited;
      blank += std::isnan(value) ? 1 : 0;
      if (std::isnan(value)) return;
      if (vertex.surface == Surface::root_land && member == Member::gear) {
        roots.push_back(std::abs(value - excess(Side::concave, point)));
      } else if (vertex.surface == Surface::fillet) {
        const auto off_design = [&](Side side) {
          const double slot = found.design.facing(side) < 0 ? -1 : 0;
          return std::abs(
              distance_from_cut(found.design.flanks[side], turned(vertex.position, -slot * cut.pitch()))
                  .distance);
        };
        const double truth = excess(
            off_design(Side::concave) < off_design(Side::convex) ? Side::concave : Side::convex, point);
        fillets.push_back(std::abs(value - truth));
        // A depth error rises from nothing to its whole across a fillet, which has only four or five rows
        // of points.
        fillets_past_slope.push_back(fillets.back() - 0.1 * std::abs(truth));
      } else if (is_on_working_flank(vertex)) {
        const auto side = static_cast<Side>(vertex.surface);
        const auto there = found.design.flanks[side].at(section_of(point));
        if (!there) return;
        const double turn = excess(side, centre[side].position) * there->lever() / centre[side].lever();
        flanks.push_back(std::abs(value - (excess(side, point) - turn)));
      }
    });
    EXPECT_GT(flanks.size(), 50U);
    EXPECT_LT(quantile_of(flanks, 0.99), 3);
    EXPECT_LT(quantile_of(fillets_past_slope, 0.95), 3);
    EXPECT_LT(quantile_of(roots, 0.95), 3);
    EXPECT_LT(1.0 * blank / visited, 0.1);
    most_flanks = std::max(most_flanks, quantile_of(flanks, 0.99));
    worst_flank = std::max(worst_flank, quantile_of(flanks, 1));
    most_roots = std::max(most_roots, quantile_of(roots, 0.95));
    most_fillets = std::max(most_fillets, quantile_of(fillets, 0.95));
    worst_fillet = std::max(worst_fillet, quantile_of(fillets, 1));
  }
  if (cases == Cases::everyday) return;
  expect_manual_figure("pages", "flanks, 99 % of the worst part, µm", most_flanks, "1.9");
  expect_manual_figure("pages", "flanks, worst point, µm", worst_flank, "3.0");
  expect_manual_figure("pages", "the gear's root, 95 % of the worst part, µm", most_roots, "2.8");
  expect_manual_figure("pages", "fillets, 95 % of the worst part, µm", most_fillets, "6.4");
  expect_manual_figure("pages", "fillets, worst point, µm", worst_fillet, "11");
}

TEST(PartPicture, ReadsMissetFlanksFilletsAndRoots) { expect_misset_parts_pictured(Cases::everyday); }
TEST(PartPicture, DISABLED_ReadsMissetFlanksFilletsAndRootsOfEveryKindOfSet) {
  expect_misset_parts_pictured(Cases::all);
}

TEST(PartPicture, ShowsOneToothsOwnFaultOnTheToothThatTheReportNames) {
  const GearSet set = axle_set();
  const auto hollow = [](FacePlace place, int tooth) {
    return tooth == 2 ? -0.06 * square(std::max(0.0, place.u)) : 0;
  };
  CompareOptions as_it_lies;
  as_it_lies.mode = AlignMode::none;
  const Pictured found(set, Member::pinion, with_noise(reshaped_points(set.pinion, hollow, mm(0.25))),
                       as_it_lies);
  const auto& teeth = found.comparison.flanks.concave.teeth;
  const auto named =
      std::ranges::min_element(teeth, {},
                               [](const ToothFlank& tooth) { return deviations_of(tooth.grid).worst(); }) -
      teeth.begin();
  double worst = 0;
  found.each([&](const PitchModel::Vertex& vertex, int tooth, const Vec3& /*point*/, double value) {
    if (is_on_working_flank(vertex) && vertex.place.v > -0.6)
      worst = std::max(worst, std::abs(value - hollow(vertex.place, tooth == named ? 2 : 0) / kMicron));
  });
  EXPECT_LT(worst, 3);
}

TEST(PartPicture, AHighTopLandShowsAndWhatWasNotScannedIsLeftBlank) {
  const GearSet set = axle_set();
  Solid solid = make_solid(set.gear, {.spacing = mm(0.35), .with_triangles = false});
  const Section out = set.gear.face.root_normal();
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < solid.vertices.size(); ++i) {
    const Vec3& point = solid.vertices[i];
    const Vec3 up = turned(Vec3(out.r, 0, out.z), std::atan2(point.y(), point.x()));
    if (solid.surface_of(i) == Surface::turned || point.x() < 60)
      points.emplace_back(solid.surface_of(i) == Surface::top_land ? Vec3(point + 0.04 * up) : point);
  }
  CompareOptions options;
  options.mode = AlignMode::none;
  const Pictured found(set, Member::gear, with_noise(points), options);
  const Pose as_made = found.comparison.alignment.part_from_scan.inverse();
  std::vector<double> tops;
  std::vector<double> roots;
  found.each([&](const PitchModel::Vertex& vertex, int /*tooth*/, const Vec3& point, double value) {
    const double x = (as_made * point).x();
    EXPECT_TRUE(x < 66 || std::isnan(value));
    if (x < 50 && vertex.surface == Surface::top_land) tops.push_back(value);
    if (x < 50 && vertex.surface == Surface::root_land && !std::isnan(value)) roots.push_back(value);
  });
  EXPECT_NEAR(median_of(tops), 40, 8);
  EXPECT_GT(roots.size(), 100U);
  EXPECT_NEAR(median_of(roots), 0, 2);
}

}  // namespace
}  // namespace cradle
