#include "scans/alignment/ball_centres.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "scans/robust.h"

namespace cradle {
namespace {

const Message<Length> kProbeRadiusMissing{
    "probe-radius-missing", "the points stand {} off both flanks, as the centres of a probe's ball do.",
    "Give the ball's radius, or a radius of 0 if they are points of teeth that are really so thick."};
const Message<Text> kBallCentresOffFlanks{
    "ball-centres-off-flanks",
    "the points do not lie along both flanks of the job's {}, as the centres of a probe's ball would.",
    "They must be in the part's frame, as the job's nominal points are. Check the member and the scan's "
    "units too."};
constexpr const char* kNotCentresOfThatBall =
    "the points stand {} off both flanks, so they are not the centres of a ball whose radius is {}.";
const Message<Length, Length> kGivenProbeRadiusWrong{
    "given-probe-radius-wrong", kNotCentresOfThatBall,
    "Check the probe radius: it is half the ball's diameter."};
const Message<Length, Length> kFileProbeRadiusWrong{"file-probe-radius-wrong", kNotCentresOfThatBall,
                                                    "Check the file, and the scan's units."};
const Message<Length> kGivenProbeRadiusIgnored{
    "given-probe-radius-ignored", "the file's own radius of {} was used, and not the one that was typed.",
    "Leave the probe radius out for this file."};
const Message<Count, Count> kBallCentresBesideNoFlank{
    "ball-centres-beside-no-flank", "{} of the {} points are not near any flank, and were left out."};

constexpr std::size_t kCentresTried = 300;

/// A ball's centre lies a little further along and up the tooth than the place that it touches.
bool is_over_face(const ToothPlace& place) {
  return std::abs(place.u) < 1.1F && place.v > -1 && place.v < 1.3F;
}

/// The distance that points keep from both flanks, where they all keep much the same one.
struct StandOff {
  /// The turn about the axis that takes the points into the part's frame.
  double turn = 0;
  double distance = 0;
};

std::optional<StandOff> stand_off_of(const FlankMap& map, const std::vector<Vec3>& points) {
  std::vector<ToothPlace> places;
  for (const Vec3& point : points) {
    if (is_over_face(map.place_of(point))) places.push_back(map.place_of(point));
  }
  if (places.size() < 10 || 10 * places.size() < 7 * points.size()) return std::nullopt;

  constexpr int kTurnsTried = 32;
  std::optional<StandOff> best;
  double least = 0.06 * map.module();
  for (int trial = 0; trial < kTurnsTried; ++trial) {
    StandOff found{.turn = map.member().pitch() * trial / kTurnsTried};
    BySide<std::vector<double>> distances;
    for (int round = 0; round < 3; ++round) {
      found.turn += map.facing(Side::concave) * (median_of(distances.convex) - median_of(distances.concave)) /
                    (map.centre_lever(Side::concave) + map.centre_lever(Side::convex));
      distances = {};
      for (const ToothPlace& place : places) {
        const auto hit =
            map.nearest_anywhere({place.u, place.v, static_cast<float>(place.angle + found.turn)});
        if (hit) distances[hit->side].push_back(hit->distance());
      }
    }
    if (5 * std::min(distances.concave.size(), distances.convex.size()) < places.size()) continue;
    std::vector<double> residuals = distances.concave;
    residuals.insert(residuals.end(), distances.convex.begin(), distances.convex.end());
    found.distance = median_of(residuals);
    for (double& residual : residuals) residual = std::abs(residual - found.distance);
    if (const double spread = quantile_of(residuals, 0.8); spread < least)
      std::tie(least, best) = std::pair(spread, found);
  }
  return best;
}

/// Takes the centre back along the normal at its foot on the nearer flank. Empty if no flank is near.
std::optional<Vec3> touched_point(const FlankMap& map, const Vec3& centre, double radius) {
  const ToothPlace place = map.place_of(centre);
  std::optional<Vec3> touched;
  double least = 0.25 * map.module();
  for (const Side side : kSides) {
    const Flank& flank = map.member().flanks[side];
    std::optional<FlankPoint> foot = is_over_face(place) ? flank.at(section_of(centre)) : std::nullopt;
    if (!foot) continue;
    const double slot =
        map.member().pitch() *
        std::round((place.angle - foot->angle - radius / foot->lever()) / map.member().pitch());
    const Vec3 in_slot = turned(centre, -slot);
    const auto distance = [&] { return (in_slot - foot->position).dot(foot->normal); };
    for (int round = 0; round < 6; ++round)
      foot = flank.at(section_of(in_slot - distance() * foot->normal), *foot).value_or(*foot);
    if (std::abs(distance() - radius) >= least) continue;
    least = std::abs(distance() - radius);
    touched = centre - radius * turned(foot->normal, slot);
  }
  return touched;
}

}  // namespace

Length take_off_ball(Scan& scan, const FlankMap& map, const AlignOptions& options,
                     const std::optional<Length>& given) {
  const double scale = millimetres_in(options.units);
  const bool has_own = !scan.ball_radii.empty();
  const double radius = has_own ? scale * median_of(scan.ball_radii) : in_mm(given.value_or(mm(0)));
  if (radius == 0 && (given || scan.format != ScanFormat::asc) && !has_own) return mm(0);

  const auto of_scan = [&](const Diagnostic& diagnostic) {
    return diagnostic.at(scan.name).in(options.job_units);
  };
  const std::optional<StandOff> stand_off =
      stand_off_of(map, shuffled_sample(scan, options.units, kCentresTried));
  // No ball is smaller than this, and no finished tooth has this much stock.
  const double least_ball = std::min(0.075 * map.module(), 0.22);
  if (radius == 0) {
    if (!stand_off || stand_off->distance < least_ball || given == mm(0)) return mm(0);
    throw InputError(of_scan(kProbeRadiusMissing(mm(stand_off->distance))));
  }
  if (!stand_off) throw InputError(of_scan(kBallCentresOffFlanks(name_of(map.member().member))));
  if (std::abs(stand_off->distance - radius) > std::max(least_ball, 0.4 * radius)) {
    const auto& message = has_own ? kFileProbeRadiusWrong : kGivenProbeRadiusWrong;
    throw InputError(of_scan(message(mm(std::max(0.0, stand_off->distance)), mm(radius))));
  }
  if (has_own && given && std::abs(in_mm(*given) - radius) > kMicron)
    scan.warnings.push_back(of_scan(kGivenProbeRadiusIgnored(mm(radius))));

  const std::vector<Vec3> centres = scan.points.sample(scan.points.size());
  std::vector<Vec3> touched;
  for (std::size_t i = 0; i < centres.size(); ++i) {
    const auto point = touched_point(map, turned(scale * centres[i], stand_off->turn),
                                     has_own ? scale * scan.ball_radii[i] : radius);
    if (point) touched.emplace_back(turned(*point, -stand_off->turn) / scale);
  }
  if (touched.size() < centres.size()) {
    scan.warnings.push_back(
        of_scan(kBallCentresBesideNoFlank(std::ssize(centres) - std::ssize(touched), std::ssize(centres))));
  }
  scan.points = {};
  scan.points.add(std::move(touched));
  scan.ball_radii.clear();
  scan.long_triangles = nullptr;
  return mm(radius);
}

}  // namespace cradle
