#pragma once

#include <vector>

#include "core/fitting/least_squares.h"

namespace cradle {

/// Lists of whole numbers near `values` that keep the residuals small, the best first, at most `count`.
///
/// Rounding each value by itself wastes the fine ones, which can make up for the coarse. So the residuals
/// are taken as linear about `values`, and the values are fixed one at a time, coarsest first, with the rest
/// following. Many such ways are carried along. The residuals must determine every value.
/// Empty where they do not exist.
std::vector<std::vector<double>> best_whole_steps(const Residuals& residuals,
                                                  const std::vector<double>& values, std::size_t count);

}  // namespace cradle
