#include <fmt/core.h>

#include "core/printing.h"
#include "shop/reports/history_report.h"

namespace cradle {
namespace {

constexpr std::size_t kMostTrendPoints = 40;
constexpr Colour kLargestColour = 0xB3590A;
constexpr Colour kRmsColour = 0x0B57A4;
constexpr double kTrendLeft = 11;
constexpr double kTrendRight = 88;
constexpr double kTrendTop = 9;
constexpr double kTrendBottom = 44;

/// The least of 1, 2, 5, 10 … that reaches `value` in four steps.
double trend_step(double value) {
  for (double decade = 1;; decade *= 10) {
    for (const double step : {decade, 2 * decade, 5 * decade}) {
      if (4 * step >= value) return step;
    }
  }
}

/// Filled for a part that failed, so that the verdict does not rest on colour.
Shape trend_marker(Spot at, bool filled) {
  return {{{at.x - 0.9, at.y - 0.9},
           {at.x + 0.9, at.y - 0.9},
           {at.x + 0.9, at.y + 0.9},
           {at.x - 0.9, at.y + 0.9}},
          kLargestColour,
          filled ? kLargestColour : kWhite};
}

Figure trend_of_member(const std::string& member, const std::vector<InspectionRecord>& inspections) {
  Figure figure{fmt::format("Trend of the {}, µm", member), 90, 54};
  double highest = 0;
  for (const InspectionRecord& each : inspections) {
    highest = std::max(highest, *each.measures.largest_deviation_um);
  }
  const double step = trend_step(highest);
  const auto height_of = [&](double microns) {
    return kTrendBottom - (kTrendBottom - kTrendTop) * microns / (4 * step);
  };
  for (int line = 0; line <= 4; ++line) {
    const double y = height_of(line * step);
    figure.shapes.push_back({{{kTrendLeft, y}, {kTrendRight, y}}, line == 0 ? kBlack : 0xCCCCCC, {}, 0.15});
    figure.labels.push_back({{kTrendLeft - 1.5, y + 1}, print_number(line * step, 0), 2.6, Anchor::end});
  }
  Shape largest{.stroke = kLargestColour, .width = 0.4};
  Shape rms{.stroke = kRmsColour, .width = 0.4, .dashed = true};
  std::vector<Shape> markers;
  const double spacing = (kTrendRight - kTrendLeft) / static_cast<double>(inspections.size());
  for (std::size_t i = 0; i < inspections.size(); ++i) {
    const InspectionRecord& each = inspections[i];
    const double x = kTrendLeft + spacing * (static_cast<double>(i) + 0.5);
    const double rms_y = height_of(each.measures.rms_um.value_or(0));
    largest.spots.push_back({x, height_of(*each.measures.largest_deviation_um)});
    rms.spots.push_back({x, rms_y});
    markers.push_back(
        {{{x - 0.8, rms_y + 0.6}, {x + 0.8, rms_y + 0.6}, {x, rms_y - 0.9}}, kRmsColour, kRmsColour});
    markers.push_back(trend_marker(largest.spots.back(), !each.passed));
    if (i % (inspections.size() / 11 + 1) == 0) {
      figure.labels.push_back({{x, kTrendBottom + 4}, std::to_string(each.number), 2.6, Anchor::middle});
    }
  }
  figure.shapes.insert(figure.shapes.end(), {largest, rms});
  figure.shapes.insert(figure.shapes.end(), markers.begin(), markers.end());
  figure.labels.insert(
      figure.labels.end(),
      {{{kTrendLeft, 4.5}, "Largest: □ passed, ■ failed", 2.6, Anchor::start, false, kLargestColour},
       {{kTrendRight, 4.5}, "▲ RMS", 2.6, Anchor::end, false, kRmsColour},
       {{(kTrendLeft + kTrendRight) / 2, 52.5}, "Inspection", 2.6, Anchor::middle}});
  return figure;
}

}  // namespace

Figures inspection_trend(const std::vector<InspectionRecord>& inspections) {
  Figures trend;
  for (const std::string member : {"pinion", "gear"}) {
    std::vector<InspectionRecord> shown;
    for (const InspectionRecord& each : inspections) {
      if (each.part.member == member && each.measures.largest_deviation_um) shown.push_back(each);
    }
    if (shown.size() > kMostTrendPoints) shown.erase(shown.begin(), shown.end() - kMostTrendPoints);
    if (!shown.empty()) trend.figures.push_back(trend_of_member(member, shown));
  }
  return trend;
}

}  // namespace cradle
