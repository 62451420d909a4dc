#include <fmt/core.h>

#include <utility>

#include "core/times.h"
#include "summaries/json/characteristics.h"
#include "summaries/plots/run_chart.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

constexpr std::size_t kMostTrendPoints = 40;

/// Charts one check. Form has a series for each flank, and any other check has one that is called `name`.
/// There is no chart if none of the parts has a value.
std::optional<Figure> trend_chart(const std::string& caption,
                                  const std::vector<InspectionRecord>& inspections, PartCheckKind check,
                                  std::string_view name) {
  std::vector<Characteristic> lines = all_characteristics();
  std::erase_if(lines, [&](const Characteristic& line) { return line.check != check; });
  RunChart chart{.caption = caption, .limits = {{}, {}}, .flag_name = "out"};
  for (const Characteristic& line : lines)
    chart.series.push_back(
        {.name = std::string(line.side ? name_of(*line.side) : name),
         .mark = chart.series.empty() ? RunChart::Series::Mark::square : RunChart::Series::Mark::triangle});
  bool any = false;
  for (const InspectionRecord& inspection : inspections) {
    chart.days.push_back(shown_day(inspection.created_at));
    const std::vector<Characteristic> all = characteristics_of(inspection);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const Characteristic line = characteristic_keyed(all, lines[i].key);
      any = any || line.found;
      chart.series[i].values.push_back(line.found.value_or(NAN) / kMicron);
      chart.series[i].flagged.push_back(line.passed == false);
      if (i > 0) continue;
      chart.limits[0].push_back(line.least == 0 ? NAN : line.least.value_or(NAN) / kMicron);
      chart.limits[1].push_back(line.most.value_or(NAN) / kMicron);
    }
  }
  return any ? std::optional(chart.figure()) : std::nullopt;
}

}  // namespace

std::vector<Block> inspection_trend(const std::vector<InspectionRecord>& inspections) {
  std::vector<Block> blocks;
  for (const std::string member : {"pinion", "gear"}) {
    std::vector<InspectionRecord> shown = inspections;
    std::erase_if(shown, [](const InspectionRecord& one) { return !one.counts(); });
    std::erase_if(shown, [&](const InspectionRecord& each) { return each.part.member != member; });
    if (shown.size() > kMostTrendPoints) shown.erase(shown.begin(), shown.end() - kMostTrendPoints);
    Figures row;
    const auto add = [&](const char* what, PartCheckKind check, std::string_view name) {
      if (auto chart = trend_chart(with_fine_unit(fmt::format("Trend of the {}: {}, ", member, what)), shown,
                                   check, name))
        row.figures.push_back(std::move(*chart));
      if (row.figures.size() == 2) blocks.emplace_back(std::exchange(row, {}));
    };
    add("worst node", PartCheckKind::form, "");
    add("thickness", PartCheckKind::thickness, "plus is thick");
    add("cumulative pitch", PartCheckKind::cumulative_pitch, "worse flank");
    add("runout", PartCheckKind::runout, "square to the pitch cone");
    if (!row.figures.empty()) blocks.emplace_back(std::move(row));
  }
  return blocks;
}

}  // namespace cradle
