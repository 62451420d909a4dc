#include "flanks/strength/elements/node_stiffness.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <set>

#include "flanks/strength/elements/matrix_product.h"

namespace cradle {

NodeStiffness::NodeStiffness(int nodes, int freedoms) : freedoms_(freedoms), blocks_(nodes) {}

Eigen::MatrixXd& NodeStiffness::block_at(int row, int column) {
  Eigen::MatrixXd& block = blocks_[column][row];
  if (block.size() == 0) block.setZero(freedoms_, freedoms_);
  return block;
}

void NodeStiffness::add(int row, int column, const Eigen::Ref<const Eigen::MatrixXd>& block) {
  if (row >= column) {
    block_at(row, column) += block;
  } else {
    block_at(column, row) += block.transpose();
  }
}

Eigen::MatrixXd NodeStiffness::between(int row, int column) const {
  const auto& blocks = blocks_[std::min(row, column)];
  const auto found = blocks.find(std::max(row, column));
  if (found == blocks.end()) return Eigen::MatrixXd::Zero(freedoms_, freedoms_);
  if (row == column) return found->second.selfadjointView<Eigen::Lower>();
  return row > column ? found->second : found->second.transpose();
}

bool NodeStiffness::condense(const std::vector<int>& fixed, const std::vector<int>& kept) {
  fixed_ = fixed;
  const auto is_among = [](const std::vector<int>& nodes, int node) {
    return std::ranges::count(nodes, node) > 0;
  };
  std::vector<std::set<int>> neighbours(blocks_.size());
  std::vector<int> waiting;
  for (int node = 0; node < std::ssize(blocks_); ++node) {
    if (is_among(fixed, node)) continue;
    if (!is_among(kept, node)) waiting.push_back(node);
    for (const auto& [other, block] : blocks_[node]) {
      if (other == node || is_among(fixed, other)) continue;
      neighbours[node].insert(other);
      neighbours[other].insert(node);
    }
  }

  const Eigen::Index size = freedoms_;

  while (!waiting.empty()) {
    const auto next =
        std::ranges::min_element(waiting, {}, [&](int node) { return neighbours[node].size(); });
    const int node = *next;
    waiting.erase(next);
    const Eigen::LLT<Eigen::MatrixXd> factor(block_at(node, node));
    if (factor.info() != Eigen::Success) return false;
    Pivot& pivot = pivots_.emplace_back(Pivot{node,
                                              {neighbours[node].begin(), neighbours[node].end()},
                                              factor.matrixL().solve(Eigen::MatrixXd::Identity(size, size))});
    const std::vector<int>& around = pivot.neighbours;
    const auto count = std::ssize(around);
    if (count == 0) continue;
    pivot.below.resize(count * size, size);
    for (Eigen::Index i = 0; i < count; ++i) {
      pivot.below.middleRows(i * size, size) = between(around[i], node);
      blocks_[std::min(around[i], node)].erase(std::max(around[i], node));
      neighbours[around[i]].insert(around.begin(), around.end());
      neighbours[around[i]].erase(around[i]);
      neighbours[around[i]].erase(node);
    }
    pivot.below = product_of(pivot.below, pivot.inverse.transpose());
    const Eigen::MatrixXd beside = pivot.below.transpose();
    for (Eigen::Index j = 0; j < count; ++j) {
      for (Eigen::Index i = j; i < count; ++i)
        add_product(block_at(around[i], around[j]), -1, pivot.below.middleRows(i * size, size),
                    beside.middleCols(j * size, size));
    }
  }
  return true;
}

void NodeStiffness::pass_on(Eigen::MatrixXd& loads) const {
  for (const int node : fixed_) loads.middleRows(node * freedoms_, freedoms_).setZero();
  for (const Pivot& pivot : pivots_) {
    auto own = loads.middleRows(pivot.node * freedoms_, freedoms_);
    if (own.isZero(0)) continue;
    own = product_of(pivot.inverse, own);
    for (Eigen::Index i = 0; i < std::ssize(pivot.neighbours); ++i)
      add_product(loads.middleRows(pivot.neighbours[i] * freedoms_, freedoms_), -1,
                  pivot.below.middleRows(i * freedoms_, freedoms_), own);
  }
}

void NodeStiffness::follow(Eigen::MatrixXd& passed, const std::vector<int>& wanted) const {
  std::set<int> needed(wanted.begin(), wanted.end());
  for (const Pivot& pivot : pivots_) {
    if (needed.contains(pivot.node)) needed.insert(pivot.neighbours.begin(), pivot.neighbours.end());
  }
  Eigen::MatrixXd around;
  for (std::size_t left = pivots_.size(); left > 0; --left) {
    const Pivot& pivot = pivots_[left - 1];
    if (!needed.contains(pivot.node)) continue;
    around.resize(pivot.below.rows(), passed.cols());
    for (Eigen::Index i = 0; i < std::ssize(pivot.neighbours); ++i)
      around.middleRows(i * freedoms_, freedoms_) =
          passed.middleRows(pivot.neighbours[i] * freedoms_, freedoms_);
    auto own = passed.middleRows(pivot.node * freedoms_, freedoms_);
    if (!pivot.neighbours.empty()) add_product(own, -1, pivot.below.transpose(), around);
    own = product_of(pivot.inverse.transpose(), own);
  }
}

}  // namespace cradle
