#include "flanks/strength/elements/pitch_stiffness.h"

#include <Eigen/LU>

namespace cradle {
namespace {

using BySections = Eigen::Matrix<double, kToothSections, kToothSections>;
/// A shape's gradient has a part from its change within the section, and a part that multiplies its slope
/// along the face. These are the three components of each for an element's nine nodes.
using GradientParts = Eigen::Matrix<double, 54, 1>;
using GradientProducts = Eigen::Matrix<double, 54, 54>;

/// Integrates the products of the gradient parts over one section of an element, by 3 × 3 Gauss quadrature.
/// False where the element is turned inside out.
bool add_gradient_products(GradientProducts& products, const ToothMesh& mesh,
                           const ToothMesh::Element& element, const BySections& slopes, int section) {
  static const Quadrature rule = gauss_points(3);
  static const Interpolation shapes = interpolation({-1, 0, 1}, rule.points);
  Eigen::Matrix<double, 3, 9> places;
  Eigen::Matrix<double, 3, 9> runs = Eigen::Matrix<double, 3, 9>::Zero();
  for (int node = 0; node < 9; ++node) {
    places.col(node) = mesh.position(element[node], section);
    for (int other = 0; other < kToothSections; ++other)
      runs.col(node) += slopes(section, other) * mesh.position(element[node], other);
  }
  for (int point = 0; point < 9; ++point) {
    Eigen::Matrix<double, 9, 1> value;
    Eigen::Matrix<double, 9, 2> slope;
    for (int node = 0; node < 9; ++node) {
      const double in_row = shapes.value(point % 3, node % 3);
      const double across = shapes.value(point / 3, node / 3);
      value[node] = in_row * across;
      slope.row(node) << shapes.slope(point % 3, node % 3) * across,
          in_row * shapes.slope(point / 3, node / 3);
    }
    Eigen::Matrix3d jacobian;
    jacobian << places * slope, runs * value;
    const double volume = jacobian.determinant() * rule.weights[point % 3] * rule.weights[point / 3] *
                          tooth_sections_rule().weights[section];
    if (!(volume > 0)) return false;
    const Eigen::Matrix3d inverse = jacobian.inverse();
    GradientParts parts;
    for (int node = 0; node < 9; ++node) {
      parts.segment<3>(3 * node) = slope.row(node) * inverse.topRows<2>();
      parts.segment<3>(27 + 3 * node) = value[node] * inverse.row(2);
    }
    products.noalias() += (volume * parts) * parts.transpose();
  }
  return true;
}

}  // namespace

const Quadrature& tooth_sections_rule() {
  static const Quadrature rule = lobatto_points(kToothSections);
  return rule;
}

std::optional<NodeStiffness> pitch_stiffness(const ToothMesh& mesh, const Material& material) {
  const double shear = material.elastic_modulus / (2 * (1 + material.poisson_ratio));
  const double lame = 2 * shear * material.poisson_ratio / (1 - 2 * material.poisson_ratio);
  const BySections slopes = interpolation(tooth_sections_rule().points, tooth_sections_rule().points).slope;
  NodeStiffness stiffness(mesh.node_count(), kNodeFreedoms);
  std::vector<GradientProducts> products(kToothSections);
  for (const ToothMesh::Element& element : mesh.elements) {
    for (int section = 0; section < kToothSections; ++section) {
      products[section].setZero();
      if (!add_gradient_products(products[section], mesh, element, slopes, section)) return std::nullopt;
    }
    // Hooke's law for the gradient parts at `row` and `column`, on each section.
    const auto coupling = [&](int row, int column, int i, int j) {
      Eigen::Matrix<double, kToothSections, 1> values;
      for (int section = 0; section < kToothSections; ++section) {
        const auto product = products[section].block<3, 3>(row, column);
        values[section] = lame * product(i, j) + shear * (product(j, i) + (i == j ? product.trace() : 0));
      }
      return values;
    };
    Eigen::Matrix<double, kNodeFreedoms, kNodeFreedoms> block;
    for (int a = 0; a < 9; ++a) {
      for (int b = 0; b <= a; ++b) {
        for (int part = 0; part < 9; ++part) {
          const int i = part / 3;
          const int j = part % 3;
          BySections by_slope = coupling(27 + 3 * a, 27 + 3 * b, i, j).asDiagonal() * slopes;
          by_slope.diagonal() += coupling(27 + 3 * a, 3 * b, i, j);
          BySections sum = coupling(3 * a, 27 + 3 * b, i, j).asDiagonal() * slopes;
          sum.diagonal() += coupling(3 * a, 3 * b, i, j);
          block.block<kToothSections, kToothSections>(i * kToothSections, j * kToothSections) =
              sum + slopes.transpose().lazyProduct(by_slope);
        }
        stiffness.add(element[a], element[b], block);
      }
    }
  }
  return stiffness;
}

}  // namespace cradle
