#include "scans/measurement/runout.h"

#include "core/fitting/least_squares.h"
#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

/// A slot must narrow at least this fast along a ball's path for the ball to seat.
constexpr double kLeastWedge = 0.04;

/// Noise alone would widen a range, the more so the more slots there are. What is left after the
/// eccentricity is therefore shrunk by the share of it that the noise explains.
void discount_noise(std::vector<std::optional<Length>>& slots, double noise) {
  const auto terms = [&](std::size_t slot) {
    const double angle = 2 * kPi * slot / slots.size();
    return Vec3(1, cos(angle), sin(angle));
  };
  NormalEquations<3> sums;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (const auto place = slots[i]) sums.add(terms(i), in_mm(*place));
  }
  const Vec3 wave = sums.solve(1e-6);
  double left = 1e-18;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (const auto place = slots[i]) left += square(in_mm(*place) - terms(i).dot(wave));
  }
  const double kept = std::max(0.0, 1 - std::max(0.0, sums.matrix(0, 0) - 3) * square(noise) / left);
  const double mean = sums.right[0] / sums.matrix(0, 0);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (const auto place = slots[i]) slots[i] = mm(std::lerp(terms(i).dot(wave), in_mm(*place), kept) - mean);
  }
}

}  // namespace

BySide<BallContact> seat_ball(const CutMember& member) {
  const Section middle = member.face.at({0, 0});
  BySide<FlankPoint> touch{member.flanks.concave.middle(), member.flanks.convex.middle()};
  double angle = (touch.concave.angle + touch.convex.angle) / 2;
  for (int round = 0; round < 8; ++round) {
    const Vec3 centre = turned(Vec3(middle.r, 0, middle.z), angle);
    BySide<double> gaps{};
    for (const Side side : kSides) {
      gaps[side] = (centre - touch[side].position).dot(touch[side].normal);
      const Section nearer = section_of(centre - gaps[side] * touch[side].normal);
      touch[side] = member.flanks[side].at(nearer, touch[side]).value_or(touch[side]);
    }
    angle += (gaps.convex - gaps.concave) / (touch.concave.lever() - touch.convex.lever());
  }
  const auto contact = [&](Side side) {
    return BallContact{member.face.place_of(section_of(touch[side].position)),
                       turned(touch[side].normal, -angle)};
  };
  return {contact(Side::concave), contact(Side::convex)};
}

std::optional<Runout> measure_runout(const CutMember& member, const BySide<BallContact>& ball,
                                     const BySide<FlankErrors>& flanks) {
  // The wall at the lower angle belongs to the tooth before the slot.
  const Side lower = member.facing(Side::concave) > 0 ? Side::concave : Side::convex;
  const Vec3& first = ball[lower].normal;
  const Vec3& second = ball[opposite(lower)].normal;

  // How much narrower each slot is, as an arc, and how fast it widens along each path of the ball.
  std::vector<std::optional<Length>> slots;
  std::vector<double> noises;
  for (int tooth = 0; tooth < member.blank.teeth; ++tooth) {
    const ToothFlank& before = flanks[lower].teeth[tooth];
    const ToothFlank& after = flanks[opposite(lower)].teeth[(tooth + 1) % member.blank.teeth];
    slots.emplace_back();
    if (!before.excess || !after.excess) continue;
    slots.back() = before.excess_under_ball / first.y() - after.excess_under_ball / second.y();
    noises.push_back(std::hypot(in_mm(before.excess_uncertainty) / first.y(),
                                in_mm(after.excess_uncertainty) / second.y()));
  }
  if (noises.size() < 2) return std::nullopt;
  discount_noise(slots, root_mean_square(noises));
  const Vec3 widening = first / first.y() - second / second.y();
  const Section along = member.face.along_pitch_cone();
  const double cone_wedge = widening.dot(Vec3(along.z, 0, -along.r));
  const double radial_wedge = std::abs(widening.x()) > kLeastWedge ? widening.x() : cone_wedge;

  Runout runout;
  std::vector<double> narrowings;
  for (const std::optional<Length>& narrowing : slots) {
    runout.slots.push_back(narrowing ? std::optional(*narrowing / radial_wedge) : std::nullopt);
    if (narrowing) narrowings.push_back(in_mm(*narrowing));
  }
  const Length range = mm(std::ranges::max(narrowings) - std::ranges::min(narrowings));
  runout.radial = range / std::abs(radial_wedge);
  runout.cone = range / std::abs(cone_wedge);
  return runout;
}

}  // namespace cradle
