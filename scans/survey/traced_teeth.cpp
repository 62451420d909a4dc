#include "scans/survey/traced_teeth.h"

#include <complex>
#include <map>

#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kFewestFlankNormals = 150;
constexpr std::size_t kMostTracedNormals = 4000;
constexpr int kMostTracedTeeth = 300;

/// A point of a flank, with the change of its angle along z and r.
struct SlopedPoint {
  Section section;
  double angle = 0;
  Section slope;
};

Pose frame_about(const AxisLine& axis, const Vec3& origin, bool reversed) {
  const Vec3 z = reversed ? Vec3(-axis.direction) : axis.direction;
  const Vec3 x = z.unitOrthogonal();
  Pose pose = Pose::Identity();
  pose.linear() << x.transpose(), z.cross(x).transpose(), z.transpose();
  pose.translation() = -pose.linear() * (origin + axis.point);
  return pose;
}

std::vector<SlopedPoint> sloped_points(const SurfaceSample& surface, const Pose& part_from_scan) {
  std::vector<SlopedPoint> points;
  for (const SurfacePoint& scanned : surface.points) {
    const Vec3 point = part_from_scan * (scanned.point + surface.mean);
    const Vec3 normal = part_from_scan.linear() * scanned.normal;
    const Section section = section_of(point);
    const double lever = normal.dot(about_z(point));
    if (!(std::abs(lever) > 0.25 * section.r)) continue;
    points.push_back({section,
                      std::atan2(point.y(), point.x()),
                      {-normal.z() / lever, -normal.head<2>().dot(point.head<2>()) / section.r / lever}});
  }
  return points;
}

using SectionCell = std::pair<long, long>;

SectionCell cell_of(Section section, double size) {
  return {std::lround(section.z / size), std::lround(section.r / size)};
}

/// The points of the largest crowded region of the section. A spline is smaller, and a fixture's side, being
/// one face and not dozens, is not crowded.
std::vector<SlopedPoint> largest_band(std::vector<SlopedPoint> points, double reach) {
  std::map<SectionCell, int> counts;
  double size = reach / 1.4;
  double usual = 0;
  for (int pass = 0; pass < 12 && usual < 14; ++pass) {
    size *= 1.4;
    counts.clear();
    for (const SlopedPoint& point : points) ++counts[cell_of(point.section, size)];
    std::vector<double> crowds;
    crowds.reserve(points.size());
    for (const SlopedPoint& point : points) crowds.push_back(counts[cell_of(point.section, size)]);
    usual = median_of(std::move(crowds));
  }
  std::erase_if(counts, [&](const auto& cell) { return cell.second < 0.2 * usual; });

  std::vector<SectionCell> largest;
  while (!counts.empty()) {
    std::vector<SectionCell> region{counts.extract(counts.begin()).key()};
    for (std::size_t i = 0; i < region.size(); ++i) {
      for (int step = 0; step < 9; ++step) {
        const SectionCell next{region[i].first + step / 3 - 1, region[i].second + step % 3 - 1};
        if (counts.erase(next) > 0) region.push_back(next);
      }
    }
    if (region.size() > largest.size()) largest = std::move(region);
  }
  std::ranges::sort(largest);
  std::erase_if(points, [&](const SlopedPoint& point) {
    return !std::ranges::binary_search(largest, cell_of(point.section, size));
  });
  return points;
}

/// The box round the band whose length lies at this angle. Its x runs the way in which the radius grows.
SideView view_along(std::span<const SlopedPoint> band, double angle) {
  const double way = std::copysign(1.0, sin(angle));
  const SideView view{.along = {way * cos(angle), way * sin(angle)}};
  std::array<std::vector<double>, 2> places;
  for (const SlopedPoint& point : band) {
    for (const int i : {0, 1}) places[i].push_back(view.place_of(point.section)[i]);
  }
  const Vec2 least(quantile_of(places[0], 0.01), quantile_of(places[1], 0.02));
  const Vec2 most(quantile_of(places[0], 0.99), quantile_of(places[1], 0.98));
  return {view.at((least.x() + most.x()) / 2, (least.y() + most.y()) / 2), view.along,
          (most.x() - least.x()) / 2 + 1e-9, (most.y() - least.y()) / 2 + 1e-9};
}

double principal_angle(const std::vector<SlopedPoint>& band, Section SlopedPoint::*value) {
  std::vector<Vec3> values;
  values.reserve(band.size());
  for (const SlopedPoint& point : band) values.emplace_back((point.*value).z, (point.*value).r, 0);
  const Vec3 longest = PrincipalAxes(values).directions.col(2);
  return std::atan2(longest.y(), longest.x());
}

SideView view_of(const std::vector<SlopedPoint>& band) {
  SideView view = view_along(band, principal_angle(band, &SlopedPoint::section));
  if (view.half_length > 2.5 * view.half_depth) return view;
  // A stubby face has no plain length. But the two flanks' slopes differ most up the tooth, and the least box
  // is square to its edges.
  const double across = principal_angle(band, &SlopedPoint::slope) + kPi / 2;
  const std::span few = std::span(band).first(std::min<std::size_t>(band.size(), 2000));
  double least = HUGE_VAL;
  double best = across;
  for (int step = -15; step <= 15; ++step) {
    view = view_along(few, across + 2 * kDegree * step);
    if (view.half_length * view.half_depth >= least) continue;
    least = view.half_length * view.half_depth;
    best = across + 2 * kDegree * step;
  }
  return view_along(band, best);
}

/// Whether z must be reversed to run toward the back. The heel lies toward the back. A nearly flat gear
/// hardly shows that, but its body lies behind its teeth.
bool faces_backward(const SurfaceSample& surface, const Pose& part_from_scan, const SideView& view) {
  if (std::abs(view.along.z) > 0.1) return view.along.z < 0;
  double behind = 0;
  for (const SurfacePoint& point : surface.points) {
    const double z = (part_from_scan * (point.point + surface.mean)).z() - view.centre.z;
    if (std::abs(z) > 1.5 * view.half_depth) behind += std::copysign(1.0, z);
  }
  return std::abs(behind) > 0.02 * surface.points.size() ? behind < 0 : view.along.z < 0;
}

/// A point near the middle of the face. Its slopes along x and y are in millimetres of arc for each
/// millimetre.
struct WallPoint {
  AngleSurface::Powers powers;
  double angle = 0;
  Vec2 slope;
  /// The slope that results if the angle changes by one radian over one unit of x or y.
  Vec2 per_unit;
  int wall = 0;
  double weight = 1;

  [[nodiscard]] double residual(const AngleSurface& surface) const {
    const Vec2 fitted(powers.by_x.dot(surface.coefficients), powers.by_y.dot(surface.coefficients));
    return (slope - per_unit.cwiseProduct(fitted)).norm() / (1 + slope.squaredNorm() / 2);
  }
};

std::vector<WallPoint> middle_points(const std::vector<SlopedPoint>& band, const SideView& view) {
  std::vector<WallPoint> points;
  for (const auto& [section, angle, slope] : band) {
    const Vec2 place = view.place_of(section);
    if (std::abs(place.x()) > 0.8 || place.y() < -0.4 || place.y() > 0.7) continue;
    points.push_back({AngleSurface::Powers(place), angle,
                      section.r * Vec2(slope.z * view.along.z + slope.r * view.along.r,
                                       slope.r * view.along.z - slope.z * view.along.r),
                      section.r * Vec2(1 / view.half_length, 1 / view.half_depth)});
    if (points.size() == kMostTracedNormals) break;
  }
  return points;
}

/// Fits each wall to its points' slopes, which gives it up to a constant angle. A slot widens toward the tip,
/// so its first wall has the lesser slope that way.
std::array<AngleSurface, 2> walls_from_slopes(std::vector<WallPoint>& points) {
  std::vector<double> rises;
  rises.reserve(points.size());
  for (const WallPoint& point : points) rises.push_back(point.slope.y());
  const double between = (quantile_of(rises, 0.25) + quantile_of(rises, 0.75)) / 2;
  for (WallPoint& point : points) point.wall = point.slope.y() > between ? 1 : 0;

  constexpr int kCubic = AngleSurface::kCubicTerms;
  std::array<AngleSurface, 2> walls;
  for (const double scale : {0.3, 0.15, 0.08, 0.05, 0.05}) {
    std::array<NormalEquations<kCubic>, 2> sums;
    for (const WallPoint& point : points) {
      sums[point.wall].add(point.per_unit.x() * point.powers.by_x.head<kCubic>(), point.slope.x(),
                           point.weight);
      sums[point.wall].add(point.per_unit.y() * point.powers.by_y.head<kCubic>(), point.slope.y(),
                           point.weight);
    }
    for (const int wall : {0, 1}) walls[wall].coefficients.head<kCubic>() = sums[wall].solve(1e-3);
    for (WallPoint& point : points) {
      point.wall = point.residual(walls[1]) < point.residual(walls[0]) ? 1 : 0;
      point.weight = soft_weight(point.residual(walls[point.wall]), scale);
    }
  }
  return walls;
}

/// The mean phase of each wall's points, for each number of repeats in a turn.
using WallPhases = std::vector<std::array<std::complex<double>, 2>>;

WallPhases phases_of(const std::vector<WallPoint>& points, const std::array<AngleSurface, 2>& walls) {
  // A wall that few points lie on proves nothing.
  std::array<double, 2> total{0.01 * points.size() + 3, 0.01 * points.size() + 3};
  for (const WallPoint& point : points) total[point.wall] += point.weight;
  WallPhases phases(kMostTracedTeeth + 2);
  for (const WallPoint& point : points) {
    const std::complex<double> step =
        std::polar(1.0, point.angle - point.powers.value.dot(walls[point.wall].coefficients));
    std::complex<double> phase = point.weight / total[point.wall];
    for (auto& sums : phases) {
      sums[point.wall] += phase;
      phase *= step;
    }
  }
  return phases;
}

void count_repeats(const WallPhases& phases, TracedTeeth& traced) {
  const auto in_step = [&](int count) {
    return std::min(std::abs(phases[count][0]), std::abs(phases[count][1]));
  };
  // Points within a small angle keep step with any small count, so a peak counts only after the first dip.
  int dip = 1;
  while (dip < kMostTracedTeeth && in_step(dip) > 0.5) ++dip;
  double best = 0;
  for (int count = std::max(dip, 3); count <= kMostTracedTeeth; ++count)
    best = std::max(best, in_step(count));
  int teeth = 0;
  for (int count = kMostTracedTeeth; best > 0.55 && count >= std::max(dip, 3); --count) {
    if (in_step(count) >= std::max({0.85 * best, in_step(count - 1), in_step(count + 1)})) teeth = count;
  }
  const int repeats = std::max(teeth, 1);
  traced.in_step = in_step(teeth > 0 ? teeth : 60);
  for (const int wall : {0, 1})
    traced.walls[wall].coefficients[0] = std::arg(phases[repeats][wall]) / repeats;
  if (teeth > 0) traced.count(teeth);
}

/// Whether both walls come again on several teeth, and each time over much of the face. About a false axis,
/// pieces of one slot may keep step with some count too.
bool is_borne_out(const std::vector<WallPoint>& points, const TracedTeeth& traced) {
  std::array<std::map<long, std::pair<double, double>>, 2> spans;
  for (const WallPoint& point : points) {
    if (point.weight < 0.5) continue;
    const double turn = point.angle - point.powers.value.dot(traced.walls[point.wall].coefficients);
    const long slot = (std::lround(turn / traced.pitch()) % traced.teeth + traced.teeth) % traced.teeth;
    const double y = point.powers.value[2];
    auto& [least, most] = spans[point.wall].try_emplace(slot, y, y).first->second;
    least = std::min(least, y);
    most = std::max(most, y);
  }
  return std::ranges::all_of(spans, [&](const auto& wall) {
    return std::ranges::count_if(wall, [](const auto& slot) {
             return slot.second.second - slot.second.first > 0.5;
           }) >= (traced.teeth < 14 ? 2 : 3);
  });
}

}  // namespace

void TracedTeeth::count(int counted) {
  teeth = counted;
  const double apart = walls[1].at(Vec2::Zero()) - walls[0].at(Vec2::Zero());
  walls[1].coefficients[0] -= pitch() * std::floor(apart / pitch());
}

std::optional<TracedTeeth> trace_teeth(const SurfaceSample& surface, const AxisLine& axis) {
  TracedTeeth traced;
  std::vector<SlopedPoint> band;
  for (const bool reversed : {false, true}) {
    traced.part_from_scan = frame_about(axis, surface.mean, reversed);
    band = largest_band(sloped_points(surface, traced.part_from_scan), surface.reach + 1e-9);
    if (band.size() < kFewestFlankNormals) return std::nullopt;
    traced.view = view_of(band);
    // No normal is found so near an edge, which in a sparse scan is much of the depth.
    traced.view.half_depth += 0.5 * surface.reach;
    if (!faces_backward(surface, traced.part_from_scan, traced.view)) break;
  }
  std::vector<WallPoint> points = middle_points(band, traced.view);
  if (points.size() < kFewestFlankNormals / 2) return std::nullopt;
  traced.walls = walls_from_slopes(points);
  count_repeats(phases_of(points, traced.walls), traced);
  if (traced.teeth > 0 && !is_borne_out(points, traced)) return std::nullopt;
  return traced;
}

}  // namespace cradle
