#include "flanks/contact/contact.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text, Length, Length> kAssemblyErrorExceedsFace{
    "assembly-error-exceeds-face", "The {} error is {}, which is more than the gear's face width ({}).",
    "Check its unit: a bare length is in the job's units, and \"50 um\" carries its own."};
const Message<Angle, Angle> kShaftAngleErrorTooLarge{
    "shaft-angle-error-too-large", "The shaft angle error is {}, and may be {} at most.",
    "Give the difference from the design's shaft angle, such as 0.05 or \"3M\"."};

constexpr double kMostShaftAngleErrorDegrees = 10;

/// Finds the ease-off as `ease_off` does, but with the mounting's measured deviations.
EaseOff mounted_ease_off(const FlankPair& pair) {
  EaseOff result;
  std::vector<Touch> touches;
  for (const FacePlace& place : result.size.places()) {
    const auto touch = pair.passing(place);
    result.nodes.push_back({place, touch ? std::optional(0.0) : std::nullopt});
    if (touch) touches.push_back(*touch);
  }
  if (touches.empty()) return result;
  const double least = std::ranges::min(touches, {}, &Touch::lag).lag;
  auto touch = touches.begin();
  for (EaseOff::Node& node : result.nodes) {
    if (!node.gap) continue;
    node.gap = (touch->lag - least) * std::abs(touch->gear.lever());
    ++touch;
  }
  result.fit_shape();
  return result;
}

SideContact side_contact(const FlankPair& pair, const MotionCurve& curve, Pattern pattern) {
  const Touch& peak = curve.peak();
  const auto motion_at = [&](const Touch& touch) {
    return MotionPoint{radians(touch.pinion_angle - peak.pinion_angle), radians(peak.lag - touch.lag)};
  };
  const auto whole_curve = [&](const MotionCurve& whole) {
    std::vector<MotionPoint> points;
    for (const Touch& touch : whole.cycle()) points.push_back(motion_at(touch));
    for (const Touch& touch : whole.samples()) {
      if (touch.pinion_angle < whole.cycle().front().pinion_angle ||
          touch.pinion_angle > whole.cycle().back().pinion_angle)
        points.push_back(motion_at(touch));
    }
    std::ranges::sort(points, {}, [](const MotionPoint& point) { return in_radians(point.pinion_angle); });
    return points;
  };
  SideContact side{.motion_error = radians(curve.motion_error()),
                   .motion_error_with_edges = radians(curve.motion_error()),
                   .curve = whole_curve(curve),
                   .peak = peak,
                   .hands_over = curve.hands_over(),
                   .pattern = std::move(pattern)};
  for (const Touch& touch : curve.cycle()) {
    side.cycle.push_back({motion_at(touch),
                          touch,
                          contact_patch(pair, touch),
                          {pair.pinion_turn(touch.pinion_angle), pair.gear_turn(touch)}});
    if (touch.edge && std::ranges::count(side.edges, *touch.edge) == 0) side.edges.push_back(*touch.edge);
  }
  for (const Touch& touch : curve.tangent_path())
    side.path.push_back({motion_at(touch), touch, contact_patch(pair, touch)});
  if (side.path.empty()) side.path = side.cycle;
  if (const auto extended = MotionCurve::of_extended_flanks(pair, peak)) {
    side.motion_error = radians(extended->motion_error());
    side.extended_curve = whole_curve(*extended);
  }
  return side;
}

/// The drive pair and the coast pair count the pinion's angle from the same zero, in opposite directions.
Backlash backlash_between(const GearSet& set, const FlankPair& drive, const MotionCurve& drive_curve,
                          const MotionCurve& coast_curve) {
  constexpr int kSteps = 48;
  double play = HUGE_VAL;
  for (int step = 0; step < kSteps; ++step) {
    const double angle = drive.pinion_pitch() * step / kSteps;
    play = std::min(play, drive_curve.carried_lag(angle) + coast_curve.carried_lag(-angle));
  }
  const Blank& blank = set.blank;
  const Length transverse = play * blank.design.gear_pitch_diameter / 2.0;
  const double off_centre = (drive_curve.peak().lag - coast_curve.peak().lag) / 2;
  return {radians(play),
          transverse * cos(gear_spiral_angle(blank, blank.gear.outer_cone_distance)) *
              cos(blank.design.pressure_angle),
          transverse, radians(drive.pinion_turn(drive.assembly().ratio * off_centre))};
}

}  // namespace

void check_assembly_errors(const Blank& blank, const AssemblyErrors& errors) {
  const Length most = blank.design.gear_face_width;
  for (const auto& [name, error] : {std::pair{"offset", errors.offset},
                                    {"pinion axial", errors.pinion_axial},
                                    {"gear axial", errors.gear_axial}}) {
    if (!(std::abs(in_mm(error)) <= in_mm(most)))
      throw InputError(kAssemblyErrorExceedsFace(name, error, most));
  }
  if (!(std::abs(in_degrees(errors.shaft_angle)) <= kMostShaftAngleErrorDegrees))
    throw InputError(kShaftAngleErrorTooLarge(errors.shaft_angle, degrees(kMostShaftAngleErrorDegrees)));
}

SetContact analyse_contact(const GearSet& set, const Mounting& mounting) {
  check_assembly_errors(set.blank, mounting.errors);
  const BySide<FlankPair> pairs{{set, Side::concave, mounting}, {set, Side::convex, mounting}};
  BySide<std::optional<MotionCurve>> curves;
  SetContact contact;
  for (const Side side : kSides) {
    contact.ease_off[side] = mounted_ease_off(pairs[side]);
    const PassingGrid grid(pairs[side]);
    auto& curve = curves[side];
    curve = MotionCurve::of_real_flanks(pairs[side], grid.on_both_flanks());
    if (!curve) continue;
    contact.sides[side] = side_contact(pairs[side], *curve, grid.pattern(*curve, opposite(side)));
    contact.sides[side]->is_on_tooth = !curve->peak().edge || grid.is_on_tooth();
    // A tip that drags on after its flank has passed hands nothing over.
    if (grid.pitches_in_contact() < 1) contact.sides[side]->hands_over = false;
  }
  if (curves.concave && curves.convex)
    contact.backlash = backlash_between(set, pairs.concave, *curves.concave, *curves.convex);
  return contact;
}

}  // namespace cradle
