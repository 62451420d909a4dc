#include "flanks/strength/elements/matrix_product.h"

#include <cstring>
#include <type_traits>

#include "core/vector.h"

namespace cradle {
namespace {

using FourDoubles = double __attribute__((vector_size(4 * sizeof(double))));

struct ProductOperands {
  Eigen::Ref<Eigen::MatrixXd>& sum;
  double times;
  const MatrixView& left;
  const MatrixView& right;
};

/// Adds one tile of the product, which is small enough to stay in registers. It is `Lanes` values of the type
/// `Lane` high.
template <typename Lane, int Lanes, int Columns>
void add_tile(const ProductOperands& of, Eigen::Index row, Eigen::Index column) {
  constexpr int kRowsInLane = std::is_same_v<Lane, double> ? 1 : 4;
  Lane tile[Columns][Lanes] = {};
  const double* left = of.left.data() + row;
  const double* right = of.right.data() + column * of.right.outerStride();
  for (Eigen::Index term = 0; term < of.left.cols(); ++term, left += of.left.outerStride()) {
#pragma GCC unroll 4
    for (int i = 0; i < Lanes; ++i) {
      Lane part;
      std::memcpy(&part, left + i * kRowsInLane, sizeof part);
#pragma GCC unroll 4
      for (int j = 0; j < Columns; ++j) tile[j][i] += part * right[term + j * of.right.outerStride()];
    }
  }
#pragma GCC unroll 4
  for (int j = 0; j < Columns; ++j) {
#pragma GCC unroll 4
    for (int i = 0; i < Lanes; ++i) {
      double* place = &of.sum(row + i * kRowsInLane, column + j);
      Lane part;
      std::memcpy(&part, place, sizeof part);
      part += of.times * tile[j][i];
      std::memcpy(place, &part, sizeof part);
    }
  }
}

template <int Columns>
void add_columns(const ProductOperands& of, Eigen::Index column) {
  Eigen::Index row = 0;
  for (; row + 8 <= of.sum.rows(); row += 8) add_tile<FourDoubles, 2, Columns>(of, row, column);
  for (; row + 4 <= of.sum.rows(); row += 4) add_tile<FourDoubles, 1, Columns>(of, row, column);
  for (; row < of.sum.rows(); ++row) add_tile<double, 1, Columns>(of, row, column);
}

CRADLE_VECTORISED void add_all_columns(const ProductOperands& of) {
  Eigen::Index column = 0;
  for (; column + 4 <= of.sum.cols(); column += 4) add_columns<4>(of, column);
  for (; column + 2 <= of.sum.cols(); column += 2) add_columns<2>(of, column);
  if (column < of.sum.cols()) add_columns<1>(of, column);
}

}  // namespace

void add_product(Eigen::Ref<Eigen::MatrixXd> sum, double times, const MatrixView& left,
                 const MatrixView& right) {
  add_all_columns({sum, times, left, right});
}

Eigen::MatrixXd product_of(const MatrixView& left, const MatrixView& right) {
  Eigen::MatrixXd product = Eigen::MatrixXd::Zero(left.rows(), right.cols());
  add_product(product, 1, left, right);
  return product;
}

}  // namespace cradle
