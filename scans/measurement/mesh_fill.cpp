#include "scans/measurement/mesh_fill.h"

#include <map>

#include "flanks/surface/swept_blade.h"
#include "scans/alignment/flank_form.h"
#include "scans/parallel.h"
#include "scans/random.h"

namespace cradle {
namespace {

constexpr double kMostFillPoints = 200'000;
constexpr double kMostTurnedPoints = 40'000;

double area_of(const Facet& corners) {
  return (corners[1] - corners[0]).cross(corners[2] - corners[0]).norm() / 2;
}

/// The points to a square millimetre. This gives about ten to the cell of a node.
double fill_density(double module) { return 1 / square(0.18 * module); }

/// Barycentric weights for about `wanted` points, spread evenly by the R2 low-discrepancy sequence, which is
/// built on the plastic number.
std::vector<Vec3> corner_weights(double wanted, std::size_t seed) {
  Random random(seed);
  std::vector<Vec3> weights(static_cast<std::size_t>(wanted + random.share()));
  Vec2 at{random.share(), random.share()};
  for (Vec3& weight : weights) {
    at += Vec2(0.7548776662, 0.5698402910);
    at -= at.array().floor().matrix();
    const Vec2 within = at.sum() > 1 ? Vec2(Vec2::Ones() - at) : at;
    weight = {within.x(), within.y(), 1 - within.sum()};
  }
  return weights;
}

Vec3 weighted_point(const Facet& corners, const Vec3& weights) {
  return weights[0] * corners[0] + weights[1] * corners[1] + weights[2] * corners[2];
}

/// The excess metal at a point over the flank's point that has the same place in the axial section.
double excess_over(const FlankPoint& flank, const Vec3& point) {
  return wrap_signed(std::atan2(point.y(), point.x()) - flank.angle) * flank.lever();
}

/// A corner may lie on an edge of the tooth or down in the fillet, where the table does not reach.
std::optional<double> excess_at_corner(const Flank& flank, const FlankPoint& near, const Vec3& corner) {
  const auto point = flank.at(section_of(corner), near);
  if (point && point->depth >= edge_depth(flank.cut().blade)) return excess_over(*point, corner);
  const SurfaceDistance fillet = distance_from_cut(flank, corner);
  return fillet.normal.dot(near.normal) > 0.85 ? std::optional(-fillet.distance) : std::nullopt;
}

/// A triangle that lies along a flank, turned back into the slot at angle zero.
struct FlankFacet {
  Facet corners;
  FlankHit hit;
  double slot = 0;
  /// The point of the flank at the triangle's centre.
  FlankPoint near;
  Vec3 excesses;
  /// The mean excess of the flat triangle over a surface that is curved through its corners.
  double sag = 0;
};

std::optional<FlankFacet> facet_on_flank(const FlankMap& map, const Facet& corners, const Vec3& normal) {
  const Vec3 centre = weighted_point(corners, Vec3::Constant(1.0 / 3));
  ToothPlace place = map.place_of(centre);
  if (!(std::abs(place.u) < 1 && std::abs(place.v) < 1)) return std::nullopt;
  place.u = std::clamp(place.u, -0.9F, 0.9F);
  place.v = std::clamp(place.v, -0.9F, 0.9F);
  const std::optional<FlankHit> hit = map.nearest(place);
  if (!hit || std::abs(map.normal(centre, place, hit->side).dot(normal)) < 0.9) return std::nullopt;

  const Flank& flank = map.member().flanks[hit->side];
  const std::optional<FlankPoint> near = flank.at(section_of(centre));
  if (!near) return std::nullopt;
  const double pitch = map.member().pitch();
  FlankFacet facet{corners, *hit, pitch * std::round((place.angle - near->angle) / pitch), *near};
  for (int i = 0; i < 3; ++i) {
    facet.corners[i] = turned(corners[i], -facet.slot);
    facet.excesses[i] = excess_at_corner(flank, *near, facet.corners[i]).value_or(NAN);
  }
  if (!facet.excesses.allFinite() ||
      facet.excesses.maxCoeff() - facet.excesses.minCoeff() > 0.1 * map.module())
    return std::nullopt;
  // Over a triangle, a quadratic that is zero at the corners averages three quarters of its central value.
  facet.sag = 0.75 * (excess_over(*near, turned(centre, -facet.slot)) - facet.excesses.mean());
  return facet;
}

/// Some programs thin by dropping vertices, and the rest stay on the surface. Others move them outward so
/// that the triangles straddle it. This returns 0 for the first kind and 1 for the second. It tells them
/// apart by whether the vertices stand further out where the triangles about them sag more.
double straddling_share(const FlankMap& map, const std::vector<std::optional<FlankFacet>>& facets) {
  struct Corner {
    Side side = Side::concave;
    FormSample excess;
    double sag = 0;
    double area = 0;
  };
  std::map<std::array<double, 4>, Corner> corners;
  for (const std::optional<FlankFacet>& facet : facets) {
    for (int i = 0; facet && i < 3; ++i) {
      const Vec3& at = facet->corners[i];
      const ToothPlace place = map.place_of(at);
      if (!FlankMap::within_edges(place)) continue;
      Corner& corner = corners[{facet->slot, at.x(), at.y(), at.z()}];
      corner.side = facet->hit.side;
      corner.excess = {facet->hit.tooth, place.u, place.v, static_cast<float>(facet->excesses[i])};
      corner.sag += facet->sag * area_of(facet->corners);
      corner.area += area_of(facet->corners);
    }
  }
  double together = 0;
  double alone = square(10 * kMicron);  // so that a few corners, or even sags, decide nothing
  for (const Side side : kSides) {
    std::vector<FormSample> excesses;
    std::vector<FormSample> sags;
    for (const auto& [at, corner] : corners) {
      if (corner.side != side) continue;
      excesses.push_back(corner.excess);
      sags.emplace_back(corner.excess).value = static_cast<float>(corner.sag / corner.area);
    }
    // The part's own errors are smooth, and are taken out of both.
    const FlankForm excess_form = fit_form(excesses, map.teeth());
    const FlankForm sag_form = fit_form(sags, map.teeth());
    for (std::size_t i = 0; i < sags.size(); ++i) {
      const FormSample& at = sags[i];
      const double sag = at.value - sag_form.at(at.tooth, at.u, at.v);
      together -= sag * (excesses[i].value - excess_form.at(at.tooth, at.u, at.v));
      alone += square(sag);
    }
  }
  return std::clamp(together / alone, 0.0, 1.0);
}

std::vector<Vec3> fill_on_flank(const FlankMap& map, const FlankFacet& facet, double straddling,
                                const std::vector<Vec3>& weights) {
  std::vector<Vec3> points;
  for (const Vec3& weight : weights) {
    const Vec3 flat = weighted_point(facet.corners, weight);
    const auto point = map.member().flanks[facet.hit.side].at(section_of(flat), facet.near);
    if (!point) continue;
    const double excess = weight.dot(facet.excesses) + straddling * facet.sag;
    points.push_back(turned(point->position, facet.slot + excess / point->lever()));
  }
  return points;
}

/// On a turned surface every normal meets the axis.
bool lies_on_turned_surface(const FlankMap& map, const Facet& corners, const Vec3& normal) {
  const Vec3 centre = weighted_point(corners, Vec3::Constant(1.0 / 3));
  const double radius = centre.head<2>().norm();
  return radius < 2 * map.outside_radius() && std::abs(normal.dot(about_z(centre))) < 0.15 * radius;
}

std::vector<Vec3> fill_on_turned(const Facet& corners, const Vec3& normal, const std::vector<Vec3>& weights) {
  const Vec3 radii(corners[0].head<2>().norm(), corners[1].head<2>().norm(), corners[2].head<2>().norm());
  std::vector<Vec3> points;
  for (const Vec3& weight : weights) {
    Vec3& point = points.emplace_back(weighted_point(corners, weight));
    if (std::abs(normal.z()) < 0.9995) point.head<2>() = weight.dot(radii) * point.head<2>().normalized();
  }
  return points;
}

}  // namespace

std::vector<Facet> triangles_to_fill(const Scan& scan, double module, double scale) {
  // A longer edge may span a node's cell and leave it no vertex. The second bound keeps a scan that is read
  // in the wrong unit from having every triangle filled.
  const double least = std::max(0.4 * module / scale, 1e-3 * (scan.max - scan.min).minCoeff());
  if (!scan.long_triangles) return {};
  std::vector<Facet> triangles = scan.long_triangles(least);
  for (Facet& corners : triangles) {
    for (Vec3& corner : corners) corner *= scale;
  }
  return triangles;
}

std::vector<Vec3> fill_flat(double module, const std::vector<Facet>& triangles) {
  // The area is capped at that of a flank's largest triangle, or the scanner's table would take all the
  // points.
  const auto counted_area = [&](const Facet& corners) {
    return std::min(area_of(corners), 4 * square(module));
  };
  double area = 1e-9;
  for (const Facet& corners : triangles) area += counted_area(corners);
  const double density = std::min(fill_density(module), kMostFillPoints / 2 / area);
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    for (const Vec3& weight : corner_weights(density * counted_area(triangles[i]), i))
      points.push_back(weighted_point(triangles[i], weight));
  }
  return points;
}

MeshFill fill_curved(const FlankMap& map, const std::vector<Facet>& triangles, const Pose& part_from_scan) {
  struct FilledFacet {
    Facet corners;
    Vec3 normal;
    double area = 0;
    bool turned = false;
    std::vector<Vec3> points;
  };
  std::vector<FilledFacet> facets;
  double turned_area = 1e-9;
  double other_area = 1e-9;
  for (Facet corners : triangles) {
    for (Vec3& corner : corners) corner = part_from_scan * corner;
    const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
    const bool turned = lies_on_turned_surface(map, corners, normal);
    const auto near_teeth = [&](const Vec3& corner) { return std::abs(map.place_of(corner).v) < 2; };
    if (!turned && !std::ranges::all_of(corners, near_teeth)) continue;
    facets.push_back({corners, normal, std::min(area_of(corners), square(map.outside_radius())), turned});
    (turned ? turned_area : other_area) += facets.back().area;
  }
  const double turned_density = std::min(fill_density(map.module()), kMostTurnedPoints / turned_area);
  const double flank_density = std::min(fill_density(map.module()), kMostFillPoints / other_area);
  std::vector<std::optional<FlankFacet>> on_flanks(facets.size());
  in_parallel(facets.size(), [&](std::size_t i) {
    if (!facets[i].turned) on_flanks[i] = facet_on_flank(map, facets[i].corners, facets[i].normal);
  });
  const double straddling = straddling_share(map, on_flanks);
  in_parallel(facets.size(), [&](std::size_t i) {
    FilledFacet& facet = facets[i];
    if (facet.turned)
      facet.points =
          fill_on_turned(facet.corners, facet.normal, corner_weights(turned_density * facet.area, i));
    if (const std::optional<FlankFacet>& on_flank = on_flanks[i])
      facet.points = fill_on_flank(map, *on_flank, straddling, corner_weights(flank_density * facet.area, i));
  });

  const Pose scan_from_part = part_from_scan.inverse();
  MeshFill fill;
  double sags = 0;
  for (std::size_t i = 0; i < facets.size(); ++i) {
    for (const Vec3& point : facets[i].points)
      (facets[i].turned ? fill.turned : fill.flanks).push_back(scan_from_part * point);
    if (const std::optional<FlankFacet>& facet = on_flanks[i]) {
      sags += square(facet->sag) * facets[i].points.size();
      ++fill.flank_triangles;
    }
  }
  fill.sag = mm(std::sqrt(sags / std::max<std::size_t>(fill.flanks.size(), 1)));
  return fill;
}

}  // namespace cradle
