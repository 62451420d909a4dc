#include "summaries/plots/run_chart.h"

#include <algorithm>
#include <array>

#include "core/printing.h"
#include "core/text.h"
#include "summaries/plots/ticks.h"
#include "summaries/render/fine_lengths.h"

namespace cradle {
namespace {

constexpr std::array<Colour, 2> kSeriesColours{0x0B57A4, 0xB3590A};
constexpr Colour kLimitColour = 0xB00020;
constexpr double kRunText = 2.6;

class RunFrame {
 public:
  explicit RunFrame(const RunChart& chart)
      : right_(chart.width - 2), bottom_(chart.height - 6), count_(static_cast<double>(chart.days.size())) {
    const auto reach = [&](const std::vector<double>& values) {
      for (const double value : values) {
        least_ = std::fmin(least_, value);
        most_ = std::fmax(most_, value);
      }
    };
    for (const RunChart::Series& series : chart.series) reach(series.values);
    std::ranges::for_each(chart.limits, reach);
    tick_ = round_tick((most_ - least_) / 5);
    least_ = tick_ * std::floor(1.04 * least_ / tick_);
    most_ = tick_ * std::ceil(1.04 * most_ / tick_);
  }

  /// Value i lies at i + 0.5.
  [[nodiscard]] Spot spot(double place, double value) const {
    return {kLeft + (right_ - kLeft) * place / count_,
            bottom_ - (bottom_ - kTop) * (value - least_) / (most_ - least_)};
  }

  void draw_grid(const std::vector<std::string>& days, Figure& figure) const {
    for (auto line = std::lround(least_ / tick_); line <= std::lround(most_ / tick_); ++line) {
      const double value = static_cast<double>(line) * tick_;
      figure.shapes.push_back(
          {{spot(0, value), spot(count_, value)}, line == 0 ? kBlack : 0xCCCCCC, {}, 0.15});
      figure.labels.push_back(
          {{kLeft - 1.2, spot(0, value).y + 0.9}, fine_tick(value, least_ < 0), kRunText, Anchor::end});
    }
    constexpr double kDayWidth = 17;
    double free_from = 0;
    for (std::size_t i = 0; i < days.size(); ++i) {
      const Spot at = spot(static_cast<double>(i) + 0.5, least_);
      const double middle = std::min(at.x, right_ + 2 - kDayWidth / 2);
      if (middle - kDayWidth / 2 < free_from || (i > 0 && days[i] == days[i - 1] && i + 1 < days.size()))
        continue;
      figure.shapes.push_back({{at, {at.x, at.y + 1.2}}, kBlack, {}, 0.15});
      figure.labels.push_back({{middle, at.y + 4.2}, days[i], kRunText, Anchor::middle});
      free_from = middle + kDayWidth / 2;
    }
  }

  void draw_step(std::size_t before, Figure& figure) const {
    const Spot top = spot(static_cast<double>(before), most_);
    figure.shapes.push_back({{top, spot(static_cast<double>(before), least_)}, kLimitColour, {}, 0.5});
    figure.labels.push_back({{top.x - 1, top.y + 3}, "step", kRunText, Anchor::end, true, kLimitColour});
  }

  static constexpr double kLeft = 10;
  static constexpr double kTop = 7;

 private:
  double right_, bottom_, count_;
  double least_ = 0;
  double most_ = 1;
  double tick_ = 1;
};

void draw_series(const RunFrame& frame, const RunChart::Series& series, Colour colour, Figure& figure) {
  using Mark = RunChart::Series::Mark;
  const double size = series.values.size() > 100 ? 0.35 : 0.8;
  Shape line{.stroke = colour, .width = series.mark == Mark::line_only ? 0.6 : 0.2};
  std::vector<Shape> marks;
  for (std::size_t i = 0; i < series.values.size(); ++i) {
    if (std::isnan(series.values[i])) continue;
    const auto [x, y] = line.spots.emplace_back(frame.spot(static_cast<double>(i) + 0.5, series.values[i]));
    if (series.mark == Mark::line_only) continue;
    marks.push_back({.spots = series.mark == Mark::square ? std::vector<Spot>{{x - size, y - size},
                                                                              {x + size, y - size},
                                                                              {x + size, y + size},
                                                                              {x - size, y + size}}
                                                          : std::vector<Spot>{{x - 1.2 * size, y + size},
                                                                              {x + 1.2 * size, y + size},
                                                                              {x, y - 1.2 * size}},
                     .stroke = colour,
                     .fill = i < series.flagged.size() && series.flagged[i] ? colour : kWhite});
  }
  if (line.spots.size() > 1 && (series.mark == Mark::line_only || series.values.size() <= 100))
    figure.shapes.push_back(std::move(line));
  figure.shapes.insert(figure.shapes.end(), marks.begin(), marks.end());
}

}  // namespace

Figure RunChart::figure() const {
  Figure drawn{caption, width, height};
  const RunFrame frame(*this);
  frame.draw_grid(days, drawn);
  for (const std::vector<double>& limit : limits) {
    Shape line{.stroke = kLimitColour, .width = 0.35, .dashed = true};
    for (std::size_t i = 0; i < limit.size(); ++i) {
      if (std::isnan(limit[i])) continue;
      for (const std::size_t end : {i, i + 1})
        line.spots.push_back(frame.spot(static_cast<double>(end), limit[i]));
    }
    if (!line.spots.empty()) drawn.shapes.push_back(std::move(line));
  }
  double legend = RunFrame::kLeft;
  const auto explain = [&](const std::string& text, Colour colour) {
    drawn.labels.push_back({{legend, 4}, text, kRunText, Anchor::start, false, colour});
    legend += 0.52 * kRunText * static_cast<double>(character_count(text)) + 3;
  };
  for (std::size_t i = 0; i < series.size(); ++i) {
    constexpr std::array kSigns{"□ ", "△ ", "— "};
    draw_series(frame, series[i], kSeriesColours.at(i), drawn);
    explain(kSigns.at(static_cast<std::size_t>(series[i].mark)) + series[i].name, kSeriesColours.at(i));
  }
  if (!limits.empty()) explain("- - limit", kLimitColour);
  explain("filled: " + flag_name, kBlack);
  for (const std::size_t step : steps) frame.draw_step(step, drawn);
  return drawn;
}

}  // namespace cradle
