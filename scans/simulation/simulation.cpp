#include "scans/simulation/simulation.h"

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "flanks/solids/solid.h"
#include "scans/parallel.h"
#include "scans/random.h"

namespace cradle {
namespace {

const Message<Text, double, double, double> kSimulatedNumberOutOfRange{
    "simulated-number-out-of-range", "The {} must be from {} to {}, not {}."};
const Message<Text, FineLength, FineLength, FineLength> kSimulatedLengthOutOfRange{
    "simulated-length-out-of-range", "The {} must be from {} to {}, not {}."};

constexpr double kPlateGap = 4;
constexpr double kStrayScatter = 0.5;

void check_simulation(const SimulationOptions& options) {
  const auto check_number = [](Text name, double value, double least, double most) {
    if (value >= least && value <= most) return;
    throw InputError(kSimulatedNumberOutOfRange(name, least, most, value));
  };
  const auto check_length = [](Text name, Length value, Length least, Length most) {
    if (value >= least && value <= most) return;
    throw InputError(kSimulatedLengthOutOfRange(name, least, most, value));
  };
  check_number("number of points", options.points, kFewestSimulatedPoints, kMostSimulatedPoints);
  check_length("noise", options.noise, mm(0), mm(0.2));
  check_length("thickness error", options.thickness_error, mm(-1), mm(1));
  check_length("pitch error", options.cumulative_pitch, mm(0), mm(0.5));
  check_length("runout", options.runout, mm(0), mm(0.5));
  check_number("number of holes", options.holes, 0, 1000);
  check_number("share of strays", options.strays, 0, 0.2);
  check_number("share of the turn", options.sector, 0.05, 1);
  check_length("chamfer", options.flaws.chamfer, mm(0), mm(5));
  for (const Nick& nick : options.flaws.nicks) {
    check_length("height of a nick", nick.height, mm(-2), mm(2));
    check_length("width of a nick", nick.width, mm(0.05), mm(20));
  }
  check_length("spray", options.effects.spray, mm(0), mm(0.1));
  check_length("smoothing", options.effects.smoothing, mm(0), mm(1));
  check_length("step between views", options.effects.view_step, mm(0), mm(0.5));
  check_number("error of scale, in ppm,", 1e6 * options.effects.scale_error, -5000, 5000);
}

std::vector<Length> seeded_place_errors(int teeth, Length range, Random& random) {
  std::vector<double> places(teeth);
  for (double& place : places) place = random.share();
  const double mean = mean_of(places);
  const double spread = std::ranges::max(places) - std::ranges::min(places);
  std::vector<Length> errors;
  errors.reserve(places.size());
  for (const double place : places) errors.push_back(range * ((place - mean) / spread));
  return errors;
}

/// The solid's first tooth lies after the slot at angle zero, where a comparison has its second.
std::vector<BySide<double>> planted_turns(const CutMember& member, const std::vector<Length>& place_errors,
                                          Length thickness_error) {
  std::vector<BySide<double>> turns(place_errors.size());
  for (std::size_t tooth = 0; tooth < turns.size(); ++tooth) {
    for (const Side side : kSides) {
      turns[tooth][side] = in_mm(place_errors[(tooth + 1) % turns.size()]) / member.face.at({0, 0}).r +
                           in_mm(thickness_error) / 2 / member.flanks[side].middle().lever();
    }
  }
  return turns;
}

void drop_vertices(Mesh& mesh, const std::function<bool(const Vec3&)>& lost) {
  constexpr std::uint32_t kDropped = UINT32_MAX;
  std::vector<std::uint32_t> renumbered(mesh.vertices.size(), kDropped);
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    if (lost(mesh.vertices[i])) continue;
    mesh.vertices[kept] = mesh.vertices[i];
    renumbered[i] = kept++;
  }
  mesh.vertices.resize(kept);
  for (auto& corners : mesh.triangles) {
    for (std::uint32_t& corner : corners) corner = renumbered[corner];
  }
  std::erase_if(mesh.triangles, [&](const auto& corners) { return std::ranges::max(corners) == kDropped; });
}

void hide_unseen(const CutMember& member, const SimulationOptions& options, double mounting_distance,
                 Random& random, Mesh& mesh) {
  if (options.holes == 0 && options.sector == 1 && !options.hide_back) return;
  std::vector<Vec3> holes(options.holes);
  for (Vec3& hole : holes) hole = mesh.vertices[random.below(mesh.vertices.size())];
  const double hole_radius = in_mm(member.blank.mean_addendum + member.blank.mean_dedendum) / 3;
  drop_vertices(mesh, [&](const Vec3& point) {
    return (options.hide_back && point.z() > mounting_distance - 0.5) ||
           (options.sector < 1 && std::abs(std::atan2(point.y(), point.x())) > kPi * options.sector) ||
           std::ranges::any_of(
               holes, [&](const Vec3& hole) { return (point - hole).squaredNorm() < square(hole_radius); });
  });
}

/// Each stray is a speck of one triangle, since an STL file holds no lone points.
void add_strays(const SimulationOptions& options, Random& random, Mesh& mesh) {
  const std::size_t points = mesh.vertices.size();
  for (std::size_t added = 0; added < options.strays * points; added += 3) {
    const Vec3 speck = mesh.vertices[random.below(points)] + kStrayScatter * random.normal_vector();
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (int corner = 0; corner < 3; ++corner)
      mesh.vertices.emplace_back(speck + 0.1 * random.normal_vector());
    if (options.with_triangles) mesh.triangles.push_back({first, first + 1, first + 2});
  }
}

/// Adds a square plate that is off centre, and not quite square to the axis.
void add_plate(const SimulationOptions& options, double z, double width, Mesh& mesh) {
  const auto side = static_cast<std::uint32_t>(std::sqrt(options.points / 8));
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  for (std::uint32_t row = 0; row < side; ++row) {
    for (std::uint32_t column = 0; column < side; ++column) {
      const double x = width * (static_cast<double>(column) / side - 0.42);
      mesh.vertices.emplace_back(x, width * (static_cast<double>(row) / side - 0.47), z + 0.001 * x);
      if (row == 0 || column == 0 || !options.with_triangles) continue;
      const std::uint32_t here = first + row * side + column;
      mesh.triangles.push_back({here, here - side, here - side - 1});
      mesh.triangles.push_back({here, here - side - 1, here - 1});
    }
  }
}

}  // namespace

std::vector<Nick> seeded_nicks(int count, int teeth, Length height, Length width, std::uint64_t seed) {
  Random random(seed ^ 0x6E69636BU);
  std::vector<Nick> nicks(count);
  for (Nick& nick : nicks) {
    nick = {.tooth = static_cast<int>(random.below(teeth)),
            .side = kSides[random.below(2)],
            .place = {1.7 * random.share() - 0.85, 1.2 * random.share() - 0.5},
            .height = height,
            .width = width};
  }
  return nicks;
}

Pose seeded_pose(std::uint64_t seed) {
  Random random(~seed);
  Pose pose(
      Eigen::Quaterniond{random.normal(), random.normal(), random.normal(), random.normal()}.normalized());
  pose.translation() = 100 * random.normal_vector();
  return pose;
}

SimulatedScan simulate_scan(const CutMember& member, const SimulationOptions& options) {
  check_simulation(options);
  Random random(options.seed);
  SimulatedScan scan{.place_errors =
                         seeded_place_errors(member.blank.teeth, options.cumulative_pitch, random)};
  const SolidOptions shape{.spacing = spacing_for_vertices(member, options.body, options.points),
                           .body = options.body,
                           .flank_turns = planted_turns(member, scan.place_errors, options.thickness_error),
                           .with_triangles = options.with_triangles || options.effects.need_triangles()};
  Solid solid = make_solid(member, shape);
  add_flaws(member, shape, options.flaws, solid);
  double back = solid.vertices.front().z();
  for (std::size_t i = 0; i < solid.vertices.size(); ++i) {
    if (solid.surface_of(i) != Surface::turned) solid.vertices[i].x() += in_mm(options.runout) / 2;
    back = std::max(back, solid.vertices[i].z());
  }

  Mesh& mesh = scan.mesh;
  mesh = {std::move(solid.vertices), std::move(solid.triangles)};
  add_scanner_effects(options.effects, Vec3(0, 0, member.face.at({0, 0}).z), member.normal_module(), random,
                      mesh);
  if (!options.with_triangles) mesh.triangles = {};
  hide_unseen(member, options, in_mm(solid.body.mounting_distance.value_or(mm(back))), random, mesh);
  add_strays(options, random, mesh);
  if (options.fixture) add_plate(options, back + kPlateGap, 1.5 * in_mm(member.blank.outside_diameter), mesh);

  if (options.posed) scan.part_from_scan = seeded_pose(options.seed);
  const Pose scan_from_part = scan.part_from_scan.inverse();
  constexpr std::size_t kShare = 65536;
  const std::uint64_t noise_seed = random.bits();
  in_shares(mesh.vertices.size(), kShare, [&](std::size_t first, std::size_t end) {
    Random noise(noise_seed + first / kShare);
    for (std::size_t i = first; i < end; ++i) {
      mesh.vertices[i] = scan_from_part * mesh.vertices[i] + in_mm(options.noise) * noise.normal_vector();
    }
  });
  return scan;
}

}  // namespace cradle
