#pragma once

// A sparse block Cholesky solver for the finite elements, with static condensation.

#include <Eigen/Core>
#include <map>
#include <vector>

namespace cradle {

/// A stiffness matrix over nodes that each have many freedoms, and its Cholesky factor. Eigen's sparse solver
/// takes one freedom at a time; this hands whole nodes to its dense routines, which is several times faster.
///
/// Loads and displacements have a column for each case, and each node's freedoms in a run of rows.
class NodeStiffness {
 public:
  NodeStiffness(int nodes, int freedoms);

  /// Adds the block that couples two nodes. Give each pair once.
  void add(int row, int column, const Eigen::Ref<const Eigen::MatrixXd>& block);

  /// Holds the `fixed` nodes still, and eliminates all the others except the `kept` ones, in minimum-degree
  /// order. False if the matrix is not positive definite.
  [[nodiscard]] bool condense(const std::vector<int>& fixed, const std::vector<int>& kept);

  /// The block of the condensed matrix (the Schur complement) that couples two kept nodes.
  [[nodiscard]] Eigen::MatrixXd between(int row, int column) const;

  /// Forward substitution. The kept nodes' rows become the loads that reach them.
  void pass_on(Eigen::MatrixXd& loads) const;

  /// Back substitution. It takes the result of `pass_on`, with the kept nodes' rows set to their
  /// displacements. Only the `wanted` nodes' rows are sure to become displacements.
  void follow(Eigen::MatrixXd& passed, const std::vector<int>& wanted) const;

 private:
  struct Pivot {
    int node = 0;
    std::vector<int> neighbours;
    /// The inverse of the factor's block on the diagonal, and the blocks of the neighbours below it.
    Eigen::MatrixXd inverse;
    Eigen::MatrixXd below;
  };

  /// The block at a row that is not less than the column. A new block starts as zero.
  Eigen::MatrixXd& block_at(int row, int column);

  Eigen::Index freedoms_;
  /// The blocks on and below the diagonal, by column and then by row.
  std::vector<std::map<int, Eigen::MatrixXd>> blocks_;
  std::vector<int> fixed_;
  std::vector<Pivot> pivots_;
};

}  // namespace cradle
