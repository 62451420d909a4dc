#pragma once

// Ease-off is the gap between the real pinion flank and one that would be exactly conjugate to the gear. It
// is how a job asks for crowning, and how a result is judged.

#include <optional>
#include <vector>

#include "flanks/contact/assembly.h"

namespace cradle {

/// The gap that a job asks for, up to a constant:
///   length_crowning (u - u0)² + profile_crowning (v - v0)² + twist (u - u0) (v - v0),
/// with u0 = 2 center - 1 and v0 = 2 depth_center - 1
struct ContactTarget {
  /// Where the contact is centred along the face, from 0 at the toe to 1 at the heel.
  double center = 0.5;
  Length length_crowning;
  Length profile_crowning;
  Length twist;
  /// Where the contact is centred in depth, from 0 at the gear's root to 1 at its tip.
  double depth_center = 0.5;

  /// The depth centre, unless it is the usual 0.5. Few jobs have their own, so it is written and shown only
  /// for those.
  [[nodiscard]] std::optional<double> own_depth_center() const {
    return depth_center == 0.5 ? std::nullopt : std::optional(depth_center);
  }
  /// The gap at this place, in millimetres.
  [[nodiscard]] double gap_at(FacePlace place) const;
};

/// The default target: centred, with crowning in proportion to the module and no twist.
ContactTarget customary_contact(const Blank& blank);

/// `within_reach` leaves out the nodes that lie far below where the pinion's tip touches. They never bear,
/// and near the gear's limit of undercut no pinion can follow them.
enum class GridNodes { all, within_reach };

/// The pinion flank that would be exactly conjugate to a gear flank, sampled on the gear's grid.
/// Ease-off is the gap between it and the real pinion flank, carried past its edges.
class ConjugateFlank {
 public:
  struct Node {
    FacePlace place;
    ConjugatePoint pinion;
    /// The gear's `FlankPoint::lever`, which converts its rotation into a gap.
    double lever;
  };

  /// Nodes that no pinion can touch are left out.
  ConjugateFlank(const Flank& gear_flank, const ToothFace& gear_face, const Assembly& assembly,
                 const GridSize& size = {}, GridNodes which = GridNodes::all);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] int nodes_past_tip() const { return past_tip_; }

  /// For each node, how far the gear must turn to close the gap, up to a constant.
  /// Empty where the pinion's flank has folded away in undercut.
  [[nodiscard]] std::vector<std::optional<double>> closing_turns(const Flank& pinion_flank) const;

  /// The ease-off at each node in millimetres, with the least at zero.
  [[nodiscard]] std::vector<std::optional<double>> gaps(const Flank& pinion_flank) const;

  /// Leaves out the nodes at which `keep` is false.
  void keep_only(const std::vector<bool>& keep);

 private:
  std::vector<Node> nodes_;
  std::vector<Section> sections_;
  std::size_t columns_;
  double ratio_;
  int past_tip_ = 0;
};

/// An ease-off, and the crowning that describes it best.
struct EaseOff {
  struct Node {
    FacePlace place;
    /// The gap in millimetres. Empty where either flank does not exist.
    std::optional<double> gap;
  };
  GridSize size;
  /// Every node of the grid, row by row.
  std::vector<Node> nodes;
  /// The best-fitting quadratic, as a job would ask for it.
  ContactTarget shape;
  /// The quadratic's lowest point. Empty for a saddle or a ridge, which has none.
  std::optional<FacePlace> lowest;
  /// The number of nodes that have no gap because they lie beyond the pinion's reach, and not because of
  /// undercut.
  int nodes_past_tip = 0;

  /// Sets `shape` and `lowest` from a least-squares quadratic through the nodes' gaps.
  void fit_shape();
  /// The RMS of the gap less the target, with the mean removed.
  [[nodiscard]] Length residual(const ContactTarget& target) const;
};

EaseOff ease_off(const Flank& pinion_flank, const Flank& gear_flank, const ToothFace& gear_face,
                 const Assembly& assembly, const GridSize& size = {}, GridNodes which = GridNodes::all);

}  // namespace cradle
