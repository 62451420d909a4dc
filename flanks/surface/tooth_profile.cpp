#include "flanks/surface/tooth_profile.h"

#include <algorithm>

#include "core/error.h"
#include "flanks/surface/bisection.h"
#include "flanks/surface/flank_deviation.h"
#include "flanks/surface/swept_blade.h"

namespace cradle {
namespace {

const Message<Text, Diagnostic, double> kToothProfileBroken{
    "tooth-profile-broken", "The {} cannot be made solid: {} at {:.0f} % of the face from the toe.",
    "Look at its summary to see which check the settings fail."};
const Message<> kProfileBladeMissesTooth{"profile-blade-misses-tooth", "a blade misses the tooth"};
const Message<> kProfileBladeMissesRoot{"profile-blade-misses-root", "a blade misses the root"};
const Message<> kProfileFilletBreaksOff{"profile-fillet-breaks-off", "a fillet breaks off"};
const Message<> kProfileFlankBreaksOff{"profile-flank-breaks-off", "a flank breaks off"};
const Message<> kProfileSlotCloses{"profile-slot-closes", "the slot closes"};
const Message<> kProfileFilletReachesTip{"profile-fillet-reaches-tip", "a fillet reaches the tip"};
const Message<> kProfileToothCutAway{"profile-tooth-cut-away", "the tooth is cut away"};

/// The smallest land and edge radius, in millimetres. With no size at all they would give triangles of no
/// area.
constexpr double kLeastLand = 0.01;
constexpr double kLeastEdgeRadius = 0.02;

constexpr int kProfileHalvings = 24;

[[noreturn]] void refuse_profile(const CutMember& member, double u, const Diagnostic& fault) {
  throw InputError(kToothProfileBroken(name_of(member.member), fault, 50 * (u + 1)),
                   std::string(name_of(member.member)));
}

/// Where one direction of the edge radius touches the work.
struct EdgeTouch {
  /// The angle from the cutter's plane to the normal. It is the blade angle on the blade's side, and a right
  /// angle at its point.
  double lean = 0;
  /// The angle round the cutter and the cradle's roll, in radians.
  Vec2 motion;
  ProfilePoint point;
};

/// One wall of the slot at one place along the face.
class SlotWall {
 public:
  SlotWall(const CutMember& member, Side side, double u)
      : member_(member), flank_(member.flanks[side]), side_(side), u_(u) {
    const auto start = flank_.at(member.face.at({u, 0.5}));
    if (!start) refuse_profile(member, u, kProfileBladeMissesTooth());
    upper_ = *start;
    trace_fillet();
  }

  [[nodiscard]] double foot_height() const { return member_.face.height_of(trace_.back().point.section); }

  /// The fillet's point at a share of its length, from 0 at the root to 1 at the foot of the flank.
  [[nodiscard]] ProfilePoint fillet(double share) const {
    const double length = share * lengths_.back();
    const auto after = std::lower_bound(lengths_.begin() + 1, lengths_.end() - 1, length);
    const auto index = static_cast<std::size_t>(after - lengths_.begin());
    const double part = (length - after[-1]) / (*after - after[-1]);
    const EdgeTouch& from = trace_[index - 1];
    const EdgeTouch& to = trace_[index];
    const auto found =
        touch(std::lerp(from.lean, to.lean, part), from.motion + part * (to.motion - from.motion));
    if (!found) refuse_profile(member_, u_, kProfileFilletBreaksOff());
    return found->point;
  }

  /// The flank's point at a height. This is fastest when the heights are asked for in order.
  ProfilePoint flank(double height) {
    const Section section = member_.face.at_height(u_, height);
    auto point = flank_.at(section, upper_);
    if (!point) point = flank_.at(section);
    // At the very limit of undercut, rounding may put the foot just past the fold.
    if (!point && height > foot_height() + 1e-6) refuse_profile(member_, u_, kProfileFlankBreaksOff());
    if (point && height > foot_height() + kLeastLand) upper_ = *point;
    ProfilePoint result{section, point ? point->angle : trace_.back().point.angle,
                        side_ == Side::concave ? Surface::concave : Surface::convex};
    result.follows[side_] = 1;
    return result;
  }

 private:
  /// Finds where the edge radius cuts at this lean, by Newton's method with finite differences from `motion`.
  [[nodiscard]] std::optional<EdgeTouch> touch(double lean, Vec2 motion) const {
    const CradleFrame& frame = flank_.frame();
    const Blade& blade = flank_.cut().blade;
    const double edge = edge_radius_;
    const double way = outward(blade.cuts);
    const Vec2 away(way * cos(lean), sin(lean));
    const double radius = in_mm(blade.point_radius) + edge * away.x() + way * corner_.centre.x();
    const Vec3 centre = frame.cutter_centre - edge * (1 - away.y()) * frame.cutter_axis;
    Vec3 in_work;
    // The two residuals are the error in u and the meshing equation. A Formate cut has only to keep its roll
    // at zero.
    const auto residual = [&](const Vec2& at) {
      const Vec3 out = cos(at[0]) * frame.cutter_x + sin(at[0]) * frame.cutter_y;
      const Vec2 rolled(cos(at[1]), sin(at[1]));
      const Vec3 position = turned(centre + radius * out, rolled.x(), rolled.y());
      const Vec3 normal = turned(away.x() * out + away.y() * frame.cutter_axis, rolled.x(), rolled.y());
      in_work = frame.work_from_machine(position - frame.crossing_point_at(at[1]));
      return Vec2(member_.face.u_of(section_of(in_work)) - u_,
                  frame.ratio_of_roll == 0 ? at[1] : normal.dot(frame.relative_velocity(position, at[1])));
    };
    for (int count = 0; count < 30; ++count) {
      constexpr double kProbe = 1e-7;
      const Vec2 here = residual(motion);
      if (std::abs(here[0]) < 1e-11 && std::abs(here[1]) < 1e-7) {
        const double angle =
            std::atan2(in_work.y(), in_work.x()) - frame.work_turn(motion[1]) + flank_.turn();
        return EdgeTouch{
            lean,
            motion,
            {section_of(in_work), upper_.angle + wrap_signed(angle - upper_.angle), Surface::fillet}};
      }
      Eigen::Matrix2d slopes;
      slopes << (residual(motion + Vec2(kProbe, 0)) - here) / kProbe,
          (residual(motion + Vec2(0, kProbe)) - here) / kProbe;
      const Vec2 step = -slopes.inverse() * here;
      if (!step.allFinite()) break;
      motion += step * std::min(1.0, 0.1 / step.cwiseAbs().maxCoeff());
    }
    return std::nullopt;
  }

  /// False where the blade's side cuts this point of the fillet away again.
  [[nodiscard]] bool stands(const EdgeTouch& fillet) const {
    if (flank_.frame().ratio_of_roll == 0) return true;
    const auto wall = flank_.at(fillet.point.section, upper_);
    return !wall || wall->depth < edge_depth(flank_.cut().blade) + kLeastEdgeRadius ||
           member_.facing(side_) * (fillet.point.angle - wall->angle) <= 0;
  }

  void trace_fillet() {
    constexpr int kSteps = 12;
    const auto bottom =
        touch(kPi / 2, {std::atan2(upper_.round_cutter.y(), upper_.round_cutter.x()), upper_.roll});
    if (!bottom) refuse_profile(member_, u_, kProfileBladeMissesRoot());
    trace_ = {*bottom};
    lengths_ = {0};
    bool ended = false;
    for (int step = 1; step <= kSteps && !ended; ++step) {
      std::optional<EdgeTouch> next;
      const auto reaches = [&](double lean) {
        const auto found = touch(lean, (next ? *next : trace_.back()).motion);
        if (!found || !stands(*found)) return false;
        next = found;
        return true;
      };
      // The roll changes fastest near the blade's side, so the steps shorten toward it.
      const double lean = std::lerp(std::asin(corner_.place.sine), kPi / 2,
                                    std::pow(1 - static_cast<double>(step) / kSteps, 1.5));
      ended = !reaches(lean);
      if (ended) last_holding(trace_.back().lean, lean, kProfileHalvings, reaches);
      if (!next) break;
      lengths_.push_back(lengths_.back() + (next->point.position() - trace_.back().point.position()).norm());
      trace_.push_back(*next);
    }
    if (trace_.size() < 2) refuse_profile(member_, u_, kProfileFilletBreaksOff());
  }

  const CutMember& member_;
  const Flank& flank_;
  Side side_;
  double u_;
  double edge_radius_ = std::max(in_mm(flank_.cut().blade.edge_radius), kLeastEdgeRadius);
  BladeEdge::Corner corner_ = cutting_corner(flank_.cut().blade, edge_radius_);
  /// A flank point clear of the fold, from which the search for other points starts.
  FlankPoint upper_;
  std::vector<EdgeTouch> trace_;
  std::vector<double> lengths_;
};

/// The points of one wall, from the root to the tip.
std::vector<ProfilePoint> wall_points(SlotWall& wall, Side side, double least_share, double tip,
                                      const ProfileSteps& steps) {
  std::vector<ProfilePoint> points;
  for (int step = 0; step <= steps.flank; ++step)
    points.push_back(wall.flank(std::lerp(tip, wall.foot_height(), static_cast<double>(step) / steps.flank)));
  for (int step = steps.fillet - 1; step >= 0; --step) {
    const double share = static_cast<double>(step) / steps.fillet;
    points.push_back(wall.fillet(std::lerp(least_share, 1, share)));
    points.back().follows[side] = share;
  }
  std::ranges::reverse(points);
  return points;
}

void add_land(std::vector<ProfilePoint>& profile, const ProfilePoint& to, int steps, Surface surface) {
  const ProfilePoint from = profile.back();
  for (int step = 1; step < steps; ++step) {
    const auto between = [&](double first, double last) {
      return std::lerp(first, last, static_cast<double>(step) / steps);
    };
    profile.push_back({{between(from.section.z, to.section.z), between(from.section.r, to.section.r)},
                       between(from.angle, to.angle),
                       surface,
                       {between(from.follows.concave, to.follows.concave),
                        between(from.follows.convex, to.follows.convex)}});
  }
}

}  // namespace

std::string_view name_of(Surface surface) {
  constexpr std::array<std::string_view, 7> kNames{"concave",   "convex", "fillet", "top_land",
                                                   "root_land", "end",    "turned"};
  return kNames[static_cast<std::size_t>(surface)];
}

std::vector<ProfilePoint> tooth_profile(const CutMember& member, double u, const ProfileSteps& steps) {
  const Side rising_side = member.facing(Side::concave) < 0 ? Side::concave : Side::convex;
  SlotWall rising(member, rising_side, u);
  SlotWall falling(member, opposite(rising_side), u);

  const auto has_root_land = [&](double share) {
    const ProfilePoint point = rising.fillet(share);
    return (point.angle - falling.fillet(share).angle) * point.section.r >= kLeastLand;
  };
  constexpr double kMostTrim = 0.9;
  double least_share = 0;
  if (!has_root_land(0)) {
    if (!has_root_land(kMostTrim)) refuse_profile(member, u, kProfileSlotCloses());
    least_share = last_holding(kMostTrim, 0, kProfileHalvings, has_root_land);
  }

  const auto has_top_land = [&](double height) {
    const ProfilePoint point = rising.flank(height);
    return (falling.flank(height).angle + member.pitch() - point.angle) * point.section.r >= kLeastLand;
  };
  double tip = member.face.tip_height(u);
  const double lowest_tip = std::max(rising.foot_height(), falling.foot_height()) + 5 * kLeastLand;
  if (tip < lowest_tip) refuse_profile(member, u, kProfileFilletReachesTip());
  if (!has_top_land(tip)) {
    if (!has_top_land(lowest_tip)) refuse_profile(member, u, kProfileToothCutAway());
    tip = last_holding(lowest_tip, tip, kProfileHalvings, has_top_land);
  }

  std::vector<ProfilePoint> profile = wall_points(rising, rising_side, least_share, tip, steps);
  std::vector<ProfilePoint> down = wall_points(falling, opposite(rising_side), least_share, tip, steps);
  for (ProfilePoint& point : down) point.angle += member.pitch();
  add_land(profile, down.back(), steps.top_land, Surface::top_land);
  profile.insert(profile.end(), down.rbegin(), down.rend());
  ProfilePoint next = profile.front();
  next.angle += member.pitch();
  add_land(profile, next, steps.root_land, Surface::root_land);
  for (const Side side : kSides) {
    if (!member.target[side]) continue;
    for (ProfilePoint& point : profile)
      point.angle += point.follows[side] * member.target[side]->turn_at(member.face.place_of(point.section));
  }
  return profile;
}

Length whole_depth_at_heel(const CutMember& member) {
  try {
    const std::vector<ProfilePoint> profile = tooth_profile(member, 1, {1, 1, 1, 1});
    const ToothFace& face = member.face;
    return mm(face.tip_height(1) -
              (face.height_of(profile.front().section) + face.height_of(profile.back().section)) / 2);
  } catch (const InputError&) {
    return mm(NAN);
  }
}

ProfileSteps profile_steps(const CutMember& member, Length spacing) {
  ProfileSteps steps{.flank = 5, .fillet = 4, .top_land = 1, .root_land = 1};
  const ProfileSteps probe;
  for (const double u : {-1, 0, 1}) {
    std::vector<ProfilePoint> profile = tooth_profile(member, u, probe);
    profile.push_back(profile.front());
    profile.back().angle += member.pitch();
    auto point = profile.begin();
    for (const auto stretch : {&ProfileSteps::fillet, &ProfileSteps::flank, &ProfileSteps::top_land,
                               &ProfileSteps::flank, &ProfileSteps::fillet, &ProfileSteps::root_land}) {
      double length = 0;
      for (int step = 0; step < probe.*stretch; ++step, ++point)
        length += (point[1].position() - point->position()).norm();
      steps.*stretch = std::max(steps.*stretch, static_cast<int>(std::ceil(length / in_mm(spacing))));
    }
  }
  return steps;
}

}  // namespace cradle
