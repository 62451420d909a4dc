#pragma once

#include <string>
#include <vector>

#include "scans/random.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {

/// A machine and cutter that add the same errors to whatever is set. All that it reports comes from the exact
/// flanks, by another route than the correction's.
struct MissetMachine {
  const Summary& summary;
  Member member;
  Setup errors;

  [[nodiscard]] BySide<Setup> printed() const;
  [[nodiscard]] CutMember cut(BySide<Setup> setups) const;

  /// Returns the RMS deviation of the flank that these set-ups cut, in micrometres.
  [[nodiscard]] double rms(const BySide<Setup>& setups, Side side) const;
  [[nodiscard]] double worse_rms(const BySide<Setup>& setups) const;
  /// The root's height at mid-face, in millimetres.
  [[nodiscard]] double root(const BySide<Setup>& setups, const std::vector<Side>& sides) const;

  /// Measures the part that is cut to the printed settings. `probed` gives its exact grids with this scatter
  /// in micrometres, and `scanned` compares a simulated scan of it.
  [[nodiscard]] Comparison probed(double scatter = 0, unsigned seed = 1) const;
  [[nodiscard]] Comparison scanned(Length thickness_error = mm(0)) const;

  /// Scales the errors so that the worse flank is out by about this RMS.
  void scale_to(double micrometres);
  [[nodiscard]] std::string described() const;
};

BySide<Setup> settings_after(const std::vector<SetupCorrection>& corrections);

enum class FaultKind { blade_angle, point_radius, one_dial, all_dials, everything };
inline constexpr std::array kFaultKinds{FaultKind::blade_angle, FaultKind::point_radius, FaultKind::one_dial,
                                        FaultKind::all_dials, FaultKind::everything};

/// Blade angles are out by up to 1°, point radii and slides by 0.5 mm, and other dials by 30'.
Setup seeded_errors(const Setup& printed, FaultKind kind, Random& random);

}  // namespace cradle
