#include "tests/support/planted.h"

#include "flanks/solids/solid.h"
#include "scans/random.h"

namespace cradle {
namespace {

/// The excess at each node as a turn, and the lever there.
std::vector<Vec2> true_residuals(const CutMember& design, const CutMember& cut, Side side) {
  std::vector<Vec2> residuals;
  for (const Section& section : design.face.grid()) {
    const auto wanted = design.flanks[side].at(section);
    const auto made = cut.flanks[side].at(section);
    residuals.push_back(wanted && made ? Vec2(made->angle - wanted->angle, wanted->lever()) : Vec2(NAN, NAN));
  }
  return residuals;
}

}  // namespace

Scan scan_of(std::vector<Vec3> points) {
  Scan scan{.name = "scan"};
  scan.points.add(std::move(points));
  return scan;
}

CutMember misset_member(const GearSet& set, Member member, double amount) {
  BySide<Cut> cuts;
  for (const Side side : kSides) {
    cuts[side] = set[member].flanks[side].cut();
    const double way = member == Member::pinion && side == Side::convex ? -amount : amount;
    cuts[side].settings.radial += mm(0.1 * way);
    cuts[side].settings.machine_root_angle += degrees(0.03 * amount);
    cuts[side].settings.blank_offset += mm(member == Member::pinion ? 0.08 * amount : 0);
  }
  return member == Member::gear ? cut_together(set.blank, member, cuts)
                                : cut_apart(set.blank, member, cuts, set.pinion.thickness());
}

std::vector<double> true_deviations(const CutMember& design, const CutMember& cut, Side side) {
  const std::vector<Vec2> residuals = true_residuals(design, cut, side);
  std::vector<double> deviations;
  deviations.reserve(residuals.size());
  for (const Vec2& residual : residuals)
    deviations.push_back((residual[0] - residuals[kCentreNode][0]) * residual[1] / kMicron);
  return deviations;
}

double true_thickness_error(const CutMember& design, const CutMember& cut) {
  return (true_residuals(design, cut, Side::concave)[kCentreNode].prod() +
          true_residuals(design, cut, Side::convex)[kCentreNode].prod()) /
         kMicron;
}

double worst_residual(const InspectedGrid& grid, const std::vector<double>& truth) {
  double worst = 0;
  for (std::size_t node = 0; node < truth.size(); ++node) {
    if (std::isnan(truth[node])) continue;  // undercut has left no flank here
    worst = std::max(worst, std::abs(in_um(grid[node].deviation.value_or(mm(1))) - truth[node]));
  }
  return worst;
}

double pose_residual(const Pose& found, const Pose& truth, const CutMember& member) {
  const Pose error = found * truth.inverse();
  double worst = 0;
  for (const double u : {-1, 1}) {
    const Section section = member.face.at({u, 0});
    for (int quarter = 0; quarter < 4; ++quarter) {
      const Section moved = section_of(error * turned(Vec3(section.r, 0, section.z), quarter * kPi / 2));
      worst = std::max(worst, std::hypot(moved.z - section.z, moved.r - section.r));
    }
  }
  return worst / kMicron;
}

CompareOptions options_for(const CutMember& member) {
  CompareOptions options;
  options.mounting_distance = complete_body(member, {}).mounting_distance;
  return options;
}

Comparison compare_points(std::vector<Vec3> points, const GearSet& set, Member member,
                          const CompareOptions& options) {
  return compare_scan(scan_of(std::move(points)), set, FlankMap(set[member]), options);
}

double um(const std::optional<Length>& length) { return length ? in_um(*length) : NAN; }

Comparison compare_simulated(const GearSet& set, const CutMember& cut, SimulationOptions options) {
  options.with_triangles = false;
  return compare_points(simulate_scan(cut, options).mesh.vertices, set, cut.member, options_for(cut));
}

std::vector<Vec3> reshaped_points(const CutMember& member,
                                  const std::function<double(FacePlace, int)>& excess, Length spacing) {
  Solid solid = make_solid(member, {.spacing = spacing, .with_triangles = false});
  for (std::size_t i = 0; i < solid.pitch_surfaces.size(); ++i) {
    if (solid.surface_of(i) > Surface::convex) continue;
    const Section section = section_of(solid.vertices[i]);
    const auto point = member.flanks[static_cast<Side>(solid.surface_of(i))].at(section);
    for (int tooth = 0; point && tooth < solid.teeth; ++tooth) {
      Vec3& vertex = solid.vertices[i + tooth * solid.pitch_surfaces.size()];
      vertex =
          turned(vertex, excess(member.face.place_of(section), (tooth + 1) % solid.teeth) / point->lever());
    }
  }
  return solid.vertices;
}

std::vector<Vec3> moved_points(std::vector<Vec3> points, const Eigen::Affine3d& motion) {
  for (Vec3& point : points) point = motion * point;
  return points;
}

std::vector<Vec3> with_noise(std::vector<Vec3> points, unsigned seed, double noise) {
  Random random(seed);
  for (Vec3& point : points) point += noise * random.normal_vector();
  return points;
}

const PartCheck& check_of(const Comparison& comparison, const std::string& name) {
  const auto found =
      std::ranges::find(comparison.checks, part_check_with_key(name).value(), &PartCheck::kind);
  if (found == comparison.checks.end()) throw std::logic_error("no check of " + name);
  return *found;
}

}  // namespace cradle
