#pragma once

#include <algorithm>

#include "core/printing.h"
#include "core/vector.h"
#include "summaries/plots/face_plot.h"
#include "summaries/plots/ticks.h"

namespace cradle {

inline constexpr double kContactPlotWidth = 91;

/// A graph of curves against the pinion's angle. Each curve is clipped to the frame by the Liang-Barsky
/// method.
class AnglePlot {
 public:
  AnglePlot(std::string caption, double height, const Vec2& least, const Vec2& most)
      : figure_{std::move(caption), kContactPlotWidth, height}, frame_(least, most) {
    const Vec2 tick(round_tick((most - least).x() / 8), round_tick((most - least).y() / 5));
    for (int axis = 0; axis < 2; ++axis) {
      for (auto count = static_cast<int>(std::ceil(least[axis] / tick[axis]));
           count * tick[axis] <= most[axis]; ++count) {
        Vec2 from = least;
        Vec2 to = most;
        from[axis] = to[axis] = count * tick[axis];
        figure_.shapes.push_back({{spot(from), spot(to)}, 0xCCCCCC, std::nullopt, 0.1});
        const Spot at =
            axis == 0 ? Spot{spot(from).x, spot(from).y + 3} : Spot{spot(from).x - 1, spot(from).y + 0.9};
        figure_.labels.push_back({at, print_decimals(from[axis], 0, 4) + (axis == 0 ? "°" : ""), 2.6,
                                  axis == 0 ? Anchor::middle : Anchor::end});
      }
    }
    figure_.shapes.push_back(
        {.spots = {spot(least), spot({most.x(), least.y()}), spot(most), spot({least.x(), most.y()})},
         .closed = true});
  }

  [[nodiscard]] Spot spot(const Vec2& point) const {
    const Vec2 share = (point - frame_.min()).cwiseQuotient(frame_.sizes());
    return {9 + share.x() * (figure_.width - 12), 1.5 + (1 - share.y()) * (figure_.height - 5.5)};
  }

  void add(const std::vector<Vec2>& points, Shape style) {
    const auto flush = [&] {
      if (style.spots.size() > 1) figure_.shapes.push_back(style);
      style.spots.clear();
    };
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Vec2 step = points[i] - points[i - 1];
      const Vec2 to_least = (frame_.min() - points[i - 1]).cwiseQuotient(step);
      const Vec2 to_most = (frame_.max() - points[i - 1]).cwiseQuotient(step);
      const double enters = std::max(0.0, to_least.cwiseMin(to_most).maxCoeff());
      const double leaves = std::min(1.0, to_least.cwiseMax(to_most).minCoeff());
      if (enters < leaves && style.spots.empty()) style.spots.push_back(spot(points[i - 1] + enters * step));
      if (enters < leaves) style.spots.push_back(spot(points[i - 1] + leaves * step));
      if (!(enters < leaves && leaves == 1)) flush();
    }
    flush();
  }

  [[nodiscard]] const Figure& figure() const { return figure_; }

 private:
  Figure figure_;
  Eigen::AlignedBox2d frame_;
};

/// Finds a place on the plot, moving one that is off the tooth to the tooth's edge.
inline Spot spot_on_tooth(const FacePlot& plot, FacePlace place) {
  return plot.spot({std::clamp(place.u, -1.0, 1.0), std::clamp(place.v, -1.0, 1.0)});
}

}  // namespace cradle
