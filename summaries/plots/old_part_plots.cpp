#include "summaries/plots/old_part_plots.h"

#include "summaries/plots/face_plot.h"
#include "summaries/plots/inspection_plots.h"

namespace cradle {

Figure old_flank_map(std::string caption, const FlankErrors& left, const MeanFlank& flank, Length scale) {
  Figure figure = deviation_map(std::move(caption), left, scale);
  const FacePlot plot("", figure.width, figure.height);
  constexpr FacePlace kHalf{1.0 / kPatchColumns, 1.0 / kPatchRows};
  for (int index = 0; index < std::ssize(flank.patches); ++index) {
    const FlankPatch& patch = flank.patches[index];
    const auto [u, v] = middle_of_patch(index);
    if (patch.state == FlankPatch::State::worn || patch.state == FlankPatch::State::odd) {
      figure.shapes.push_back(
          {.spots = {plot.spot({u - kHalf.u, v - kHalf.v}), plot.spot({u + kHalf.u, v + kHalf.v})},
           .width = 0.2});
    } else if (patch.pitted > 0.15) {
      figure.shapes.push_back(
          {.spots = {plot.spot({u - kHalf.u / 4, v}), plot.spot({u + kHalf.u / 4, v})}, .width = 0.5});
    }
  }
  return figure;
}

Figure old_teeth_strip(const std::vector<ToothState>& teeth) {
  Figure figure{
      "The teeth in order: dark were used, × is broken, blank was not seen. On the maps, hatching was left "
      "out and dots are pits.",
      184, 7};
  const double step = std::min(8.0, (figure.width - 1) / static_cast<double>(teeth.size()));
  for (std::size_t tooth = 0; tooth < teeth.size(); ++tooth) {
    const double x = 0.5 + step * static_cast<double>(tooth);
    figure.shapes.push_back(
        {.spots = {{x, 6.5}, {x + 0.25 * step, 0.5}, {x + 0.65 * step, 0.5}, {x + 0.9 * step, 6.5}},
         .fill = teeth[tooth] == ToothState::sound ? 0x44607CU : kWhite,
         .width = 0.2});
    if (teeth[tooth] == ToothState::broken)
      figure.labels.push_back({{x + 0.45 * step, 5.2}, "×", 4, Anchor::middle, true});
  }
  return figure;
}

}  // namespace cradle
