#include "scans/picture/part_picture.h"

#include <algorithm>

#include "scans/measurement/deviation_cloud.h"
#include "scans/measurement/mesh_fill.h"
#include "scans/robust.h"

namespace cradle {
namespace {

using FieldReadings = std::vector<SmoothField::Reading>;

constexpr std::size_t kMostPicturePoints = 500'000;
constexpr int kPictureColumns = 32;
constexpr int kEnoughToSmooth = 100;
/// If a stretch of one tooth has fewer points than this, they may all be strays.
constexpr std::size_t kFewestOnStretch = 8;
/// How far from the surface a point is still used, and the widest scatter that a block may have. Both are in
/// modules.
constexpr double kPictureReach = 0.35;
constexpr double kWidestScatter = 0.04;

bool is_flank(Surface surface) { return surface == Surface::concave || surface == Surface::convex; }
int picture_rows(Surface surface) { return is_flank(surface) ? 12 : surface == Surface::fillet ? 8 : 2; }
Vec2 in_unit_square(const SurfacePlace& place) { return {(place.u + 1) / 2, place.across}; }

/// The scan's points in the part frame, with the points that a thinned mesh stands for.
std::vector<Vec3> picture_points(const Scan& scan, const FlankMap& map, const Alignment& alignment) {
  std::vector<Vec3> points = scan.points.sample(kMostPicturePoints);
  const Eigen::Affine3d part_from_file = alignment.part_from_file();
  for (Vec3& point : points) point = part_from_file * point;
  const std::vector<Facet> triangles = triangles_to_fill(scan, map.module(), alignment.millimetres_in_unit);
  if (triangles.empty()) return points;
  for (const Vec3& point : fill_curved(map, triangles, alignment.part_from_scan).flanks)
    points.push_back(alignment.part_from_scan * point);
  return points;
}

double pictured_deviation(const FlankMap& map, const Comparison& comparison, const Vec3& point,
                          const SurfacePlace& place, Surface surface) {
  if (!is_flank(surface)) return place.distance - in_mm(comparison.options.spray);
  const Side side = surface == Surface::concave ? Side::concave : Side::convex;
  const ToothPlace on_face = map.place_of(point);
  std::optional<FlankHit> hit = map.nearest(on_face);
  if (!hit || hit->side != side) {
    const double lever = std::max(place.lever, 0.01);
    hit = {.side = side,
           .residual = static_cast<float>(place.distance / lever),
           .lever = static_cast<float>(lever)};
  }
  return flank_deviation_at(map, comparison, on_face, *hit);
}

std::vector<double> values_of_readings(const FieldReadings& readings) {
  std::vector<double> values;
  values.reserve(readings.size());
  for (const SmoothField::Reading& reading : readings) values.push_back(reading.value);
  return values;
}

/// Drops the readings that stand apart from their block of the stretch, and any block that is all scatter.
FieldReadings without_strays(const FieldReadings& readings, double module) {
  const int columns = std::clamp(static_cast<int>(readings.size()) / 40, 1, 12);
  const int rows = std::clamp(static_cast<int>(readings.size()) / 40 / columns, 1, 4);
  std::vector<FieldReadings> blocks(columns * rows);
  for (const SmoothField::Reading& reading : readings) {
    blocks[std::min(static_cast<int>(reading.place.y() * rows), rows - 1) * columns +
           static_cast<int>(reading.place.x() * columns)]
        .push_back(reading);
  }
  FieldReadings kept;
  for (const FieldReadings& block : blocks) {
    if (block.size() < kFewestOnStretch) continue;
    std::vector<double> values = values_of_readings(block);
    const double middle = median_of(values);
    for (double& value : values) value -= middle;
    const double scatter = spread_of(values);
    if (scatter > kWidestScatter * module) continue;
    std::ranges::copy_if(block, std::back_inserter(kept), [&](const SmoothField::Reading& reading) {
      return std::abs(reading.value - middle) < 5 * scatter + 10 * kMicron;
    });
  }
  return kept;
}

FieldReadings less_field(FieldReadings readings, const SmoothField& field) {
  for (SmoothField::Reading& reading : readings) reading.value -= field.at(reading.place);
  return readings;
}

/// The field that all the teeth share. Each tooth is levelled first, or a hole in a tooth with a pitch error
/// would show as form in the others.
SmoothField shared_field(const std::vector<FieldReadings>& teeth, int rows) {
  SmoothField shared({}, 1, 1, 0);
  for (int round = 0; round < 2; ++round) {
    FieldReadings all;
    for (const FieldReadings& tooth : teeth) {
      if (tooth.empty()) continue;
      const double level = median_of(values_of_readings(less_field(tooth, shared)));
      for (const auto& [place, value] : tooth) all.push_back({place, value - level});
    }
    shared = SmoothField(all, kPictureColumns, rows, kEnoughToSmooth);
  }
  return shared;
}

}  // namespace

PartPicture::PartPicture(const Scan& scan, const FlankMap& map, const Comparison& comparison)
    : surface_(map.member()), reach_(kPictureReach * map.module()), stretches_(ToothSurface::kStretches) {
  const std::vector<Vec3> points = picture_points(scan, map, comparison.alignment);
  struct Located {
    int stretch = -1;
    int tooth = 0;
    SmoothField::Reading reading;
  };
  std::vector<Located> located(points.size());
  in_shares(points.size(), kPointsInShare, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      const std::optional<SurfacePlace> place = surface_.locate(points[i], reach_);
      if (!place || std::abs(place->u) >= FlankMap::kUsedU) continue;
      const double deviation =
          pictured_deviation(map, comparison, points[i], *place, surface_.surface_of(place->stretch));
      if (std::isfinite(deviation))
        located[i] = {place->stretch, place->tooth, {in_unit_square(*place), deviation}};
    }
  });
  in_parallel(stretches_.size(), [&](std::size_t index) {
    const int stretch = static_cast<int>(index);
    const int rows = picture_rows(surface_.surface_of(stretch));
    std::vector<FieldReadings> teeth(map.teeth());
    for (const Located& one : located) {
      if (one.stretch == stretch) teeth[one.tooth].push_back(one.reading);
    }
    for (FieldReadings& tooth : teeth) tooth = without_strays(tooth, map.module());
    Stretch& found = stretches_[index].emplace(Stretch{shared_field(teeth, rows)});
    for (const FieldReadings& tooth : teeth)
      found.teeth.emplace_back(less_field(tooth, found.shared), kPictureColumns, rows, kEnoughToSmooth);
  });
}

std::vector<std::vector<double>> PartPicture::at(const PitchModel& model) const {
  constexpr int kStretches = ToothSurface::kStretches;
  std::vector<std::vector<double>> teeth(model.teeth);
  for (const PitchModel::Vertex& vertex : model.vertices) {
    if (vertex.surface == Surface::end || vertex.surface == Surface::turned) break;
    std::optional<SurfacePlace> place = surface_.locate(vertex.position, reach_);
    if (place && surface_.surface_of(place->stretch) != vertex.surface) {  // it lies where two meet
      const int next = (place->stretch + 1) % kStretches;
      const int before = (place->stretch + kStretches - 1) % kStretches;
      const bool forward = surface_.surface_of(next) == vertex.surface &&
                           (surface_.surface_of(before) != vertex.surface || place->across > 0.5);
      place->stretch = forward ? next : before;
      place->across = forward ? 0 : 1;
    }
    for (std::vector<double>& tooth : teeth) tooth.push_back(NAN);
    if (!place) continue;
    const Stretch& stretch = stretches_[place->stretch].value();
    const Vec2 spot = in_unit_square(*place);
    const double shared = stretch.shared.at(spot);
    for (std::size_t tooth = 0; tooth < teeth.size(); ++tooth) {
      if (stretch.teeth[tooth].covers(spot)) teeth[tooth].back() = shared + stretch.teeth[tooth].at(spot);
    }
  }
  return teeth;
}

}  // namespace cradle
