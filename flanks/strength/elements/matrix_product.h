#pragma once

// Nearly half of a loaded contact analysis is products of matrices with a few dozen rows. Eigen's own product
// is built for the oldest processors, and at that size it spends much of its time packing its operands.

#include <Eigen/Core>

namespace cradle {

using MatrixView = Eigen::Ref<const Eigen::MatrixXd>;

/// Adds `times` × `left` × `right` to `sum`, which must not overlap either. It uses AVX2 where the processor
/// has it. Each entry's terms are added in the same order everywhere, so all computers give the same result.
void add_product(Eigen::Ref<Eigen::MatrixXd> sum, double times, const MatrixView& left,
                 const MatrixView& right);

Eigen::MatrixXd product_of(const MatrixView& left, const MatrixView& right);

}  // namespace cradle
