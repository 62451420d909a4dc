#pragma once

#include <string>
#include <vector>

#include "summaries/render/figure.h"

namespace cradle {

/// A run chart shows values in micrometres in the order of time, evenly spaced and dated. A value that is not
/// a number is left out.
struct RunChart {
  struct Series {
    std::string name;
    std::vector<double> values;
    /// A mark is hollow, or filled where its value is `flagged`, so that the chart can be read without
    /// colour.
    enum class Mark { square, triangle, line_only } mark = Mark::square;
    std::vector<bool> flagged;
  };

  std::string caption;
  /// The day of each value, as "2026-01-31".
  std::vector<std::string> days;
  std::vector<Series> series;
  /// The limits are drawn dashed, and may change from one value to the next.
  std::vector<std::vector<double>> limits;
  /// What a filled mark means.
  std::string flag_name;
  /// The index of each value before which a step is drawn.
  std::vector<std::size_t> steps;
  double width = 91;
  double height = 50;

  [[nodiscard]] Figure figure() const;
};

}  // namespace cradle
