#include "summaries/plots/contact_plots.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "summaries/plots/angle_plot.h"

namespace cradle {
namespace {

Shape ellipse_outline(const FacePlot& plot, FacePlace centre, const ContactEllipse& ellipse) {
  constexpr int kCorners = 24;
  Shape shape{.stroke = 0x333333, .width = 0.12, .closed = true};
  for (int corner = 0; corner < kCorners; ++corner) {
    const double along = cos(2 * kPi * corner / kCorners);
    const double across = sin(2 * kPi * corner / kCorners);
    shape.spots.push_back(
        spot_on_tooth(plot, {centre.u + along * ellipse.long_axis.u + across * ellipse.short_axis.u,
                             centre.v + along * ellipse.long_axis.v + across * ellipse.short_axis.v}));
  }
  return shape;
}

}  // namespace

std::string pattern_caption(Side pinion_side) {
  return fmt::format("{} pattern, on the gear's {} flank", capitalised(mesh_name(pinion_side)),
                     name_of(opposite(pinion_side)));
}

Figure pattern_plot(std::string caption, const SideContact& contact, double height, bool ellipses) {
  FacePlot plot(std::move(caption), kContactPlotWidth, height);
  for (const auto& outline : contact.pattern.outlines) {
    Shape mark{.stroke = 0x555555, .fill = 0xC8C8C8, .width = 0.2};
    for (const FacePlace& place : outline) mark.spots.push_back(spot_on_tooth(plot, place));
    plot.add(std::move(mark));
  }
  Shape path{.width = 0.5};
  for (std::size_t i = 0; i < contact.cycle.size(); ++i) {
    const PathPoint& point = contact.cycle[i];
    const Spot at = spot_on_tooth(plot, point.touch.place);
    if (ellipses && point.patch && !point.touch.edge && i % 4 == 0)
      plot.add(ellipse_outline(plot, point.touch.place, point.patch->ellipse));
    path.spots.push_back(at);
    for (const double way : {-0.7, 0.7}) {
      if (point.touch.edge) plot.add({.spots = {{at.x - 0.7, at.y - way}, {at.x + 0.7, at.y + way}}});
    }
  }
  Shape whole{.width = 0.15};
  for (const PathPoint& point : contact.path) whole.spots.push_back(spot_on_tooth(plot, point.touch.place));
  plot.add(std::move(whole));
  plot.add(std::move(path));
  return plot.finish();
}

Figure with_marks(Figure plot, FacePlace seen, FacePlace wanted) {
  constexpr Colour kSeenColour = 0x9A3B00;
  constexpr Colour kWantedColour = 0x0B57A4;
  constexpr double kReach = 1.8;
  const FacePlot face("", plot.width, plot.height);
  const Spot cross = face.spot(seen);
  const Spot middle = face.spot(wanted);
  for (const double way : {-kReach, kReach}) {
    plot.shapes.push_back({.spots = {{cross.x - kReach, cross.y - way}, {cross.x + kReach, cross.y + way}},
                           .stroke = kSeenColour,
                           .width = 0.7});
  }
  Shape& ring = plot.shapes.emplace_back(Shape{.stroke = kWantedColour, .width = 0.7, .closed = true});
  for (int corner = 0; corner < 24; ++corner)
    ring.spots.push_back(
        {middle.x + 1.3 * kReach * cos(corner * kPi / 12), middle.y + 1.3 * kReach * sin(corner * kPi / 12)});
  plot.caption += ": × seen, ○ wanted";
  return plot;
}

Figure motion_plot(Side pinion_side, const SideContact& contact, int pinion_teeth, double height) {
  const double pitch = 360.0 / pinion_teeth;
  const double depth = std::max(1.0, 1.6e6 * in_radians(contact.motion_error_with_edges));
  const double middle =
      in_degrees(contact.cycle.front().pinion_angle + contact.cycle.back().pinion_angle) / 2;
  AnglePlot plot(fmt::format("{} motion: gear µrad by pinion angle", capitalised(mesh_name(pinion_side))),
                 height, {middle - 1.7 * pitch, -depth}, {middle + 1.7 * pitch, 0.15 * depth});
  for (const int tooth : {-1, 0, 1}) {
    const auto points_of = [&](const std::vector<MotionPoint>& curve) {
      std::vector<Vec2> points;
      points.reserve(curve.size());
      for (const MotionPoint& point : curve)
        points.emplace_back(in_degrees(point.pinion_angle) + tooth * pitch,
                            1e6 * in_radians(point.gear_error));
      return points;
    };
    plot.add(points_of(contact.extended_curve), {.stroke = 0x555555, .width = 0.2, .dashed = true});
    plot.add(points_of(contact.curve), {.width = tooth == 0 ? 0.55 : 0.3});
  }
  return plot.figure();
}

Figure sliding_plot(Side pinion_side, const SideContact& contact, double height) {
  std::vector<Vec2> pinion;
  std::vector<Vec2> gear;
  Eigen::AlignedBox2d frame(Vec2(in_degrees(contact.cycle.front().pinion_angle), -0.05),
                            Vec2(in_degrees(contact.cycle.back().pinion_angle) + 1e-3, 0.05));
  for (const PathPoint& point : contact.cycle) {
    if (!point.patch) continue;
    const double angle = in_degrees(point.pinion_angle);
    // A ratio runs away where the contact stands still on one flank.
    for (const Vec2& ratio : {pinion.emplace_back(angle, point.patch->sliding.pinion_ratio),
                              gear.emplace_back(angle, point.patch->sliding.gear_ratio)}) {
      frame.extend(Vec2(angle, std::clamp(1.1 * ratio.y(), -20.0, 20.0)));
    }
  }
  AnglePlot plot(
      fmt::format("{} sliding ratios: pinion solid, gear dashed", capitalised(mesh_name(pinion_side))),
      height, frame.min(), frame.max());
  plot.add(pinion, {.width = 0.45});
  plot.add(gear, {.width = 0.45, .dashed = true});
  return plot.figure();
}

}  // namespace cradle
