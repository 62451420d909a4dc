#include "scans/survey/tooth_shape.h"

#include "machines/cut.h"

namespace cradle {

ToothShape ToothShape::shifted(double shift) const {
  ToothShape moved = *this;
  moved.outline.view.centre.z += shift;
  moved.angle = [before = angle, shift](Side side, Section section) {
    return before(side, {section.z - shift, section.r});
  };
  return moved;
}

SlotOnCone slot_on_cone(const ToothShape& shape, Section point, Section along) {
  const auto angle = [&](Side side, double on, double up) {
    return shape.angle(side, {point.z + on * along.z - up * along.r, point.r + on * along.r + up * along.z});
  };
  const auto spiral_at = [&](double on, double step) {
    double turn = 0;
    for (const Side side : kSides) turn += (angle(side, on + step, 0) - angle(side, on - step, 0)) / 2;
    return -hand_sign(shape.hand) * std::atan((point.r + on * along.r) * turn / (2 * step));
  };
  const double far = 0.17 * shape.outline.length();
  SlotOnCone slot{.spiral = spiral_at(0, far / 2)};
  slot.curvature = sin(slot.spiral) * along.r / point.r +
                   (sin(spiral_at(far, far)) - sin(spiral_at(-far, far))) / (2 * far);
  const double across = point.r * cos(slot.spiral);
  const double step = 0.08 * shape.outline.depth(0);
  for (const Side side : kSides) {
    const double facing = -outward(side) * hand_sign(shape.hand);
    slot.pressure[side] =
        std::atan(facing * across * (angle(side, 0, -step) - angle(side, 0, step)) / (2 * step));
  }
  slot.thickness =
      across * (2 * kPi / shape.teeth - std::abs(angle(Side::concave, 0, 0) - angle(Side::convex, 0, 0)));
  return slot;
}

}  // namespace cradle
