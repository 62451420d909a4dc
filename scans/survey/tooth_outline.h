#pragma once

// Finds the outline of an unknown part's teeth in the axial section.

#include <optional>
#include <span>

#include "scans/alignment/flank_fit.h"
#include "scans/survey/side_view.h"

namespace cradle {

/// The edges of the teeth in the axial section: the face cone, the bottom of the slots, the toe and the heel.
struct ToothOutline {
  /// A parabola, and the scatter of the stretches about it in millimetres.
  struct Line {
    Vec3 terms = Vec3::Zero();
    double scatter = 0;

    [[nodiscard]] double at(double along) const { return terms[0] + along * (terms[1] + along * terms[2]); }
  };

  SideView view;
  /// The tip and the root give y for each x.
  Line tip;
  Line root;
  /// The toe and the heel give x, a little above the middle of the depth.
  Line toe;
  Line heel;

  /// `along` runs from -1 at the toe to 1 at the heel, and `up` from 0 at the root to 1 at the tip.
  [[nodiscard]] Section at(double along, double up) const {
    const double x = std::lerp(toe.at(0), heel.at(0), (along + 1) / 2);
    return view.at(x, std::lerp(root.at(x), tip.at(x), up));
  }
  /// The inverse of `at`: it gives `along` and `up` for a place in the view.
  [[nodiscard]] Vec2 shares_of(const Vec2& place) const {
    return {2 * (place.x() - toe.at(0)) / (heel.at(0) - toe.at(0)) - 1,
            (place.y() - root.at(place.x())) / (tip.at(place.x()) - root.at(place.x()))};
  }
  [[nodiscard]] double depth(double along) const {
    return std::hypot(at(along, 1).z - at(along, 0).z, at(along, 1).r - at(along, 0).r);
  }
  /// The angle from the axis to the cone at this height: the root angle at 0, and the face angle at 1.
  [[nodiscard]] double cone_angle(double up) const {
    return std::atan2(at(0.8, up).r - at(-0.8, up).r, at(0.8, up).z - at(-0.8, up).z);
  }
  [[nodiscard]] double length() const { return (heel.at(0) - toe.at(0)) * view.half_length; }

  /// Whether the teeth are as deep at the toe as at the heel, as a hob leaves them. A face mill's teeth
  /// nearly always taper.
  [[nodiscard]] bool is_of_even_depth() const {
    return std::abs(depth(1) - depth(-1)) < sin(0.5 * kDegree) * length();
  }

  /// The height at which `toe` and `heel` are taken.
  static constexpr double kEndsUp = 0.65;
};

/// Finds the outline in a shuffled sample, whose points lie about `reach` apart. Empty if an edge cannot be
/// followed.
///
/// In the section the flanks fill the tooth's face with points, and metal or air lies round it. So each edge
/// is where the points stop, going outward from the middle. Strays are too few to carry it further.
std::optional<ToothOutline> outline_teeth(std::span<const Vec3> sample, const Pose& part_from_scan,
                                          const SideView& view, double reach);

}  // namespace cradle
