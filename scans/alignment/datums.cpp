#include "scans/alignment/datums.h"

#include "core/fitting/least_squares.h"
#include "core/fitting/normal_equations.h"
#include "scans/alignment/sample_blocks.h"
#include "scans/parallel.h"
#include "scans/random.h"
#include "scans/robust.h"

namespace cradle {
namespace {

using SurfaceKind = TurnedSurface::Kind;

constexpr double kPeakBin = 0.25;
/// How far from its peak a surface's points are sought, and so about the most runout that can be told.
constexpr double kPeakBand = 0.6;
/// Teeth that are further than this from the axis of their seat cannot be read about it.
constexpr double kMostEccentricity = 0.3;
constexpr std::size_t kPeaksTried = 6;
constexpr std::size_t kFewestDatumPoints = 50;
constexpr std::size_t kSoughtPoints = 500;
constexpr double kRoughestDatum = 0.04;
constexpr double kNarrowestDatum = 1.0;
/// A surface agrees with an axis if the axis moves it by no more than this RMS.
constexpr double kDatumAgreement = 0.002;
/// A cylinder in no usual place may be the fixture's, unless it runs this true to the teeth.
constexpr double kUnusualCylinderRunout = 0.05;
/// About how far the teeth may lie from the datums.
constexpr double kTeethOffDatum = 0.1;

/// A point off the teeth: z from the middle of the teeth, the radius, and the direction of that radius.
struct BodyPoint {
  double z, r;
  Vec2 outward;
};

/// An axis is its offset in x and y at the teeth, then its slopes. A surface adds its own place to these.
using SurfaceSums = NormalEquations<5>;
using AxisSums = NormalEquations<4>;

struct FittedSurface : TurnedSurface {
  SurfaceSums sums;
  /// The surface's sums with its place eliminated (the Schur complement), and weighted by the scatter.
  AxisSums axis;

  [[nodiscard]] double place_about(const Eigen::Vector4d& shift) const {
    return place + (sums.right[4] - sums.matrix.row(4).head<4>().dot(shift)) / sums.matrix(4, 4);
  }

  /// The rise in chi-square from the surface's own axis to this one.
  [[nodiscard]] double strain(const Eigen::Vector4d& shift) const {
    const Eigen::Vector4d away = shift - axis.solve(1e-6);
    return away.dot(axis.matrix * away);
  }
  [[nodiscard]] double moved_by(double strain) const {
    return scatter * std::sqrt(std::max(strain, 0.0) / points);
  }
};

std::vector<BodyPoint> body_points(const FlankMap& map, const std::vector<Vec3>& sample,
                                   const Pose& part_from_scan) {
  const ToothFace& face = map.member().face;
  const double middle = face.at({0, 0}).z;
  const double reach = 2 * map.outside_radius();
  const auto is_on_body = [&](const Vec3& scanned) {
    const Section section = section_of(posed(part_from_scan, scanned));
    const double u = face.u_of(section);
    const double height = face.height_of(section);
    const bool toothed = all_hold(std::abs(u) < 1.02, height > face.root_height(u) - 0.3 * map.module(),
                                  height < face.tip_height(u) + 0.3 * map.module());
    return all_hold(!toothed, section.r > 0, section.r < reach, std::abs(section.z - middle) < 1000);
  };
  const auto shares = gather_in_shares(sample.size(), [&](std::size_t first, std::size_t end) {
    std::vector<BodyPoint> share;
    share.reserve((end - first) / 2);
    for_each_where(std::span(sample).subspan(first, end - first), is_on_body, [&](const Vec3& scanned) {
      const Vec3 point = posed(part_from_scan, scanned);
      const Section section = section_of(point);
      share.push_back({section.z - middle, section.r, point.head<2>() / section.r});
    });
    return share;
  });
  std::size_t count = 0;
  for (const std::vector<BodyPoint>& share : shares) count += share.size();
  std::vector<BodyPoint> points;
  points.reserve(count);
  for (const std::vector<BodyPoint>& share : shares) points.insert(points.end(), share.begin(), share.end());
  return points;
}

/// The highest peaks of a histogram of the values between `least` and `most`.
std::vector<double> peaks_of(const std::vector<BodyPoint>& points, double BodyPoint::*value, double least,
                             double most, std::size_t count) {
  std::vector<std::size_t> bins(static_cast<std::size_t>((most - least) / kPeakBin) + 2);
  for (const BodyPoint& point : points) {
    if (!all_hold(point.*value >= least, point.*value <= most)) continue;
    const auto bin = static_cast<std::size_t>((point.*value - least) / kPeakBin);
    ++bins[bin];  // each bin is two steps wide, so that no peak falls between two
    ++bins[bin + 1];
  }
  std::vector<double> peaks;
  while (peaks.size() < count) {
    const auto top = std::ranges::max_element(bins) - bins.begin();
    if (bins[top] < kFewestDatumPoints) break;
    peaks.push_back(least + top * kPeakBin);
    std::fill(bins.begin() + std::max<std::ptrdiff_t>(top - 3, 0),
              bins.begin() + std::min(top + 4, std::ssize(bins)), 0);
  }
  return peaks;
}

std::optional<FittedSurface> fit_turned_surface(const std::vector<BodyPoint>& points, bool cylinder,
                                                double peak, bool may_be_wavy) {
  std::vector<const BodyPoint*> band;
  Wave wave;
  const auto value_of = [&](const BodyPoint& point) {
    return (cylinder ? point.r : point.z) - peak - (may_be_wavy ? wave.at(point.outward) : 0);
  };
  const double BodyPoint::*across = cylinder ? &BodyPoint::r : &BodyPoint::z;
  for_each_where(
      points, [&](const BodyPoint& point) { return std::abs(point.*across - peak) < kPeakBand; },
      [&](const BodyPoint& point) { band.push_back(&point); });
  const auto terms_of = [&](const BodyPoint& point) {
    const Vec2 offset = cylinder ? point.outward : Vec2::Zero();
    const Vec2 slope = (cylinder ? point.z : -point.r) * point.outward;
    return SurfaceSums::Vector(offset.x(), offset.y(), slope.x(), slope.y(), 1);
  };

  // IRLS with a shrinking scale closes in on the densest sheet within the band, using a few of its points.
  const std::span sought(band.data(), std::min(band.size(), kSoughtPoints));
  std::vector<Vec2> directions;
  for (const BodyPoint* point : sought) directions.push_back(point->outward);
  may_be_wavy = may_be_wavy && goes_all_round(directions);
  SurfaceSums::Vector fit = SurfaceSums::Vector::Zero();
  std::vector<double> close;
  for (const double scale : {0.6, 0.3, 0.15, 0.08, 0.05, 0.04, 0.04}) {
    NormalEquations<9> sums;
    SurfaceSums without_wave;
    close.clear();
    for (const BodyPoint* point : sought) {
      const double value = value_of(*point);
      const SurfaceSums::Vector terms = terms_of(*point);
      const double residual = value - terms.dot(fit);
      if (may_be_wavy) {
        NormalEquations<9>::Vector all;
        all.head<5>() = terms;
        all.tail<4>() = Wave::terms(point->outward);
        sums.add(all, value, soft_weight(residual, scale));
      } else {
        without_wave.add(terms, value, soft_weight(residual, scale));
      }
      if (std::abs(residual) < 4 * kRoughestDatum) close.push_back(residual);
    }
    sums.matrix.topLeftCorner<5, 5>() += without_wave.matrix;
    sums.right.head<5>() += without_wave.right;
    const NormalEquations<9>::Vector solved = sums.solve(1e-6);
    fit = solved.head<5>();
    wave.sizes += solved.tail<4>();
  }
  FittedSurface surface{{cylinder ? SurfaceKind::cylinder : SurfaceKind::face, peak}};
  if (may_be_wavy) surface.wave = wave;
  surface.scatter = std::max(spread_of(close), 0.2 * kMicron);
  if (surface.scatter > kRoughestDatum || 3 * close.size() < sought.size()) return std::nullopt;

  std::vector<double> extent;
  for (const BodyPoint* point : band) {
    if (std::abs(value_of(*point) - terms_of(*point).dot(fit)) > 3.5 * surface.scatter) continue;
    surface.sums.add(terms_of(*point), value_of(*point));
    ++surface.points;
    if (extent.size() < kSoughtPoints) extent.push_back(cylinder ? point->z : point->r);
  }
  // One circle of points lies on a cylinder and on a plane, and shows neither.
  if (surface.points < kFewestDatumPoints ||
      quantile_of(extent, 0.8) - quantile_of(extent, 0.2) < kNarrowestDatum / 2) {
    return std::nullopt;
  }
  surface.from = quantile_of(extent, 0.02);
  surface.to = quantile_of(extent, 0.98);
  // Two circles do not show a surface either, since they may be the edges of other surfaces.
  const auto between = [&](double at) {
    return std::abs(at - (surface.from + surface.to) / 2) < 0.45 * (surface.to - surface.from);
  };
  if (5 * std::ranges::count_if(extent, between) < std::ssize(extent)) return std::nullopt;
  const SurfaceSums& sums = surface.sums;
  const Eigen::Vector4d with_place = sums.matrix.col(4).head<4>() / sums.matrix(4, 4);
  surface.axis.matrix = (sums.matrix.topLeftCorner<4, 4>() - with_place * sums.matrix.row(4).head<4>()) /
                        square(surface.scatter);
  surface.axis.right = (sums.right.head<4>() - with_place * sums.right[4]) / square(surface.scatter);
  return surface;
}

/// Fits a cylinder or a plane to each peak of the points' radii and z. The results have their z in the part
/// frame.
std::vector<FittedSurface> turned_surfaces(const FlankMap& map, const std::vector<BodyPoint>& points,
                                           std::optional<double> mounting_distance, double window) {
  const double middle = map.member().face.at({0, 0}).z;
  struct Search {
    double BodyPoint::*value;
    double least, most;
    std::size_t count;
  };
  std::vector<Search> searches{
      {&BodyPoint::r, 0.08 * map.outside_radius(), 1.05 * map.outside_radius(), kPeaksTried}};
  if (mounting_distance) {
    const double z = *mounting_distance - middle;
    searches.push_back({&BodyPoint::z, z - window, z + window, 2});
    // A small shoulder that is out of place may be none of the largest planes.
    searches.push_back({&BodyPoint::z, z + window, z + window + map.module(), 1});
    searches.push_back({&BodyPoint::z, z - window - map.module(), z - window, 1});
  }
  searches.push_back({&BodyPoint::z, -1000, 1000, kPeaksTried});
  std::vector<std::vector<double>> found(searches.size());
  in_parallel(searches.size(), [&](std::size_t i) {
    found[i] = peaks_of(points, searches[i].value, searches[i].least, searches[i].most, searches[i].count);
  });

  std::vector<double> peaks = found.front();
  const std::size_t cylinders = peaks.size();
  for (const std::vector<double>& planes : std::span(found).subspan(1)) {
    for (const double peak : planes) {
      const auto is_same = [&](double other) { return std::abs(other - peak) < kPeakBand; };
      if (std::ranges::none_of(std::span(peaks).subspan(cylinders), is_same)) peaks.push_back(peak);
    }
  }

  std::vector<std::optional<FittedSurface>> fits(peaks.size());
  in_parallel(peaks.size(), [&](std::size_t i) {
    fits[i] = fit_turned_surface(points, i < cylinders, peaks[i], map.member().member == Member::gear);
  });

  std::vector<FittedSurface> surfaces;
  for (std::optional<FittedSurface>& fit : fits) {
    if (!fit) continue;
    if (fit->is_cylinder()) {
      fit->from += middle;
      fit->to += middle;
    } else {
      fit->place += middle;
      if (fit->to > 1.05 * map.outside_radius()) fit->kind = SurfaceKind::plate;
    }
    surfaces.push_back(*fit);
  }
  return surfaces;
}

/// Names the bore or journal that the part runs on, and puts it first.
void choose_cylinder(const FlankMap& map, std::optional<double> mounting_distance,
                     std::vector<FittedSurface>& surfaces) {
  const ToothFace& face = map.member().face;
  const Section toe = face.at_height(-1, face.root_height(-1));
  const Section heel = face.at_height(1, face.root_height(1));
  const double back = mounting_distance.value_or(heel.z);
  const bool pinion = map.member().member == Member::pinion;
  for (FittedSurface& surface : surfaces) {
    if (!surface.is_cylinder()) continue;
    const double middle = (surface.from + surface.to) / 2;
    const double deepest = mounting_distance.value_or(heel.z + 2 * face.half_width());
    if (surface.place < toe.r && middle > toe.z && middle < deepest &&
        surface.from < std::max(heel.z, back - 1)) {
      surface.kind = SurfaceKind::bore;
    }
    if (surface.place < heel.r && surface.from > back - 2 && (pinion || surface.place < toe.r / 2))
      surface.kind = SurfaceKind::journal;
  }
  const auto rank = [&](const FittedSurface& surface) {
    if (surface.kind == SurfaceKind::journal) return std::pair(pinion ? 0 : 1, surface.from);
    if (surface.kind == SurfaceKind::bore) return std::pair(pinion ? 1 : 0, surface.place);
    return std::pair(surface.is_cylinder() ? 2 : 3, -static_cast<double>(surface.points));
  };
  std::ranges::stable_sort(surfaces, {}, rank);
}

FittedSurface* choose_mounting_face(std::vector<FittedSurface>& surfaces, double mounting_distance,
                                    double window, Datums& datums) {
  FittedSurface* chosen = nullptr;
  double least = window;
  for (FittedSurface& surface : surfaces) {
    if (surface.is_cylinder()) continue;
    const double z = surface.place_about(surface.axis.solve(1e-6));
    const double away = std::abs(z - mounting_distance);
    if (!datums.nearest_plane || away < std::abs(*datums.nearest_plane - mounting_distance)) {
      datums.nearest_plane = z;
      datums.nearest_is_own = surface.kind != SurfaceKind::plate;
    }
    // A plate stands for the mounting face only if the part must be lying on it.
    const double handicap = surface.kind == SurfaceKind::plate ? window - 0.2 : 0;
    if (away + handicap >= least) continue;
    least = away + handicap;
    chosen = &surface;
  }
  if (chosen == nullptr) return nullptr;
  if (chosen->kind == SurfaceKind::face) chosen->kind = SurfaceKind::mounting_face;
  datums.nearest_plane.reset();
  return chosen;
}

/// How far the mounting face may lie from its place. That place is found from the face cone, and a slender
/// cone gives it poorly.
double mounting_window(const FlankMap& map) { return 1 + 0.1 / sin(map.member().blank.face_angle); }

/// The centre of the circle that most of the points lie on, seen along the axis, by RANSAC. Only circles that
/// are from `least` to `most` off the axis are tried.
std::optional<Vec2> centre_off_axis(const std::vector<Vec2>& points, double least, double most) {
  constexpr int kCirclesTried = 300;
  Random random(1);
  std::optional<Vec2> best;
  auto most_votes = static_cast<std::ptrdiff_t>(kFewestDatumPoints);
  for (int trial = 0; trial < kCirclesTried && points.size() > kFewestDatumPoints; ++trial) {
    const Vec2& first = points[random.below(points.size())];
    Eigen::Matrix2d chords;
    chords << (points[random.below(points.size())] - first).transpose(),
        (points[random.below(points.size())] - first).transpose();
    const Vec2 centre = first + chords.inverse() * chords.rowwise().squaredNorm() / 2;
    if (!(centre.norm() > least && centre.norm() < most)) continue;
    const double radius = (first - centre).norm();
    const auto votes = std::ranges::count_if(
        points, [&](const Vec2& point) { return std::abs((point - centre).norm() - radius) < 0.1; });
    if (votes > most_votes) std::tie(most_votes, best) = std::pair(votes, centre);
  }
  return best;
}

/// The surfaces taken so far, and the axis that they give with the teeth.
class DatumAxis {
 public:
  explicit DatumAxis(double radius) {
    sums_.matrix.diagonal() =
        Eigen::Vector4d(1, 1, radius * radius, radius * radius) / square(kTeethOffDatum);
  }

  void take(const FittedSurface& surface) {
    sums_.matrix += surface.axis.matrix;
    sums_.right += surface.axis.right;
    taken_.push_back(&surface);
  }

  void take_if_agreeing(const FittedSurface& surface) {
    DatumAxis with = *this;
    with.take(surface);
    double strain = surface.strain(with.shift());
    for (const FittedSurface* other : taken_) strain += other->strain(with.shift()) - other->strain(shift());
    if (strain < 20 || surface.moved_by(strain) < kDatumAgreement) *this = with;
  }

  [[nodiscard]] Eigen::Vector4d shift() const { return sums_.solve(); }
  [[nodiscard]] const std::vector<const FittedSurface*>& taken() const { return taken_; }

 private:
  AxisSums sums_;
  std::vector<const FittedSurface*> taken_;
};

}  // namespace

std::string_view name_of(TurnedSurface::Kind kind) {
  return std::array{
      "bore", "journal", "cylinder", "mounting_face", "plate", "face"}[static_cast<std::size_t>(kind)];
}

Datums find_datums(const FlankMap& map, const std::vector<Vec3>& sample, const Pose& part_from_scan,
                   std::optional<double> mounting_distance) {
  const double window = mounting_window(map);
  std::vector<FittedSurface> surfaces =
      turned_surfaces(map, body_points(map, sample, part_from_scan), mounting_distance, window);
  choose_cylinder(map, mounting_distance, surfaces);

  Datums datums;
  DatumAxis axis(map.outside_radius());
  const FittedSurface* mounting =
      mounting_distance ? choose_mounting_face(surfaces, *mounting_distance, window, datums) : nullptr;
  if (mounting != nullptr) axis.take(*mounting);
  for (const FittedSurface& surface : surfaces) {
    if (&surface == mounting || surface.kind == SurfaceKind::plate) continue;
    if (&surface == surfaces.data() && surface.is_seat()) {
      axis.take(surface);
    } else if (surface.moved_by(surface.strain(axis.shift())) < kUnusualCylinderRunout) {
      axis.take_if_agreeing(surface);
    }
  }

  const Eigen::Vector4d shift = axis.shift();
  const Vec3 centre(0, 0, map.member().face.at({0, 0}).z);
  datums.part_from_scan =
      small_motion({shift[3], -shift[2], 0}, {-shift[0], -shift[1], 0}, centre) * part_from_scan;
  for (const FittedSurface* surface : axis.taken()) {
    datums.surfaces.push_back(static_cast<const TurnedSurface&>(*surface));
    datums.surfaces.back().place = surface->place_about(shift);
  }
  if (mounting != nullptr) datums.mounting_face = datums.surfaces.front().place;
  return datums;
}

std::optional<MisplacedDatum> find_misplaced_datum(const FlankMap& map, const std::vector<Vec3>& sample,
                                                   const std::optional<Pose>& on_teeth,
                                                   std::optional<double> mounting_distance, Datums& datums) {
  if (on_teeth) {
    const Vec2 off =
        (datums.part_from_scan * on_teeth->inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z)).head<2>();
    const auto seat = std::ranges::find_if(datums.surfaces, &TurnedSurface::is_cylinder);
    if (seat != datums.surfaces.end() && off.norm() > kMostEccentricity) {
      const MisplacedDatum found{seat->kind, mm(off.norm()), mm(kMostEccentricity)};
      datums.part_from_scan = Eigen::Translation3d(-off.x(), -off.y(), 0) * datums.part_from_scan;
      std::erase_if(datums.surfaces, [](const TurnedSurface& surface) { return surface.is_cylinder(); });
      return found;
    }
  }

  // Anything that is further off is more likely another surface of the part, or of its fixture.
  const double furthest = mounting_window(map) + map.module();
  if (mounting_distance && datums.nearest_plane && datums.nearest_is_own) {
    const double off = *datums.nearest_plane - *mounting_distance;
    if (std::abs(off) < furthest)
      return MisplacedDatum{SurfaceKind::mounting_face, mm(off), mm(mounting_window(map))};
  }

  const SurfaceKind usual = map.member().member == Member::pinion ? SurfaceKind::journal : SurfaceKind::bore;
  if (!on_teeth || std::ranges::count(datums.surfaces, usual, &TurnedSurface::kind) > 0) return std::nullopt;
  const bool has_other_seat = std::ranges::any_of(datums.surfaces, &TurnedSurface::is_seat);
  const std::vector<BodyPoint> points = body_points(map, sample, datums.part_from_scan);
  const ToothFace& face = map.member().face;
  const double back = mounting_distance.value_or(face.at({1, -1}).z) - face.at({0, 0}).z;
  for (const SurfaceKind kind : {SurfaceKind::journal, SurfaceKind::bore}) {
    if (has_other_seat && kind != usual) continue;
    std::vector<Vec2> across;
    for (const BodyPoint& point : points) {
      const bool may_be_on_it = kind == SurfaceKind::journal
                                    ? point.z > back + 0.5 && point.r < face.at({1, -1}).r
                                    : point.z < back - 0.5 && point.r < face.at({-1, -1}).r;
      if (may_be_on_it && across.size() < 2 * kSoughtPoints) across.emplace_back(point.r * point.outward);
    }
    const std::optional<Vec2> centre = centre_off_axis(across, kMostEccentricity, furthest);
    if (!centre) continue;
    const Pose about_it = Eigen::Translation3d(-centre->x(), -centre->y(), 0) * datums.part_from_scan;
    std::vector<FittedSurface> surfaces =
        turned_surfaces(map, body_points(map, sample, about_it), std::nullopt, 0);
    choose_cylinder(map, mounting_distance, surfaces);
    if (surfaces.empty() || surfaces.front().kind != kind) continue;
    const Eigen::Vector4d axis = surfaces.front().axis.solve(1e-6);
    const double along = (surfaces.front().from + surfaces.front().to) / 2 - face.at({0, 0}).z;
    const double off = (*centre + axis.head<2>() + along * axis.tail<2>()).norm();
    if (off > kMostEccentricity) return MisplacedDatum{kind, mm(off), mm(kMostEccentricity)};
  }
  return std::nullopt;
}

std::vector<TopLandPoint> top_land_points(const FlankMap& map, const std::vector<Vec3>& sample,
                                          const Pose& part_from_scan, std::size_t most) {
  const ToothFace& face = map.member().face;
  const double squareness = cos(map.member().blank.face_angle - map.member().blank.pitch_angle);
  std::vector<TopLandPoint> points;
  for (std::size_t first = 0; first < sample.size() && points.size() < most; first += kBlock) {
    const SampleBlock block(map, sample, first, part_from_scan, {0.85F, 0.65F, 1.35F});
    for_each_marked(block.within, [&](std::size_t i) {
      const ToothPlace place = block.places[i];
      if (points.size() == most ||
          !(std::abs(map.across_tooth({place.u, 1, place.angle}).second - 0.5) < 0.35))
        return;
      const double height = face.height_of(section_of(block.points[i]));
      points.push_back({place.u, place.angle, (height - face.tip_height(place.u)) * squareness});
    });
  }
  return points;
}

std::optional<double> face_cone_excess(const FlankMap& map, const std::vector<Vec3>& sample,
                                       const Pose& part_from_scan) {
  constexpr std::size_t kFaceConePoints = 3000;
  std::vector<double> excesses;
  for (const TopLandPoint& point : top_land_points(map, sample, part_from_scan, kFaceConePoints))
    excesses.push_back(point.excess);
  if (excesses.size() < kFewestDatumPoints / 2) return std::nullopt;
  const double median = median_of(excesses);
  for (double& excess : excesses) excess -= median;
  const double scatter = std::max(spread_of(excesses), 0.2 * kMicron);
  if (scatter > 0.03 * map.module()) return std::nullopt;
  std::erase_if(excesses, [&](double excess) { return std::abs(excess) > 3.5 * scatter; });
  return median + mean_of(excesses);
}

}  // namespace cradle
