#include "scans/defects/outlier_patches.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>
#include <tuple>

#include "scans/robust.h"

namespace cradle {
namespace {

using Outlier = SurfaceRecord::Outlier;

/// A speck that a scanner makes up has a few points, all in one spot. A patch needs this many that lie apart:
/// fewer if they are all at one height.
constexpr std::size_t kFewestOfLevelPatch = 4;
constexpr std::size_t kFewestOfPatch = 6;
/// Points are linked within the first of these distances, and count as lying apart beyond the second. Both
/// are in multiples of the spacing of the scan's points.
constexpr double kLinkedWithin = 1.9;
constexpr double kApartBeyond = 0.5;
/// The empty space round one point counts as at most this many missing points of the surface.
constexpr double kMostHidden = 6;
/// A large patch is judged by at most this many of its points.
constexpr std::size_t kMostPointsTried = 200;

class PatchSearch {
 public:
  PatchSearch(const SurfaceRecord& surface, double scatter)
      : surface_(surface),
        scatter_(scatter),
        density_(surface.usual_density()),
        spacing_(1 / std::sqrt(density_)) {}

  std::vector<OutlierPatch> patches() {
    if (density_ == 0) return {};
    gather_points();
    std::vector<OutlierPatch> found;
    for (const std::vector<std::size_t>& group : linked_groups()) {
      if (!is_metal(group)) continue;
      OutlierPatch& patch = found.emplace_back();
      Eigen::AlignedBox2d box;
      for (const std::size_t index : group)
        box.extend(surface_.spot_of(patch.points.emplace_back(points_[index])));
      // A mesh may be much finer on a defect than beside it.
      patch.area_of_point = std::min(1 / density_, (box.sizes().array() + spacing_).prod() / group.size());
    }
    return found;
  }

 private:
  /// Sorts the outliers along each tooth, so that their order does not depend on the threads, and keeps one
  /// for each dot.
  void gather_points() {
    std::ranges::copy_if(surface_.outliers, std::back_inserter(points_),
                         [&](const Outlier& point) { return !surface_.is_seen(point.tooth, point.dot); });
    const auto dot_of = [](const Outlier& point) {
      return std::tuple(point.tooth, point.dot.x, point.dot.y);
    };
    std::ranges::sort(points_, {}, [&](const Outlier& point) {
      return std::tuple(dot_of(point), std::abs(point.residual), point.place.u, point.place.v,
                        point.place.angle);
    });
    const auto share_dot = [&](const Outlier& one, const Outlier& other) {
      return dot_of(one) == dot_of(other);
    };
    points_.erase(std::unique(points_.begin(), points_.end(), share_dot), points_.end());
    least_steps_.assign(points_.size(), HUGE_VAL);
  }

  [[nodiscard]] bool agree(double first, double second) const {
    return first * second > 0 &&
           std::abs(first - second) < 4 * scatter_ + std::max(std::abs(first), std::abs(second)) / 2;
  }

  /// Single-linkage clustering, with a union-find structure.
  std::vector<std::vector<std::size_t>> linked_groups() {
    const double reach = std::max(kLinkedWithin * spacing_, 2.3 * surface_.dot_size().maxCoeff());
    boost::disjoint_sets_with_storage<> groups(points_.size());
    for (std::size_t i = 0; i < points_.size(); ++i) {
      for (std::size_t j = i + 1; j < points_.size() && points_[j].tooth == points_[i].tooth; ++j) {
        const Vec2 apart = surface_.spot_of(points_[j]) - surface_.spot_of(points_[i]);
        if (apart.x() > reach) break;
        if (apart.squaredNorm() > reach * reach || !agree(points_[i].residual, points_[j].residual)) continue;
        groups.union_set(i, j);
        for (const std::size_t end : {i, j})
          least_steps_[end] =
              std::min<double>(least_steps_[end], std::abs(points_[i].residual - points_[j].residual));
      }
    }
    std::map<std::size_t, std::vector<std::size_t>> by_root;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (least_steps_[i] < HUGE_VAL) by_root[groups.find_set(i)].push_back(i);
    }
    std::vector<std::vector<std::size_t>> large;
    for (auto& [root, group] : by_root) {
      if (group.size() >= kFewestOfLevelPatch) large.push_back(std::move(group));
    }
    return large;
  }

  [[nodiscard]] bool is_metal(const std::vector<std::size_t>& group) const {
    std::vector<std::size_t> apart;
    std::vector<double> heights;
    std::vector<double> steps;
    for (std::size_t i = 0; i < group.size(); i += 1 + group.size() / kMostPointsTried) {
      const auto is_beside = [&](std::size_t other) {
        return (surface_.spot_of(points_[other]) - surface_.spot_of(points_[group[i]])).norm() <
               kApartBeyond * spacing_;
      };
      if (std::ranges::none_of(apart, is_beside)) apart.push_back(group[i]);
      heights.push_back(points_[group[i]].residual);
      steps.push_back(least_steps_[group[i]]);
    }
    const double height = median_of(heights);
    const auto at_height = std::ranges::count_if(heights, [&](double other) {
      return std::abs(other - height) < 2.5 * scatter_ + 0.02 * std::abs(height);
    });
    const bool is_level = 5 * at_height >= 4 * std::ssize(heights);
    if (apart.size() < (is_level ? kFewestOfLevelPatch : kFewestOfPatch)) return false;
    if (median_of(steps) > 2 * scatter_ + 0.1 * spacing_) return false;

    if (is_level && covers_a_gap(apart)) return true;
    double hidden = 0;
    for (const std::size_t index : apart) hidden += points_hidden_by(index);
    // Over a surface that was seen, the mean is 1 for points at random, and less for points in rows.
    return hidden / apart.size() > 1.5 + 2 / std::sqrt(apart.size());
  }

  /// Whether the ellipse that the points fill would hold too many points of the surface to be empty by
  /// chance, and is empty. This finds a narrow patch, whose points are all near its edge.
  [[nodiscard]] bool covers_a_gap(const std::vector<std::size_t>& group) const {
    constexpr double kReachSquared = 2.5;  // in standard deviations; the edge of a rectangle is at 3
    Vec2 mean = Vec2::Zero();
    for (const std::size_t index : group) mean += surface_.spot_of(points_[index]) / group.size();
    Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
    for (const std::size_t index : group)
      spread += (surface_.spot_of(points_[index]) - mean) *
                (surface_.spot_of(points_[index]) - mean).transpose() / group.size();
    const double expected = density_ * kPi * kReachSquared * std::sqrt(spread.determinant());
    if (!(expected > 6)) return false;

    const Eigen::Matrix2d inverse = spread.inverse();
    const Eigen::Array2d reach = (kReachSquared * spread.diagonal().array()).sqrt();
    const Eigen::Array2i from = ((mean.array() - reach) / surface_.dot_size().array()).cast<int>();
    const Eigen::Array2i to = ((mean.array() + reach) / surface_.dot_size().array()).cast<int>();
    double seen = 0;
    for (int x = from.x(); x <= to.x(); ++x) {
      for (int y = from.y(); y <= to.y(); ++y) {
        const Vec2 away = Vec2(x, y).cwiseProduct(surface_.dot_size()) - mean;
        const bool is_within = away.dot(inverse * away) < kReachSquared && surface_.holds({x, y});
        seen += is_within && surface_.is_seen(points_[group.front()].tooth, {x, y}) ? 1 : 0;
      }
    }
    return seen < expected / 10;
  }

  /// The number of the surface's points that are missing round this outlier, out to the nearest one that was
  /// seen. Over a hole in the scan they are missing anyway, so they count only as far as outliers have taken
  /// their place.
  [[nodiscard]] double points_hidden_by(std::size_t index) const {
    const Outlier& point = points_[index];
    const double reach = 2.5 * spacing_;
    const Eigen::Array2i dots = (reach / surface_.dot_size().array()).cast<int>();
    double nearest = reach;
    double area = 0;
    double seen = 0;
    for (int x = -dots.x(); x <= dots.x(); ++x) {
      for (int y = -dots.y(); y <= dots.y(); ++y) {
        const SurfaceRecord::Dot dot{point.dot.x + x, point.dot.y + y};
        const double distance = Vec2(x, y).cwiseProduct(surface_.dot_size()).norm();
        if (distance > reach || !surface_.holds(dot)) continue;
        area += surface_.dot_size().prod();
        if (!surface_.is_seen(point.tooth, dot)) continue;
        ++seen;
        nearest = std::min(nearest, distance);
      }
    }

    double outliers = 0;
    for (const int way : {-1, 1}) {
      for (std::size_t other = index + (way + 1) / 2; other < points_.size(); other += way) {
        const Vec2 apart = surface_.spot_of(points_[other]) - surface_.spot_of(point);
        if (points_[other].tooth != point.tooth || std::abs(apart.x()) > reach) break;
        outliers += apart.norm() <= reach ? 1 : 0;
      }
    }
    const double filled = std::min(1.0, (seen + outliers) / (0.8 * density_ * area));
    return std::min(kMostHidden, std::max(density_, seen / area) * kPi * square(nearest)) * square(filled);
  }

  const SurfaceRecord& surface_;
  double scatter_;
  double density_;
  double spacing_;
  std::vector<Outlier> points_;
  /// For each point, the least difference in height to a point that it is linked with.
  std::vector<double> least_steps_;
};

}  // namespace

std::vector<OutlierPatch> find_outlier_patches(const SurfaceRecord& surface, double scatter) {
  return PatchSearch(surface, scatter).patches();
}

double smallest_patch_shown(const SurfaceRecord& surface) { return kFewestOfPatch / surface.usual_density(); }

}  // namespace cradle
