#pragma once

// Simulates a rolling tester, for the V-H check.

#include <optional>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// Moves of a rolling tester's slides, with the signs of AssemblyErrors: V adds offset, H withdraws the
/// pinion and G withdraws the gear.
struct TesterMoves {
  Length vertical;
  Length horizontal;
  Length gear_axial;

  [[nodiscard]] AssemblyErrors added_to(AssemblyErrors errors) const;
};

/// The moves that put the middle of the contact at mid-depth and a quarter, half and three quarters of the
/// way along the face, with G holding the backlash. Each is empty if no moves do.
struct VhCheck {
  static constexpr double kToe = -0.5;
  static constexpr double kHeel = 0.5;
  std::optional<TesterMoves> toe;
  std::optional<TesterMoves> middle;
  std::optional<TesterMoves> heel;
};

VhCheck vh_check(const GearSet& set, Side pinion_side, const Mounting& mounting = {});

/// The move of G that keeps the backlash the same when V and H are moved. Empty if the teeth part.
std::optional<Length> backlash_holding_move(const GearSet& set, Length vertical, Length horizontal);

}  // namespace cradle
