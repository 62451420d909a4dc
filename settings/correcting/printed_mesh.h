#pragma once

// Describes changes of a pinion's flank as terms of its ease-off.

#include <array>
#include <optional>
#include <vector>

#include "settings/correcting/adjust.h"
#include "settings/finding/finished_slot.h"
#include "settings/summary.h"

namespace cradle {

/// The coefficients of u, v, u², v² and u v in an ease-off, in millimetres, with u from the pattern's centre.
using EaseOffTerms = std::array<double, 5>;

double largest_term(const EaseOffTerms& terms);
EaseOffTerms plus_times(EaseOffTerms terms, double times, const EaseOffTerms& more);

/// The ease-off that one pinion set-up gives as printed, and changes to it. The summary must outlive it.
class PrintedMesh {
 public:
  /// What another set-up adds to the ease-off and the root, in millimetres.
  struct Addition {
    EaseOffTerms terms{};
    /// At each node, what the terms leave out.
    std::vector<double> higher_orders;
    /// The change of the root at the toe end, middle and heel end.
    std::vector<double> root;
    /// For a completed pinion: how its other flank moves, and its thickness.
    std::vector<double> other_flank;
    double thickness = 0;
  };

  PrintedMesh(const Summary& summary, Side side);
  PrintedMesh(const PrintedMesh&) = delete;
  PrintedMesh& operator=(const PrintedMesh&) = delete;

  const MachineContext context;
  const Setup setup;

  [[nodiscard]] const std::vector<ConjugateFlank::Node>& nodes() const { return conjugate_.nodes(); }

  /// The change of the pinion's flank that adds these terms to the ease-off. The least gap stays zero, which
  /// turns the flank; the turn is allowed for, since the lever that makes it a gap varies over the face.
  [[nodiscard]] FlankChange adding(const EaseOffTerms& terms) const;

  /// The list of changes that makes this one alone. For a completed pinion it also holds the other flank
  /// still.
  [[nodiscard]] std::vector<FlankChange> only(const FlankChange& change) const;

  /// What another set-up adds. Empty if it misses the flank or the root.
  [[nodiscard]] std::optional<Addition> added_by(const Setup& other) const;

 private:
  [[nodiscard]] FacePlace from_centre(std::size_t node) const {
    return {nodes()[node].place.u - centre_, nodes()[node].place.v};
  }

  Side side_;
  ConjugateFlank conjugate_;
  std::vector<std::optional<double>> gaps_;
  std::vector<double> root_;
  double centre_;
  std::optional<FinishedSlot> other_flank_;
  double thickness_ = 0;
};

}  // namespace cradle
