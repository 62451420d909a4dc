#include "flanks/surface/root_line.h"

#include <algorithm>

namespace cradle {
namespace {

/// A circle fixed in the cutter, seen from the work.
class TipCircle {
 public:
  struct Sample {
    /// The position in the frame of the work before it turns.
    Vec3 position;
    double u;
    double u_by_round;
    double u_by_roll;
    /// The change of height with the roll, at constant u. Zero at the deepest cut.
    double sinking;
    double width_per_angle;
  };

  TipCircle(const CradleFrame& frame, const ToothFace& face, double radius, double depth)
      : frame_(frame),
        face_(face),
        radius_(radius),
        centre_(frame.cutter_centre - depth * frame.cutter_axis) {}

  [[nodiscard]] Sample at(double round, double roll) const {
    const double cosine = cos(roll);
    const double sine = sin(roll);
    const Vec3 out = turned(cos(round) * frame_.cutter_x + sin(round) * frame_.cutter_y, cosine, sine);
    const Vec3 in_machine = turned(centre_, cosine, sine) + radius_ * out;
    const Vec3 position = frame_.work_from_machine(in_machine - frame_.crossing_point_at(roll));
    const Section section = section_of(position);
    const Vec3 by_round =
        frame_.work_from_machine(radius_ * turned(frame_.cutter_axis, cosine, sine).cross(out));
    const Vec3 velocity = frame_.velocity_past_head(in_machine);
    const Vec3 by_roll = frame_.work_from_machine(velocity);
    const auto rate = [&](const Vec3& move, Section direction) {
      return direction.z * move.z() + direction.r * move.head<2>().dot(position.head<2>()) / section.r;
    };
    const double u_by_round = rate(by_round, face_.along_pitch_cone()) / face_.half_width();
    const double u_by_roll = rate(by_roll, face_.along_pitch_cone()) / face_.half_width();
    const double width = frame_.ratio_of_roll == 0 ? about_z(position).dot(frame_.work_from_machine(out))
                                                   : velocity.dot(out) / frame_.work_rate(roll);
    return {position,
            face_.u_of(section),
            u_by_round,
            u_by_roll,
            rate(by_roll, face_.root_normal()) - rate(by_round, face_.root_normal()) * u_by_roll / u_by_round,
            std::abs(width)};
  }

 private:
  const CradleFrame& frame_;
  const ToothFace& face_;
  double radius_;
  Vec3 centre_;
};

}  // namespace

std::optional<RootPoint> root_point(const Flank& flank, const ToothFace& face, double u, BladeTip tip) {
  const Blade& blade = flank.cut().blade;
  const double ratio = flank.frame().ratio_of_roll;
  const double edge = tip == BladeTip::rounded ? in_mm(blade.edge_radius) : 0;
  const double offset = cutting_corner(blade, edge).centre.x();
  const TipCircle circle(flank.frame(), face, in_mm(blade.point_radius) + outward(blade.cuts) * offset, edge);

  const FlankPoint start = flank.at(face.at({u, 0})).value_or(flank.middle());
  double round = std::atan2(start.round_cutter.y(), start.round_cutter.x());
  double roll = start.roll;
  for (int count = 0; count < 40; ++count) {
    const TipCircle::Sample here = circle.at(round, roll);
    double round_step = (u - here.u) / here.u_by_round;
    double roll_step = 0;
    if (ratio != 0 && std::abs(round_step) < 0.05) {
      // Roll toward the deepest cut while sliding round the cutter to stay at this u.
      constexpr double kProbe = 1e-5;
      const double slide = -here.u_by_roll / here.u_by_round;
      const double sinking = circle.at(round + round_step, roll).sinking;
      const double curvature =
          (circle.at(round + round_step + kProbe * slide, roll + kProbe).sinking - sinking) / kProbe;
      const double most = 0.3 / ratio;
      roll_step =
          curvature > 0 ? std::clamp(-sinking / curvature, -most, most) : -std::copysign(most, sinking);
      round_step += slide * roll_step;
    }
    if (!std::isfinite(round_step + roll_step)) break;
    round += std::clamp(round_step, -0.3, 0.3);
    roll += roll_step;
    if (std::abs(round_step) + std::abs(roll_step) > 1e-7) continue;

    const TipCircle::Sample deepest = circle.at(round, roll);
    const Section centre = section_of(deepest.position);
    const Section section{centre.z - edge * face.root_normal().z, centre.r - edge * face.root_normal().r};
    return RootPoint{
        section,
        std::atan2(deepest.position.y(), deepest.position.x()) - flank.frame().work_turn(roll) + flank.turn(),
        face.above_root(section), roll, deepest.width_per_angle};
  }
  return std::nullopt;
}

}  // namespace cradle
