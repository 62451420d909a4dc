#include "core/fitting/whole_steps.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/fitting/normal_equations.h"

namespace cradle {
namespace {

constexpr std::size_t kWaysCarried = 60;

/// Some values are whole, and the others stand where they best make up for those.
struct PartlyRounded {
  Eigen::VectorXd values;
  double cost = 0;
};

}  // namespace

std::vector<std::vector<double>> best_whole_steps(const Residuals& residuals,
                                                  const std::vector<double>& values, std::size_t count) {
  const auto column_of = [](const std::vector<double>& list) {
    return Eigen::Map<const Eigen::VectorXd>(list.data(), std::ssize(list));
  };
  const Eigen::Index size = std::ssize(values);
  std::vector<double> here;
  if (!residuals(values, here)) return {};
  Eigen::MatrixXd slopes(here.size(), size);
  for (Eigen::Index i = 0; i < size; ++i) {
    constexpr double kProbe = 0.01;
    std::vector<double> moved = values;
    std::vector<double> there;
    moved[i] += kProbe;
    if (!residuals(moved, there)) return {};
    slopes.col(i) = (column_of(there) - column_of(here)) / kProbe;
  }
  // Column i says how the others follow value i, and its own entry how cheaply that value moves.
  Eigen::MatrixXd give = SymmetricSolver(slopes.transpose().lazyProduct(slopes)).inverse();
  if (!give.allFinite()) return {};

  std::vector<PartlyRounded> ways{{column_of(values)}};
  std::vector<Eigen::Index> open(size);
  std::iota(open.begin(), open.end(), 0);
  while (!open.empty()) {
    const Eigen::Index next = std::ranges::min(open, {}, [&](Eigen::Index i) { return give(i, i); });
    std::erase(open, next);
    const double ease = give(next, next);
    if (!(ease > 0)) return {};
    const Eigen::VectorXd follow = give.col(next) / ease;
    std::vector<PartlyRounded> longer;
    for (const PartlyRounded& way : ways) {
      for (const double further : {0, -1, 1, -2, 2}) {
        const double move = std::round(way.values[next]) + further - way.values[next];
        longer.push_back({way.values + move * follow, way.cost + move * move / ease});
      }
    }
    std::ranges::stable_sort(longer, {}, &PartlyRounded::cost);
    longer.resize(std::min(longer.size(), open.empty() ? count : kWaysCarried));
    ways = std::move(longer);
    give -= ease * follow.lazyProduct(follow.transpose());
  }
  std::vector<std::vector<double>> lists;
  for (const PartlyRounded& way : ways) {
    for (double& value : lists.emplace_back(way.values.begin(), way.values.end())) value = std::round(value);
  }
  return lists;
}

}  // namespace cradle
