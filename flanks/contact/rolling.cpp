#include "flanks/contact/rolling.h"

#include <algorithm>
#include <utility>

#include "flanks/surface/tooth_profile.h"

namespace cradle {
namespace {

constexpr int kRolledSections = 11;
/// A tip is sampled at this many places along the face, and this many times in a pitch, before a local search
/// refines the least gap.
constexpr int kTipPlaces = 13;
constexpr int kTriesInPitch = 12;

/// The two members' turns at any moment, found by repeating one cycle of the contact.
class RolledPair {
 public:
  RolledPair(const Assembly& assembly, const SideContact& contact, double pinion_pitch)
      : assembly_(assembly), pitch_(pinion_pitch) {
    for (const PathPoint& point : contact.cycle)
      errors_.emplace_back(point.turns.pinion, point.turns.gear + point.turns.pinion / assembly.ratio);
    std::ranges::sort(errors_, {}, [](const Vec2& error) { return error.x(); });
  }

  /// A point of `owner`, turned by `turn`, in its mate's part frame.
  [[nodiscard]] Vec3 in_mate(Member owner, const Vec3& point, double turn) const {
    if (owner == Member::pinion) {
      return turned(assembly_.pinion_origin + assembly_.mesh_from_pinion(turned(point, turn)),
                    turn / assembly_.ratio - gear_error(turn));
    }
    const double steady = assembly_.ratio * (errors_.front().y() - turn);
    return turned(assembly_.pinion_from_mesh(turned(point, turn) - assembly_.pinion_origin),
                  assembly_.ratio * (turn - gear_error(steady)));
  }

 private:
  /// The gear's turn, less that of steady rolling.
  [[nodiscard]] double gear_error(double pinion_turn) const {
    const double first = errors_.front().x();
    const double turn = pinion_turn - pitch_ * std::floor((pinion_turn - first) / pitch_);
    const auto after =
        std::ranges::upper_bound(errors_, turn, {}, [](const Vec2& error) { return error.x(); });
    if (after == errors_.begin()) return after->y();
    if (after == errors_.end()) return errors_.back().y();
    return std::lerp(after[-1].y(), after->y(), (turn - after[-1].x()) / (after->x() - after[-1].x()));
  }

  const Assembly& assembly_;
  double pitch_;
  std::vector<Vec2> errors_;
};

/// A place along the tip's face, and the angle at which that place stands in the mesh.
struct TipTry {
  double u = 0;
  double angle = 0;
  TipGap found;
};

/// A pattern (compass) search: it steps to a lower neighbour while there is one, and otherwise halves its
/// steps.
template <typename Gap>
TipTry closed_in(TipTry best, double u_step, double angle_step, const Gap& gap_at) {
  for (int halvings = 0, moves = 0; halvings < 7 && moves < 40; ++moves) {
    const TipTry from = best;
    for (int along = u_step == 0 ? 0 : -1; along <= (u_step == 0 ? 0 : 1); ++along) {
      for (int round = -1; round <= 1; ++round) {
        if (along == 0 && round == 0) continue;
        TipTry next{std::clamp(from.u + along * u_step, -1.0, 1.0), from.angle + round * angle_step};
        next.found = gap_at(next.u, next.angle);
        if (next.found.gap < best.found.gap) best = next;
      }
    }
    if (best.found.gap < from.found.gap) continue;
    u_step /= 2;
    angle_step /= 2;
    ++halvings;
  }
  return best;
}

}  // namespace

ToothEnds::ToothEnds(const CutMember& member)
    : member_(member.member),
      face_(member.face),
      pitch_(member.pitch()),
      rising_side_(member.facing(Side::concave) < 0 ? Side::concave : Side::convex) {
  for (int section = 0; section < kRolledSections; ++section) {
    std::vector<ProfilePoint> points =
        tooth_profile(member, 2.0 * section / (kRolledSections - 1) - 1,
                      {.flank = 1, .fillet = kFilletSteps, .top_land = 2, .root_land = 1});
    for (ProfilePoint& point : points) {
      // A part that stays in use rolls as it was measured.
      for (const Side side : kSides)
        point.angle += point.follows[side] * member.flanks[side].measured_turn(face_.place_of(point.section));
    }
    const auto place = [&](std::size_t index, double turn = 0) {
      return Vec2(points[index].angle + turn, face_.height_of(points[index].section));
    };
    constexpr std::size_t kWall = kSlotPoints / 2;
    Profile& profile = profiles_.emplace_back();
    for (std::size_t i = 0; i < kWall; ++i) {
      profile.col(static_cast<Eigen::Index>(i)) = place(points.size() - kWall + i, -pitch_);
      profile.col(static_cast<Eigen::Index>(kWall + i)) = place(i);
    }
    for (std::size_t across = 0; across < 3; ++across)
      profile.col(static_cast<Eigen::Index>(kSlotPoints + across)) =
          place(kWall + (rising_side_ == Side::concave ? across : 2 - across));
  }
}

ToothEnds::Blend ToothEnds::blend_at(double u) const {
  const double place = (u + 1) / 2 * static_cast<double>(profiles_.size() - 1);
  const double first = std::clamp(std::floor(place) - 1, 0.0, static_cast<double>(profiles_.size() - 4));
  const double x = place - first;
  return {static_cast<std::size_t>(first),
          {-(x - 1) * (x - 2) * (x - 3) / 6, x * (x - 2) * (x - 3) / 2, -x * (x - 1) * (x - 3) / 2,
           x * (x - 1) * (x - 2) / 6}};
}

Vec2 ToothEnds::point_at(const Blend& blend, std::size_t index) const {
  Vec2 point = Vec2::Zero();
  for (std::size_t i = 0; i < 4; ++i)
    point += blend.weights[static_cast<Eigen::Index>(i)] *
             profiles_[blend.first + i].col(static_cast<Eigen::Index>(index));
  return point;
}

Vec3 ToothEnds::tip_at(double u, std::size_t across) const {
  const Vec2 tip = point_at(blend_at(u), kSlotPoints + across);
  const Section section = face_.at_height(u, tip.y());
  return turned({section.r, 0, section.z}, tip.x());
}

Length ToothEnds::highest_root(Side side) const {
  const auto bottom = static_cast<Eigen::Index>(kSlotPoints / 2 - (side == rising_side_ ? 0 : 1));
  double highest = -HUGE_VAL;
  for (std::size_t i = 0; i < profiles_.size(); ++i) {
    const double u = 2.0 * static_cast<double>(i) / (kRolledSections - 1) - 1;
    highest = std::max(highest, face_.above_root(face_.at_height(u, profiles_[i](1, bottom))));
  }
  return mm(highest);
}

TipGap ToothEnds::gap_of(const Vec3& point) const {
  const Section section = section_of(point);
  const double u = face_.u_of(section);
  const double height = face_.height_of(section);
  if (std::abs(u) > 1 || height > face_.tip_height(u)) return {};
  const Blend blend = blend_at(u);
  // Higher up the tip passes the working flanks, which it may touch.
  const double reach = 0.1 * (face_.tip_height(u) - face_.root_height(u));
  if (height > std::max(point_at(blend, 0).y(), point_at(blend, kSlotPoints - 1).y()) + reach) return {};

  // The slot is laid out about the point, in millimetres square to the tooth.
  constexpr double kStep = 0.01;
  const double middle = point_at(blend, kSlotPoints / 2).x();
  const double lead = section.r * (point_at(blend_at(u + kStep), kSlotPoints / 2).x() - middle);
  const double across = section.r / std::hypot(1.0, lead / (kStep * face_.half_width()));
  const double centre = (point_at(blend, 0).x() + point_at(blend, kSlotPoints - 1).x()) / 2;
  const double angle = centre + std::remainder(std::atan2(point.y(), point.x()) - centre, pitch_);
  const auto laid_out = [&](std::size_t index) {
    const Vec2 corner = point_at(blend, index);
    return Vec2((corner.x() - angle) * across, corner.y() - height);
  };
  double least = HUGE_VAL;
  std::size_t nearest = 0;
  bool is_in_metal = false;
  Vec2 from = laid_out(0);
  for (std::size_t i = 1; i < kSlotPoints; ++i) {
    const Vec2 to = laid_out(i);
    const Vec2 side = to - from;
    const double share = -from.dot(side) / side.squaredNorm();
    if (const double distance = (from + std::clamp(share, 0.0, 1.0) * side).squaredNorm(); distance < least) {
      least = distance;
      nearest = i;
      const bool is_past_a_foot = (i == 1 && share < 0) || (i + 1 == kSlotPoints && share > 1);
      is_in_metal = !is_past_a_foot && side.x() * from.y() > side.y() * from.x();
    }
    from = to;
  }
  TipGap found{.gap = mm((is_in_metal ? -1 : 1) * std::sqrt(least)), .u = u};
  if (nearest != kSlotPoints / 2)
    found.fillet = nearest > kSlotPoints / 2 ? rising_side_ : opposite(rising_side_);
  return found;
}

TipGap ToothEnds::least_gap(const ToothEnds& mate, Side side, const Assembly& assembly,
                            const SideContact& contact) const {
  const bool is_pinions = mate.member_ == Member::pinion;
  const RolledPair pair(assembly, contact, is_pinions ? mate.pitch_ : pitch_);
  const PathPoint& middle = contact.cycle[contact.cycle.size() / 2];
  const double in_mesh =
      middle.turns[mate.member_] + (is_pinions ? middle.touch.pinion : middle.touch.gear).angle;
  const double step = mate.pitch_ / kTriesInPitch;
  const int most_steps = static_cast<int>(std::min(7 * mate.pitch_, 2.0) / step);
  const double u_step = 2.0 / (kTipPlaces - 1);

  TipGap least;
  // The edge of the working flank leads into this fillet. The top land's middle would meet a ridge in the
  // root.
  for (const std::size_t across : {side == Side::convex ? 0U : 2U, 1U}) {
    const auto gap_of_tip = [&](const Vec3& tip, double own_angle, double angle) {
      return gap_of(pair.in_mate(mate.member_, tip, angle - own_angle));
    };
    const auto own_angle_at = [&](double u) {
      return mate.point_at(mate.blend_at(u), kSlotPoints + across).x();
    };
    const auto gap_at = [&](double u, double angle) {
      return gap_of_tip(mate.tip_at(u, across), own_angle_at(u), angle);
    };
    TipTry best;
    for (int place = 0; place < kTipPlaces; place += across == 1 ? 3 : 1) {
      const double u = place * u_step - 1;
      const Vec3 tip = mate.tip_at(u, across);
      const double own_angle = own_angle_at(u);
      TipGap before;
      TipGap here;
      for (int count = -most_steps; count <= most_steps; ++count) {
        const TipGap after = gap_of_tip(tip, own_angle, in_mesh + count * step);
        if (here.gap < before.gap && here.gap <= after.gap) {
          const TipTry low =
              closed_in({u, in_mesh + (count - 1) * step, here}, 0, step / 2,
                        [&](double /*u*/, double angle) { return gap_of_tip(tip, own_angle, angle); });
          if (low.found.gap < best.found.gap) best = low;
        }
        before = std::exchange(here, after);
      }
    }
    if (!std::isfinite(in_mm(best.found.gap))) continue;
    best = closed_in(best, u_step / 2, step / 2, gap_at);
    if (best.found.gap < least.gap) least = best.found;
  }
  return least;
}

}  // namespace cradle
