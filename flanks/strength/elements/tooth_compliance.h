#pragma once

// The elastic compliance of a member's teeth, and the stress in their fillets, by finite elements.

#include <array>

#include "blanks/rating/duty.h"
#include "flanks/strength/elements/polynomials.h"
#include "flanks/strength/elements/tooth_mesh.h"

namespace cradle {

/// The greatest tension in a fillet, in megapascals, and its u.
struct RootStress {
  double stress = 0;
  double u = 0;
};

/// How a member's teeth give under forces square to a flank.
///
/// A tooth's deflection is that of a half-space, which is sharp and known, plus a remainder that is smooth
/// over the flank. So the remainder is found for a few polynomial pressures, the modes, as what finite
/// elements give for each less what the half-space gives. The elements are those of `modelled_teeth` pitches
/// of a ToothMesh, held at the rim's underside and its two cut faces, with the middle tooth loaded.
class ToothCompliance {
 public:
  static constexpr int kModesAlong = 9;
  static constexpr int kModesUp = 5;
  /// A load's share in each mode: the sum of its forces, in newtons, times `modes_at` their places.
  using Modes = Eigen::Matrix<double, kModesAlong * kModesUp, 1>;
  /// A load moves this many teeth on either side of its own.
  static constexpr int kReach = 2;

  /// Throws InputError for teeth that cannot be divided into elements.
  ToothCompliance(const CutMember& member, const Material& material, const SectionElements& counts = {});

  [[nodiscard]] const Material& material() const { return material_; }
  [[nodiscard]] Modes modes_at(Side side, Section section) const;

  /// The matrix from a load's modes to the modes of the deflection, in millimetres, of the same flank
  /// `teeth_on` pitches further about +z. For the loaded tooth itself it gives only the remainder.
  [[nodiscard]] const Eigen::MatrixXd& bending(Side side, int teeth_on) const {
    return flanks_[side].bending[kReach + teeth_on];
  }

  /// The greatest stress in the fillet under this flank, with these loads on the tooth before, on the flank's
  /// own tooth, and on the tooth after.
  [[nodiscard]] RootStress root_stress(Side side, const std::array<Modes, 3>& loads) const;

 private:
  struct FlankResponse {
    /// The heights of the flank's foot and tip, as Legendre series in u.
    Eigen::VectorXd foot;
    Eigen::VectorXd tip;
    std::array<Eigen::MatrixXd, 2 * kReach + 1> bending;
    /// The fillet's nodes: their places, and their displacements for each mode on each of the three teeth.
    Eigen::VectorXd fillet_places;
    std::array<Eigen::MatrixXd, 3> fillet_moves;
  };

  ToothFace face_;
  Material material_;
  /// Interpolation from the fillet's nodes and the sections to the places where the stress is taken.
  Interpolation up_fillet_;
  Interpolation along_fillet_;
  BySide<FlankResponse> flanks_;
};

}  // namespace cradle
