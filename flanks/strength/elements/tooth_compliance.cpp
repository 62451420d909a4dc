#include "flanks/strength/elements/tooth_compliance.h"

#include <Eigen/LU>
#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "flanks/strength/elements/half_space.h"
#include "flanks/strength/elements/matrix_product.h"
#include "flanks/strength/elements/pitch_stiffness.h"

namespace cradle {
namespace {

const Message<Text> kTeethTooMisshapenForElements{
    "teeth-too-misshapen-for-elements",
    "The {}'s teeth are too misshapen to be divided into finite elements.",
    "Look at its summary to see which check the settings fail."};

using Eigen::MatrixXd;
using Modes = ToothCompliance::Modes;
constexpr int kModeCount = Modes::RowsAtCompileTime;
constexpr int kStressColumns = 41;

/// The value of each mode, a product of two Legendre polynomials. `up` runs from -1 at the flank's foot to 1
/// at its tip.
Modes mode_values(double u, double up) {
  Eigen::Matrix<double, ToothCompliance::kModesAlong, 1> along;
  Eigen::Matrix<double, ToothCompliance::kModesUp, 1> across;
  legendre_values(u, along);
  legendre_values(up, across);
  return (along * across.transpose()).reshaped();
}

Eigen::VectorXd places_of(const ToothMesh& mesh, const std::vector<int>& nodes) {
  Eigen::VectorXd places(nodes.size() * kNodeFreedoms);
  for (Eigen::Index i = 0; i < places.size(); ++i)
    places[i] =
        mesh.position(nodes[i / kNodeFreedoms], i % kToothSections)[i % kNodeFreedoms / kToothSections];
  return places;
}

/// A field of vectors over a row of nodes, at a grid of places: up the row, and along the face.
class FieldGrid {
 public:
  FieldGrid(const Eigen::VectorXd& field, const MatrixXd& up, const MatrixXd& along) {
    const auto by_node = field.reshaped(kNodeFreedoms, field.size() / kNodeFreedoms);
    for (int axis = 0; axis < 3; ++axis) {
      const MatrixXd part = by_node.middleRows(axis * kToothSections, kToothSections);
      parts_[axis] = product_of(up, product_of(along, part).transpose());
    }
  }
  Vec3 operator()(Eigen::Index row, Eigen::Index column) const {
    return {parts_[0](row, column), parts_[1](row, column), parts_[2](row, column)};
  }

 private:
  std::array<MatrixXd, 3> parts_;
};

/// Adds the nodal forces of each mode's pressure to the columns from `first`.
void add_mode_loads(MatrixXd& loads, Eigen::Index first, const ToothMesh& mesh, Side side, double facing) {
  const std::vector<int>& nodes = mesh.flank[side];
  const int elements = static_cast<int>(nodes.size()) / 2;
  const Quadrature within = gauss_points(4);
  const Quadrature lengthwise = gauss_points(kToothSections + 2);
  const Interpolation up = along_elements(elements, within.points);
  const Interpolation along = interpolation(tooth_sections_rule().points, lengthwise.points);
  const Eigen::VectorXd places = places_of(mesh, nodes);
  const FieldGrid rising(places, up.slope, along.value);
  const FieldGrid running(places, up.value, along.slope);
  for (Eigen::Index row = 0; row < up.value.rows(); ++row) {
    const Eigen::Index element = row / 4;
    const double height = (2.0 * element + 1 + within.points[row % 4]) / elements - 1;
    for (Eigen::Index column = 0; column < along.value.rows(); ++column) {
      const Vec3 inward = facing * rising(row, column).cross(running(row, column)).normalized();
      const Modes force = mode_values(lengthwise.points[column], height) * within.weights[row % 4] *
                          lengthwise.weights[column] / elements;
      const Eigen::Matrix<double, kNodeFreedoms, 1> spread =
          (inward * along.value.row(column)).transpose().reshaped();
      for (Eigen::Index node = 2 * element; node < 2 * element + 3; ++node) {
        loads.block<kNodeFreedoms, kModeCount>(nodes[node] * kNodeFreedoms, first).noalias() +=
            spread * (up.value(row, node) * force).transpose();
      }
    }
  }
}

/// The compliance between the modes, for a half-space whose surface is the flank.
MatrixXd mode_flattening(const ToothMesh& mesh, Side side) {
  const std::vector<int>& nodes = mesh.flank[side];
  const Eigen::VectorXd places = places_of(mesh, nodes);
  std::vector<double> heights;
  for (std::size_t i = 0; i < nodes.size(); ++i) heights.push_back(2.0 * i / (nodes.size() - 1.0) - 1);
  const auto grid_at = [&](const std::vector<double>& ups, const std::vector<double>& us) {
    return FieldGrid(places, interpolation(heights, ups).value,
                     interpolation(tooth_sections_rule().points, us).value);
  };
  const auto borders_of = [](const Quadrature& rule) {
    std::vector<double> borders{-1};
    for (const double weight : rule.weights) borders.push_back(borders.back() + weight);
    return borders;
  };
  const Quadrature up = gauss_points(14);
  const Quadrature along = gauss_points(28);
  const FieldGrid points = grid_at(up.points, along.points);
  const FieldGrid corners = grid_at(borders_of(up), borders_of(along));
  std::vector<SurfaceCell> cells;
  MatrixXd forces(up.points.size() * along.points.size(), kModeCount);
  for (int row = 0; row < std::ssize(up.points); ++row) {
    for (int column = 0; column < std::ssize(along.points); ++column) {
      forces.row(std::ssize(cells)) =
          mode_values(along.points[column], up.points[row]) * up.weights[row] * along.weights[column];
      cells.push_back({points(row, column),
                       {corners(row, column), corners(row, column + 1), corners(row + 1, column + 1),
                        corners(row + 1, column)}});
    }
  }
  return product_of(forces.transpose(), product_of(cell_flattening(cells), forces));
}

/// Turns the vectors of these rows' nodes about z.
void turn_nodes(Eigen::Ref<MatrixXd> rows, double angle) {
  for (Eigen::Index first = 0; first < rows.rows(); first += kNodeFreedoms) {
    const MatrixXd x = rows.middleRows(first, kToothSections);
    const MatrixXd y = rows.middleRows(first + kToothSections, kToothSections);
    rows.middleRows(first, kToothSections) = cos(angle) * x - sin(angle) * y;
    rows.middleRows(first + kToothSections, kToothSections) = sin(angle) * x + cos(angle) * y;
  }
}

MatrixXd rows_of(const MatrixXd& all, const std::vector<int>& nodes) {
  MatrixXd rows(nodes.size() * kNodeFreedoms, all.cols());
  for (int i = 0; i < std::ssize(nodes); ++i)
    rows.middleRows(i * kNodeFreedoms, kNodeFreedoms) =
        all.middleRows(nodes[i] * kNodeFreedoms, kNodeFreedoms);
  return rows;
}

/// Solves by substructuring: joins `teeth` copies of a condensed pitch at their `seams`, holds the two outer
/// seams, and loads the middle pitch's seams. Returns the displacements of each pitch's seams in its own
/// frame, or nothing if the row cannot be solved.
std::vector<MatrixXd> seam_moves(const NodeStiffness& pitch, const std::vector<int>& seams, MatrixXd loads,
                                 int teeth, double pitch_angle) {
  const int half = static_cast<int>(seams.size()) / 2;
  const Eigen::Index rows = half * kNodeFreedoms;
  const auto to_next_frame = [&](MatrixXd block, int node) {
    if (node >= half) turn_nodes(block, -pitch_angle);
    return block;
  };
  NodeStiffness row((teeth + 1) * half, kNodeFreedoms);
  for (int a = 0; a < 2 * half; ++a) {
    for (int b = 0; b <= a; ++b) {
      const MatrixXd block =
          to_next_frame(to_next_frame(pitch.between(seams[b], seams[a]), b).transpose(), a);
      for (int tooth = 0; tooth < teeth; ++tooth) row.add(tooth * half + a, tooth * half + b, block);
    }
  }
  std::vector<int> nodes((teeth + 1) * half);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<int> held(nodes.begin(), nodes.begin() + half);
  held.insert(held.end(), nodes.end() - half, nodes.end());
  if (!row.condense(held, {})) return {};

  turn_nodes(loads.bottomRows(rows), -pitch_angle);
  MatrixXd moves = MatrixXd::Zero((teeth + 1) * rows, loads.cols());
  moves.middleRows(teeth / 2 * rows, 2 * rows) = loads;
  row.pass_on(moves);
  row.follow(moves, nodes);
  std::vector<MatrixXd> by_tooth;
  for (int tooth = 0; tooth < teeth; ++tooth)
    turn_nodes(by_tooth.emplace_back(moves.middleRows(tooth * rows, 2 * rows)).bottomRows(rows), pitch_angle);
  return by_tooth;
}

/// The height of a line of nodes along the face, as a Legendre series.
Eigen::VectorXd height_series(const ToothMesh& mesh, const ToothFace& face, int node) {
  const Quadrature& rule = tooth_sections_rule();
  Eigen::VectorXd series = Eigen::VectorXd::Zero(ToothCompliance::kModesAlong);
  Eigen::VectorXd values(series.size());
  for (int section = 0; section < kToothSections; ++section) {
    legendre_values(rule.points[section], values);
    series += rule.weights[section] * face.height_of(section_of(mesh.position(node, section))) * values;
  }
  return series;
}

[[noreturn]] void refuse_mesh(Member member) {
  throw InputError(kTeethTooMisshapenForElements(name_of(member)), std::string(name_of(member)));
}

}  // namespace

ToothCompliance::ToothCompliance(const CutMember& member, const Material& material,
                                 const SectionElements& counts)
    : face_(member.face),
      material_(material),
      up_fillet_(along_elements(counts.fillet, gauss_points(2).points)) {
  std::vector<double> columns;
  for (const FacePlace& place : GridSize{kStressColumns, 1, 1}.places()) columns.push_back(place.u);
  along_fillet_ = interpolation(tooth_sections_rule().points, columns);

  const ToothMesh mesh(member, counts, tooth_sections_rule().points);
  // The last node of each seam is on the underside.
  std::vector<int> seams(mesh.first_seam.begin(), mesh.first_seam.end() - 1);
  seams.insert(seams.end(), mesh.second_seam.begin(), mesh.second_seam.end() - 1);
  std::optional<NodeStiffness> pitch = pitch_stiffness(mesh, material);
  if (!pitch || !pitch->condense(mesh.base, seams)) refuse_mesh(member.member);

  const int teeth = modelled_teeth(member);
  const auto first_column = [](Side side) { return side == Side::concave ? 0 : kModeCount; };
  MatrixXd passed = MatrixXd::Zero(mesh.node_count() * kNodeFreedoms, 2 * kModeCount);
  for (const Side side : kSides) add_mode_loads(passed, first_column(side), mesh, side, member.facing(side));
  pitch->pass_on(passed);
  const MatrixXd on_seams = rows_of(passed, seams);
  for (const int node : seams) passed.middleRows(node * kNodeFreedoms, kNodeFreedoms).setZero();
  const std::vector<MatrixXd> moves = seam_moves(*pitch, seams, on_seams, teeth, member.pitch());
  if (moves.empty()) refuse_mesh(member.member);

  for (const Side side : kSides) {
    FlankResponse& flank = flanks_[side];
    flank.foot = height_series(mesh, face_, mesh.flank[side].front());
    flank.tip = height_series(mesh, face_, mesh.flank[side].back());
    flank.fillet_places = places_of(mesh, mesh.fillet[side]);
    const auto own = [&](const MatrixXd& both) -> MatrixXd {
      return both.middleCols(first_column(side), kModeCount);
    };
    const auto moves_of = [&](int teeth_on) -> MatrixXd {
      const int tooth = teeth / 2 + teeth_on;
      return tooth >= 0 && tooth < teeth ? own(moves[tooth]) : MatrixXd::Zero(on_seams.rows(), kModeCount);
    };
    const MatrixXd within = own(passed);
    for (int on = 0; on <= kReach; ++on) {
      // Each tooth has the same neighbours, so by Betti's reciprocal theorem the load and the deflection can
      // be exchanged. The two results are averaged.
      MatrixXd bending = product_of(own(on_seams).transpose(), moves_of(on));
      add_product(bending, 1, moves_of(-on).transpose(), own(on_seams));
      if (on == 0) {
        const MatrixXd flattening = material.softness() * mode_flattening(mesh, side);
        add_product(bending, 2, within.transpose(), within);
        bending -= flattening + flattening.transpose();
      }
      flank.bending[kReach + on] = bending / 2;
      flank.bending[kReach - on] = bending.transpose() / 2;
    }
    for (int loaded = -1; loaded <= 1; ++loaded) {
      MatrixXd field = within * (loaded == 0 ? 1 : 0);
      const MatrixXd at_seams = moves_of(-loaded);
      for (int i = 0; i < std::ssize(seams); ++i)
        field.middleRows(seams[i] * kNodeFreedoms, kNodeFreedoms) =
            at_seams.middleRows(i * kNodeFreedoms, kNodeFreedoms);
      pitch->follow(field, mesh.fillet[side]);
      flank.fillet_moves[1 + loaded] = rows_of(field, mesh.fillet[side]);
    }
  }
}

Modes ToothCompliance::modes_at(Side side, Section section) const {
  const double u = std::clamp(face_.u_of(section), -1.0, 1.0);
  Eigen::Matrix<double, kModesAlong, 1> along;
  legendre_values(u, along);
  const double foot = flanks_[side].foot.dot(along);
  const double share = (face_.height_of(section) - foot) / (flanks_[side].tip.dot(along) - foot);
  return mode_values(u, std::clamp(2 * share - 1, -1.0, 1.0));
}

RootStress ToothCompliance::root_stress(Side side, const std::array<Modes, 3>& loads) const {
  const FlankResponse& flank = flanks_[side];
  Eigen::VectorXd moves = Eigen::VectorXd::Zero(flank.fillet_places.size());
  for (std::size_t i = 0; i < 3; ++i) {
    if (!loads[i].isZero(0)) add_product(moves, 1, flank.fillet_moves[i], loads[i]);
  }
  const FieldGrid rising(flank.fillet_places, up_fillet_.slope, along_fillet_.value);
  const FieldGrid running(flank.fillet_places, up_fillet_.value, along_fillet_.slope);
  const FieldGrid moves_rising(moves, up_fillet_.slope, along_fillet_.value);
  const FieldGrid moves_running(moves, up_fillet_.value, along_fillet_.slope);
  RootStress greatest;
  for (Eigen::Index row = 0; row < up_fillet_.value.rows(); ++row) {
    for (int column = 0; column < kStressColumns; ++column) {
      // A fillet's surface is free of load, and so in plane stress. The strain within the surface therefore
      // gives the whole stress.
      Eigen::Matrix<double, 3, 2> tangents;
      Eigen::Matrix<double, 3, 2> changes;
      tangents << rising(row, column), running(row, column);
      changes << moves_rising(row, column), moves_running(row, column);
      const Eigen::Matrix2d stretch = tangents.transpose() * changes;
      const Eigen::Matrix2d strain =
          (tangents.transpose() * tangents).inverse() * (stretch + stretch.transpose()) / 2;
      const double mean = strain.trace() / 2;
      const double spread = std::sqrt(std::max(0.0, square(mean) - strain.determinant()));
      const double stress = material_.elastic_modulus *
                            (mean / (1 - material_.poisson_ratio) + spread / (1 + material_.poisson_ratio));
      if (stress > greatest.stress) greatest = {stress, 2.0 * column / (kStressColumns - 1) - 1};
    }
  }
  return greatest;
}

}  // namespace cradle
