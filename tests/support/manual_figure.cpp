#include "tests/support/manual_figure.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <string>

namespace cradle {

void expect_manual_figure(std::string_view page, std::string_view what, double measured,
                          std::string_view figure, Stated stated) {
  const std::size_t point = figure.find('.');
  const int decimals = point == std::string_view::npos ? 0 : static_cast<int>(figure.size() - point - 1);
  const double scale = std::pow(10, decimals);
  const double past = std::round(measured * scale) - std::round(std::stod(std::string(figure)) * scale);
  const bool holds = past == 0 || (past < 0 && stated == Stated::at_most);
  const char* verdict = !holds ? "FAILS" : past == 0 ? "same" : "less";
  const std::string line = fmt::format("Figure {:<5} docs/{}.md: {}: measured {:.6g}, manual {}", verdict,
                                       page, what, measured, figure);
  fmt::print("{}\n", line);
  EXPECT_TRUE(holds) << line;
}

}  // namespace cradle
