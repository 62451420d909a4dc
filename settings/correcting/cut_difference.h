#pragma once

// Compares what a set-up cuts with what its sheet is meant to cut, on the grid of an inspection.

#include <array>
#include <optional>
#include <vector>

#include "flanks/surface/deviation_grid.h"
#include "settings/summary.h"

namespace cradle {

/// Undercut may take the root row from a flank that is regenerated with other settings, but no more.
inline constexpr std::size_t kMostNodesLost = kNodeColumns;

/// How what one set-up cuts on a true machine differs from its target. The target for the root is the
/// design's root.
struct CutDifference {
  CutForm form;
  /// The difference of the root at the toe end, middle and heel end of the grid. Positive is shallower.
  std::array<double, 3> root{};
  /// The difference of thickness. It is zero for a set-up that cuts one flank, whose thickness is set by
  /// dividing the stock.
  double thickness = 0;

  [[nodiscard]] double depth() const { return root[1]; }
  /// How much further than its middle the root moves at an end.
  [[nodiscard]] double root_tilt() const;
  CutDifference& operator+=(const CutDifference& other) { return add_times(1, other); }
  CutDifference& operator-=(const CutDifference& other) { return add_times(-1, other); }
  CutDifference& operator*=(double times) { return add_times(times - 1, *this); }

 private:
  CutDifference& add_times(double times, const CutDifference& other);
};

/// The flanks and root that one column of a summary is meant to cut. The summary must outlive it.
class DesignCut {
 public:
  /// Throws InputError if the design's settings cut no flank.
  DesignCut(const Summary& summary, const SetupSheet& of_sheet);

  const MachineContext context;
  const SetupSheet& sheet;

  /// How this set-up's cut differs from the target. Empty if the blade misses a flank or the root.
  [[nodiscard]] std::optional<CutDifference> difference(const Setup& setup) const;

  /// Appends the nodes of `form` at which `where` has data, in micrometres times the flank's weight, with
  /// each flank turned to make them least. False if `form` lacks one of them.
  bool append_residuals(const CutForm& form, const CutForm& where, std::vector<double>& residuals,
                        std::array<double, 2> weights = {1, 1}) const;

 private:
  struct Sample {
    std::vector<double> angles;
    std::vector<double> levers;
    std::vector<double> roots;
  };
  [[nodiscard]] std::optional<Sample> sample(const Setup& setup) const;

  std::vector<Section> sections_;
  Sample design_;
};

}  // namespace cradle
