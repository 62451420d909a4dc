#include "summaries/plots/ease_off_plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "core/text.h"
#include "summaries/plots/face_plot.h"

namespace cradle {
namespace {

std::string ease_off_caption(Side pinion_side) {
  return fmt::format("{} ease-off in {}, on the gear's {} flank", capitalised(mesh_name(pinion_side)),
                     either("µm", "ten-thousandths"), name_of(opposite(pinion_side)));
}

/// Outlines the region where the gap is under `level`. In each row it takes only the stretch around the row's
/// lowest node.
std::vector<Spot> band_outline(const FacePlot& plot, const EaseOff& fine, double level) {
  const auto gap = [](const EaseOff::Node& node) { return node.gap.value_or(1e9); };
  std::vector<Spot> toe_side;
  std::vector<Spot> heel_side;
  const auto columns = static_cast<std::size_t>(fine.size.columns);
  for (std::size_t start = 0; start < fine.nodes.size(); start += columns) {
    const std::span row(&fine.nodes[start], columns);
    const auto lowest = std::ranges::min_element(row, {}, gap) - row.begin();
    if (gap(row[lowest]) >= level) continue;
    for (const int way : {-1, 1}) {
      auto last = lowest;
      while (last + way >= 0 && last + way < fine.size.columns && gap(row[last + way]) < level) last += way;
      FacePlace edge = row[last].place;
      if (last + way >= 0 && last + way < fine.size.columns) {
        edge.u = std::lerp(edge.u, row[last + way].place.u,
                           (level - gap(row[last])) / (gap(row[last + way]) - gap(row[last])));
      }
      (way < 0 ? toe_side : heel_side).push_back(plot.spot(edge));
    }
  }
  toe_side.insert(toe_side.end(), heel_side.rbegin(), heel_side.rend());
  return toe_side;
}

}  // namespace

Figure ease_off_plot(const GearSet& set, Side pinion_side, const EaseOff& ease) {
  FacePlot plot(ease_off_caption(pinion_side), 91, 34);
  const EaseOff fine = ease_off(set.pinion.flanks[pinion_side], set.gear.flanks[opposite(pinion_side)],
                                set.gear.face, Assembly(set.blank), {31, 17, 1});
  for (const auto& [level, grey] : {std::pair{25.4, 0xEEEEEEU}, {12.7, 0xDADADAU}, {6.35, 0xBEBEBEU}}) {
    const std::vector<Spot> outline = band_outline(plot, fine, level * kMicron);
    if (!outline.empty()) plot.add({outline, kGrey, grey, 0.1});
  }
  for (const EaseOff::Node& node : ease.nodes)
    plot.label(node.place, node.gap ? fine_number(*node.gap / kMicron, 0) : "×");
  return plot.finish();
}

Table ease_off_table(Side pinion_side, const EaseOff& ease) {
  Table table{.title = ease_off_caption(pinion_side), .heading = {""}, .stands_for_figure = true};
  const auto name = [](int number, int count, const char* first, const char* last) {
    return number == 1 ? first : number == count ? last : std::to_string(number);
  };
  for (int column = 1; column <= ease.size.columns; ++column)
    table.heading.push_back(name(column, ease.size.columns, "Toe", "Heel"));
  for (int row = ease.size.rows; row >= 1; --row) {
    Row& cells = table.rows.emplace_back(Row{name(row, ease.size.rows, "Root", "Tip")});
    for (int column = 0; column < ease.size.columns; ++column) {
      const auto gap = ease.nodes[(row - 1) * ease.size.columns + column].gap;
      cells.push_back(gap ? fine_number(*gap / kMicron) : "none");
    }
  }
  return table;
}

}  // namespace cradle
