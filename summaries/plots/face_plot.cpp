#include "summaries/plots/face_plot.h"

namespace cradle {
namespace {

constexpr double kFaceMargin = 4.2;

}  // namespace

FacePlot::FacePlot(std::string caption, double width, double height)
    : figure_{std::move(caption), width, height} {}

Spot FacePlot::spot(FacePlace place) const {
  return {0.5 + (place.u + 1) / 2 * (figure_.width - 1),
          kFaceMargin + (1 - place.v) / 2 * (figure_.height - 2 * kFaceMargin)};
}

void FacePlot::label(FacePlace place, std::string text, double size) {
  figure_.labels.push_back(
      {{spot(place).x, spot(place).y + 0.36 * size}, std::move(text), size, Anchor::middle});
}

Figure FacePlot::finish() const {
  Figure figure = figure_;
  figure.shapes.push_back(
      {.spots = {spot({-1, -1}), spot({1, -1}), spot({1, 1}), spot({-1, 1})}, .width = 0.4, .closed = true});
  const double below = figure.height - 0.8;
  figure.labels.insert(figure.labels.end(),
                       {{{0.5, below}, "TOE", 3, Anchor::start, true},
                        {{figure.width / 2, below}, "ROOT", 3, Anchor::middle, true},
                        {{figure.width - 0.5, below}, "HEEL", 3, Anchor::end, true},
                        {{figure.width / 2, kFaceMargin - 1}, "TIP", 3, Anchor::middle, true}});
  return figure;
}

}  // namespace cradle
