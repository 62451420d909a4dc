#include "summaries/plots/inspection_plots.h"

#include "scans/measurement/deviation_cloud.h"
#include "summaries/plots/face_plot.h"

namespace cradle {
namespace {

constexpr double kHalfPageWidth = 91;
constexpr double kWholePageWidth = 184;
constexpr Colour kNoDataColour = 0xB4B4B4;
constexpr Colour kBarColour = 0x44607C;

Colour colour_of_deviation(const std::optional<Length>& deviation, Length scale) {
  return deviation ? deviation_colour(in_mm(*deviation) / in_mm(scale)) : kNoDataColour;
}

/// A tile has an outline of its own colour, or a seam would show between neighbours.
Shape colour_tile(Spot from, Spot to, Colour colour) {
  return {{from, {to.x, from.y}, to, {from.x, to.y}}, colour, colour, 0.12};
}

Figure with_grid_numbers(const FacePlot& plot, const InspectedGrid& grid, Length scale) {
  Figure figure = plot.finish();
  for (const GridNode& node : grid) {
    const Spot at = plot.spot(node.place);
    const bool dark = node.deviation && std::abs(in_mm(*node.deviation)) > 0.72 * in_mm(scale);
    figure.labels.push_back({{at.x, at.y + 1},
                             node.deviation ? fine_signed(in_um(*node.deviation), 0) : "×",
                             2.8,
                             Anchor::middle,
                             false,
                             dark ? kWhite : kBlack});
  }
  return figure;
}

/// A defect's two colours are not on the scale, so a defect shows whatever the flank beside it reads.
Colour colour_of_defect(const Defect& defect) {
  return defect.kind == Defect::Kind::missing ? 0x009940 : 0xD900BF;
}

/// Moves a place onto the face, so that a defect below the flank is marked at the flank's lower edge.
FacePlace on_face(FacePlace place) {
  return {std::clamp(place.u, -1.0, 1.0), std::clamp(place.v, -1.0, 1.0)};
}

/// Marks the measured points of the flank's defects, and draws a box round each defect that only some teeth
/// have.
void mark_defects(FacePlot& plot, const std::vector<Defect>& defects) {
  constexpr std::size_t kMostSpotsOnMap = 500;
  std::size_t spots = 0;
  for (const Defect& defect : defects) spots += defect.spots.size();
  std::size_t count = 0;
  for (const Defect& defect : defects) {
    for (const Defect::Spot& spot : defect.spots) {
      if (count++ % (1 + spots / kMostSpotsOnMap) != 0) continue;
      const Spot at = plot.spot(on_face(spot.place));
      plot.add(colour_tile({at.x - 0.3, at.y - 0.3}, {at.x + 0.3, at.y + 0.3}, colour_of_defect(defect)));
    }
  }
  for (const Defect& defect : defects) {
    if (defect.is_from_cutting()) continue;
    const Spot from = plot.spot(on_face(defect.from));
    const Spot to = plot.spot(on_face(defect.to));
    plot.add({.spots = {{from.x - 1, from.y + 1},
                        {to.x + 1, from.y + 1},
                        {to.x + 1, to.y - 1},
                        {from.x - 1, to.y - 1}},
              .width = 0.35,
              .closed = true});
  }
}

/// Returns two opposite corners of a node's tile.
std::pair<FacePlace, FacePlace> node_tile(const GridNode& node) {
  const auto edge = [](double u) { return std::abs(u) > 0.85 ? std::copysign(1.0, u) : u; };
  return {{edge(node.place.u - 0.1), node.place.v - 0.2}, {edge(node.place.u + 0.1), node.place.v + 0.2}};
}

}  // namespace

std::string deviation_text(const std::optional<Length>& deviation) {
  return deviation ? fine_signed(in_um(*deviation)) : "none";
}

Figure deviation_map(std::string caption, const FlankErrors& flank, Length scale,
                     const std::vector<Defect>& defects) {
  FacePlot plot(std::move(caption), kHalfPageWidth, 42);
  plot.add(colour_tile(plot.spot({-1, -1}), plot.spot({1, 1}), kNoDataColour));
  const auto corner = [&](int column, int row) {
    return plot.spot({2.0 * column / kPatchColumns - 1, 2.0 * row / kPatchRows - 1});
  };
  for (int row = 0; row < kPatchRows; ++row) {
    for (int column = 0; column < kPatchColumns; ++column) {
      const std::optional<Length>& deviation = flank.map[row * kPatchColumns + column];
      if (deviation)
        plot.add(colour_tile(corner(column, row), corner(column + 1, row + 1),
                             colour_of_deviation(deviation, scale)));
    }
  }
  mark_defects(plot, defects);
  return with_grid_numbers(plot, flank.grid, scale);
}

Figure deviation_map(std::string caption, const InspectedGrid& grid, Length scale) {
  FacePlot plot(std::move(caption), kHalfPageWidth, 30);
  for (const GridNode& node : grid) {
    const auto [from, to] = node_tile(node);
    plot.add(colour_tile(plot.spot(from), plot.spot(to), colour_of_deviation(node.deviation, scale)));
  }
  return with_grid_numbers(plot, grid, scale);
}

Figure colour_legend(Length scale, Length tolerance) {
  Figure figure{"Scale in " + either("µm", "ten-thousandths of an inch") + "; grey was not measured",
                kWholePageWidth, 11};
  const auto x = [](double share) { return kWholePageWidth / 2 + 58 * share; };
  constexpr int kSteps = 24;
  for (int step = -kSteps; step < kSteps; ++step) {
    figure.shapes.push_back(colour_tile({x(1.0 * step / kSteps), 3.5}, {x((step + 1.0) / kSteps), 7},
                                        deviation_colour((step + 0.5) / kSteps)));
  }
  for (const double share : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
    figure.labels.push_back({{x(share), 10.4}, fine_tick(share * in_um(scale), true), 2.9, Anchor::middle});
  }
  for (const double way : {-1, 1}) {
    const double limit = x(way * in_mm(tolerance) / in_mm(scale));
    figure.shapes.push_back({.spots = {{limit, 2.8}, {limit, 7.4}}, .width = 0.5});
    figure.labels.push_back(
        {{limit + way * 0.8, 2.6}, "tolerance", 2.5, way < 0 ? Anchor::end : Anchor::start});
    figure.labels.push_back({{x(way) + 2 * way, 6.3},
                             way < 0 ? "Too little metal" : "Excess metal",
                             2.9,
                             way < 0 ? Anchor::end : Anchor::start});
  }
  return figure;
}

Figure grid_diagram(std::string caption, const InspectedGrid& grid, Length scale) {
  constexpr double kRise = 8;
  Figure figure{std::move(caption), kHalfPageWidth, 45};
  const auto base = [](int node) {
    const int row = node / kNodeColumns;
    return Spot{9 + 7.2 * (node % kNodeColumns) + 3.6 * row, 32 - 5.0 * row};
  };
  const auto raised = [&](int node) {
    return Spot{base(node).x,
                base(node).y - kRise * in_mm(grid[node].deviation.value_or(mm(0))) / in_mm(scale)};
  };
  for (const bool measured : {false, true}) {
    for (int node = 0; node < kNodes; ++node) {
      if (measured && !grid[node].deviation) continue;
      if (measured)
        figure.shapes.push_back({{base(node), raised(node)},
                                 colour_of_deviation(raised(node).y < base(node).y ? scale : -scale, scale),
                                 {},
                                 0.3});
      for (const int next :
           {node % kNodeColumns + 1 < kNodeColumns ? node + 1 : kNodes, node + kNodeColumns}) {
        if (next >= kNodes || (measured && !grid[next].deviation)) continue;
        figure.shapes.push_back(measured ? Shape{{raised(node), raised(next)}, kBlack, {}, 0.3}
                                         : Shape{{base(node), base(next)}, kNoDataColour, {}, 0.2});
      }
    }
  }
  figure.shapes.push_back({.spots = {{81, 42 - kRise}, {79.5, 42 - kRise}, {79.5, 42}, {81, 42}}});
  figure.labels = {{{0.5, 21}, "TOE", 3, Anchor::start, true},
                   {{kHalfPageWidth - 0.5, 27}, "HEEL", 3, Anchor::end, true},
                   {{52, 3}, "TIP", 3, Anchor::middle, true},
                   {{38, 44}, "ROOT", 3, Anchor::middle, true},
                   {{78.5, 42}, fine_length(scale, Units::mm), 2.7, Anchor::end}};
  return figure;
}

Figure tooth_chart(std::string caption, const std::vector<std::optional<Length>>& values) {
  constexpr double kLeft = 10;
  constexpr double kMiddle = 13;
  constexpr double kReach = 11;
  Figure figure{std::move(caption), kHalfPageWidth, 29};
  double largest = 5;
  for (const std::optional<Length>& value : values)
    largest = std::max(largest, std::abs(in_um(value.value_or(mm(0)))));
  const double top = in_um(round_scale(mm(largest * kMicron)));
  for (const double share : {-1, 0, 1}) {
    const double y = kMiddle - kReach * share;
    figure.shapes.push_back(
        {{{kLeft, y}, {kHalfPageWidth, y}}, share == 0 ? kBlack : kNoDataColour, {}, 0.2});
    figure.labels.push_back({{kLeft - 1, y + 1}, fine_tick(share * top, true), 2.7, Anchor::end});
  }
  const double step = (kHalfPageWidth - kLeft) / values.size();
  const std::size_t every = values.size() <= 16 ? 1 : values.size() <= 60 ? 5 : 20;
  for (std::size_t tooth = 0; tooth < values.size(); ++tooth) {
    const double x = kLeft + step * (tooth + 0.5);
    if (const std::optional<Length>& value = values[tooth]) {
      figure.shapes.push_back(colour_tile(
          {x - 0.33 * step, kMiddle}, {x + 0.33 * step, kMiddle - kReach * in_um(*value) / top}, kBarColour));
    } else {
      figure.labels.push_back({{x, kMiddle - 0.5}, "×", 2.2, Anchor::middle, false, kGrey});
    }
    if (tooth == 0 || (tooth + 1) % every == 0)
      figure.labels.push_back({{x, 28}, std::to_string(tooth + 1), 2.7, Anchor::middle});
  }
  return figure;
}

std::vector<Figure> tooth_maps(const std::string& caption, const FlankErrors& flank, Length scale,
                               const std::vector<Defect>& defects) {
  constexpr std::size_t kAcross = 8;
  constexpr std::size_t kInFigure = 6 * kAcross;
  constexpr double kPlaceWidth = kWholePageWidth / kAcross;
  constexpr double kPlaceHeight = 13;
  std::vector<Figure> figures;
  for (std::size_t tooth = 0; tooth < flank.teeth.size(); ++tooth) {
    if (tooth % kInFigure == 0) figures.push_back({caption, kWholePageWidth});
    Figure& figure = figures.back();
    const std::size_t row = tooth % kInFigure / kAcross;
    const Spot corner{kPlaceWidth * (tooth % kAcross), kPlaceHeight * row};
    figure.height = corner.y + kPlaceHeight;
    figure.labels.push_back(
        {{corner.x + 0.5, corner.y + 2.9}, std::to_string(tooth + 1), 2.7, Anchor::start, true});
    const auto spot = [&](FacePlace place) {
      return Spot{corner.x + 0.5 + (place.u + 1) * (kPlaceWidth - 2) / 2,
                  corner.y + 3.6 + (1 - place.v) * (kPlaceHeight - 4) / 2};
    };
    for (const GridNode& node : flank.teeth[tooth].grid) {
      const auto [from, to] = node_tile(node);
      figure.shapes.push_back(colour_tile(spot(from), spot(to), colour_of_deviation(node.deviation, scale)));
    }
    for (const Defect& defect : defects) {
      if (defect.tooth != static_cast<int>(tooth)) continue;
      const Spot from = spot(on_face(defect.from));
      const Spot to = spot(on_face(defect.to));
      figure.shapes.push_back(
          colour_tile({from.x - 0.3, from.y + 0.3}, {to.x + 0.3, to.y - 0.3}, colour_of_defect(defect)));
    }
  }
  return figures;
}

Table deviation_table(std::string title, const InspectedGrid& grid) {
  Table table{.title = std::move(title),
              .heading = {"", "Toe", "2", "3", "4", "5", "6", "7", "8", "Heel"},
              .stands_for_figure = true};
  for (const char* name : {"Tip", "4", "3", "2", "Root"}) {
    const std::size_t first = (kNodeRows - 1 - table.rows.size()) * kNodeColumns;
    Row& row = table.rows.emplace_back(Row{name});
    for (int column = 0; column < kNodeColumns; ++column)
      row.push_back(deviation_text(grid[first + column].deviation));
  }
  return table;
}

}  // namespace cradle
