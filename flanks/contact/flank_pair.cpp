#include "flanks/contact/flank_pair.h"

#include <algorithm>
#include <utility>

#include "flanks/surface/swept_blade.h"

namespace cradle {
namespace {

constexpr double kFootSpan = 0.9;
/// How far extended flanks are followed, in u and v.
constexpr double kExtendedU = 3;
constexpr double kExtendedV = 5;

std::array<double, 3> foot_of(const CutMember& member, Side side) {
  std::array<double, 3> foot{};
  for (std::size_t i = 0; i < 3; ++i) {
    const double u = kFootSpan * (static_cast<double>(i) - 1);
    const auto found = flank_foot(member.flanks[side], member.face, u);
    foot[i] =
        std::max(found ? found->v : -1, toprem_top(member.flanks[side], member.face, u).value_or(-HUGE_VAL));
  }
  return foot;
}

double foot_at(const std::array<double, 3>& foot, double u) {
  const double x = std::clamp(u, -1.2, 1.2) / kFootSpan;
  return foot[1] + x * (foot[2] - foot[0]) / 2 + x * x * ((foot[2] + foot[0]) / 2 - foot[1]);
}

/// A convex region of steps in u and v.
class StepRegion {
 public:
  explicit StepRegion(FacePlace from) {
    for (const auto& [u, v] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
      corners_[count_++] = {u * kExtendedU - from.u, v * kExtendedV - from.v};
  }

  [[nodiscard]] bool empty() const { return count_ == 0; }

  /// Keeps the steps at which margin + rise · step is not negative, by Sutherland-Hodgman clipping.
  void clip(double margin, const Vec2& rise) {
    const auto old = corners_;
    const std::size_t old_count = std::exchange(count_, 0);
    for (std::size_t i = 0; i < old_count && count_ + 2 <= corners_.size(); ++i) {
      const Vec2& next = old[(i + 1) % old_count];
      const double here = margin + rise.dot(old[i]);
      const double there = margin + rise.dot(next);
      if (here >= 0) corners_[count_++] = old[i];
      if ((here >= 0) != (there >= 0)) corners_[count_++] = old[i] + here / (here - there) * (next - old[i]);
    }
  }

  /// The step to the lowest point of a quadratic within the region. The quadratic need not be convex.
  [[nodiscard]] Vec2 lowest(const Vec2& slope, const Eigen::Matrix2d& curvature) const {
    const Vec2 free = -curvature.inverse() * slope;
    bool inside = curvature(1, 1) > 0 && curvature.determinant() > 0;
    Vec2 best = corners_[0];
    const auto height = [&](const Vec2& step) { return step.dot(slope + curvature * step / 2); };
    for (std::size_t i = 0; i < count_; ++i) {
      const Vec2& from = corners_[i];
      const Vec2 side = corners_[(i + 1) % count_] - from;
      inside = inside && side.x() * (free.y() - from.y()) >= side.y() * (free.x() - from.x());
      const double bend = side.dot(curvature * side);
      const Vec2 step =
          from + side * (bend > 0 ? std::clamp(-side.dot(slope + curvature * from) / bend, 0.0, 1.0) : 0);
      if (height(step) < height(best)) best = step;
    }
    return inside ? free : best;
  }

 private:
  std::array<Vec2, 16> corners_;
  std::size_t count_ = 0;
};

}  // namespace

std::string_view name_of(Edge edge) {
  constexpr std::array<std::string_view, kEdgeCount> kNames{"gear_toe",    "gear_heel",    "gear_tip",
                                                            "gear_fillet", "pinion_toe",   "pinion_heel",
                                                            "pinion_tip",  "pinion_fillet"};
  return kNames[static_cast<std::size_t>(edge)];
}

std::string title_of(Edge edge) {
  constexpr std::array<const char*, kEdgeCount> kTitles{"gear's toe",    "gear's heel",    "gear's tip",
                                                        "gear's fillet", "pinion's toe",   "pinion's heel",
                                                        "pinion's tip",  "pinion's fillet"};
  return kTitles[static_cast<std::size_t>(edge)];
}

Eigen::Matrix2d lag_curvature(const Touch& touch, const std::array<Touch, 2>& neighbours) {
  Eigen::Matrix2d curvature;
  curvature << neighbours[0].slope - touch.slope, neighbours[1].slope - touch.slope;
  return (curvature + curvature.transpose()) / (2 * FlankPair::kProbe);
}

FlankPair::FlankPair(const GearSet& set, Side pinion_side, const Mounting& mounting)
    : set_(set),
      mounting_(mounting),
      pinion_side_(pinion_side),
      assembly_(set.blank, mounting.errors),
      facing_(set.pinion.facing(pinion_side)),
      gear_flank_(set.gear.flanks[opposite(pinion_side)].without_toprem()),
      pinion_flank_(set.pinion.flanks[pinion_side].without_toprem()),
      gear_foot_(foot_of(set.gear, opposite(pinion_side))),
      pinion_foot_(foot_of(set.pinion, pinion_side)) {
  // The phase puts the pitch point in the middle of both the gear's slot and the pinion's tooth, whatever the
  // errors.
  const Assembly true_assembly(set.blank);
  const Section pitch = set.gear.face.pitch_point();
  const Vec3 point = true_assembly.pinion_from_mesh(turned({pitch.r, 0, pitch.z}, true_assembly.mesh_angle) -
                                                    true_assembly.pinion_origin);
  phase_ = std::atan2(point.y(), point.x()) - pinion_pitch() / 2 + assembly_.ratio * assembly_.mesh_angle;
}

FlankPair FlankPair::with_errors(const AssemblyErrors& errors) const {
  FlankPair pair = *this;
  pair.assembly_ = Assembly(set_.blank, errors);
  return pair;
}

std::optional<FlankPoint> FlankPair::point_of(Member member, Section section, const Touch* near,
                                              bool relieved) const {
  const bool is_pinion = member == Member::pinion;
  const Side side = is_pinion ? pinion_side_ : opposite(pinion_side_);
  const Flank& flank = relieved ? set_[member].flanks[side] : is_pinion ? pinion_flank_ : gear_flank_;
  auto point = near ? flank.at(section, is_pinion ? near->pinion : near->gear) : flank.at(section);
  if (!point) return std::nullopt;
  // The mounting's deviation is measured from the design, as the job's own is, and so replaces it.
  const FlankDeviation& mounted = (is_pinion ? mounting_.pinion : mounting_.gear)[side];
  point = mounted.is_given() ? mounted.applied_to(*point) : flank.real(*point);
  if (is_pinion && facing_ > 0) {
    // A member's flanks are the walls of a slot, so this side of the tooth lies a pitch further on.
    const Vec2 turn(cos(pinion_pitch()), sin(pinion_pitch()));
    point->position = turned(point->position, turn.x(), turn.y());
    point->normal = turned(point->normal, turn.x(), turn.y());
    point->angle += pinion_pitch();
  }
  return point;
}

std::optional<Touch> FlankPair::passing(FacePlace place, const Touch* near) const {
  const auto gear = point_of(Member::gear, gear_face().at(place), near, true);
  const auto mate = gear ? assembly_.conjugate(*gear) : std::nullopt;
  const auto pinion = mate ? point_of(Member::pinion, mate->section, near, true) : std::nullopt;
  if (!pinion) return std::nullopt;
  const double lag = facing_ * wrap_signed(mate->angle - pinion->angle - phase_) / assembly_.ratio;
  return Touch{assembly_.ratio * (lag - facing_ * mate->gear_turn),
               lag,
               place,
               set_.pinion.face.place_of(mate->section),
               *gear,
               *pinion};
}

std::optional<Touch> FlankPair::meeting(FacePlace place, double pinion_angle, const Touch& near) const {
  const Section section = gear_face().at(place);
  const auto gear = point_of(Member::gear, section, &near);
  if (!gear) return std::nullopt;
  Touch touch{pinion_angle, near.lag + near.slope.dot(Vec2(place.u - near.place.u, place.v - near.place.v)),
              place,        {},
              *gear,        near.pinion};
  for (int count = 0; count < 12; ++count) {
    const Vec2 turn(cos(gear_turn(touch)), sin(gear_turn(touch)));
    const Vec3 on_pinion =
        assembly_.pinion_from_mesh(turned(gear->position, turn.x(), turn.y()) - assembly_.pinion_origin);
    const auto pinion = point_of(Member::pinion, section_of(on_pinion), &touch);
    if (!pinion) break;
    touch.pinion = *pinion;
    const double swing = std::atan2(on_pinion.y(), on_pinion.x()) - pinion->angle;
    const Vec3 normal =
        turned(assembly_.mesh_from_pinion(turned(pinion->normal, swing)), turn.x(), -turn.y());
    const double closing = -facing_ * normal.dot(about_z(gear->position));
    if (closing <= 0) break;
    const double step = wrap_signed(swing - pinion_turn(pinion_angle)) * pinion->lever() / closing;
    touch.lag += step;
    if (std::abs(step) > 1e-10) continue;

    const auto slope_toward = [&](FacePlace next) {
      const Section to = gear_face().at(next);
      Vec3 move = gear->position * ((to.r - section.r) / section.r);
      move.z() = to.z - section.z;
      return normal.dot(move - move.dot(gear->normal) / gear->lever() * about_z(gear->position)) / closing;
    };
    touch.slope = {slope_toward({place.u + 1, place.v}), slope_toward({place.u, place.v + 1})};
    touch.pinion_place = set_.pinion.face.place_of(section_of(on_pinion));
    return touch;
  }
  return std::nullopt;
}

std::array<double, kEdgeCount> FlankPair::margins(const Touch& touch) const {
  const FacePlace& gear = touch.place;
  const FacePlace& pinion = touch.pinion_place;
  return {1 + gear.u,   1 - gear.u,   1 - gear.v,   gear.v - foot_at(gear_foot_, gear.u),
          1 + pinion.u, 1 - pinion.u, 1 - pinion.v, pinion.v - foot_at(pinion_foot_, pinion.u)};
}

std::optional<std::array<Touch, 2>> FlankPair::neighbours(const Touch& touch) const {
  const auto along = meeting({touch.place.u + kProbe, touch.place.v}, touch.pinion_angle, touch);
  const auto up = meeting({touch.place.u, touch.place.v + kProbe}, touch.pinion_angle, touch);
  if (!along || !up) return std::nullopt;
  return std::array{*along, *up};
}

std::optional<Touch> FlankPair::contact(double pinion_angle, const Touch& near, Reach reach,
                                        std::optional<Touch>* nearest) const {
  std::optional<Touch> touch = meeting(near.place, pinion_angle, near);
  // Near the limit of undercut, the same place of the gear may by now face no flank.
  for (double drop = 0.05; !touch && drop < 0.5; drop *= 2)
    touch = meeting({near.place.u, near.place.v - std::copysign(drop, near.place.v)}, pinion_angle, near);
  double longest = 0.5;
  Vec2 last_step = Vec2::Zero();
  for (int count = 0; touch && count < 40; ++count) {
    const auto within = margins(*touch);
    if (nearest != nullptr && std::ranges::min(within) > -1e-6 && (!*nearest || touch->lag < (*nearest)->lag))
      *nearest = touch;
    const auto around = neighbours(*touch);
    if (!around) break;
    StepRegion region(touch->place);
    if (reach == Reach::real) {
      const auto along = margins((*around)[0]);
      const auto up = margins((*around)[1]);
      for (std::size_t i = 0; i < kEdgeCount; ++i)
        region.clip(within[i], Vec2(along[i] - within[i], up[i] - within[i]) / kProbe);
      if (region.empty()) break;
    }
    const Eigen::Matrix2d curvature = lag_curvature(*touch, *around);
    Vec2 step = region.lowest(touch->slope, curvature);
    const auto edge = std::ranges::min_element(within);
    const bool allowed = reach == Reach::extended || *edge > -1e-6;
    // Conjugate flanks touch along a line, where the lag settles though the place does not.
    const bool level = touch->slope.norm() < 1e-9;
    const double size = step.cwiseAbs().maxCoeff();
    if (allowed && (level || std::min(size, longest) < 1e-6)) {
      if (reach == Reach::real && !level && *edge < 1e-4)
        touch->edge = static_cast<Edge>(edge - within.begin());
      const bool escaped =
          std::abs(touch->place.u) > kExtendedU - 1e-3 || std::abs(touch->place.v) > kExtendedV - 1e-3;
      return escaped ? std::nullopt : touch;
    }
    if (count > 3 && step.dot(last_step) < 0)
      longest = std::min(longest, last_step.cwiseAbs().maxCoeff()) / 3;
    if (allowed || size > 0.5) step *= std::min(1.0, longest / size);
    std::optional<Touch> next;
    for (int tries = 0; !next && tries < 6; ++tries, step /= 2) {
      next = meeting({touch->place.u + step.x(), touch->place.v + step.y()}, pinion_angle, *touch);
      last_step = step;
    }
    touch = next;
  }
  return std::nullopt;
}

}  // namespace cradle
