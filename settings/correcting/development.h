#pragma once

// Develops the contact pattern without a scanner, by changing one pinion set-up while its cutter, change
// gears and depth are held. Each change starts from the printed settings, corrections included.

#include <array>
#include <optional>
#include <vector>

#include "flanks/contact/tester.h"
#include "flanks/surface/flank_deviation.h"
#include "settings/correcting/printed_mesh.h"

namespace cradle {

/// The ways to move a pattern, as seen on the gear's tooth. They come in opposite pairs.
enum class PatternMove { heel, toe, tip, root, longer, shorter, wider, narrower, bias_in, bias_out };
inline constexpr std::array<std::string_view, 10> kPatternMoveNames{
    "heel", "toe", "tip", "root", "longer", "shorter", "wider", "narrower", "bias-in", "bias-out"};

/// The most that a development may change the depth at mid-face, in millimetres.
inline constexpr double kMostDepthChange = 0.03;
/// The longest turn of the swivel that a development may ask for, unless the cutter is upright.
inline constexpr Angle kMostDevelopedSwivel = degrees(15);

/// What one step of the move adds to the ease-off. It has one term. A step to heel or toe is a tenth of the
/// face.
EaseOffTerms step_of(const Summary& summary, Side side, PatternMove move);

struct DevelopmentRequest {
  /// The tester moves, from the true position, at which the parts as cut showed the right pattern.
  std::optional<Length> vertical;
  std::optional<Length> horizontal;
  /// If not given, the gear is taken to have been moved so as to keep the backlash.
  std::optional<Length> gear_axial;
  /// Moves of the pattern, each with its number of steps.
  std::vector<std::pair<PatternMove, double>> steps;
  /// The pattern's center on the gear's tooth, as the tester showed it after any moves, and as it should be.
  /// Where one is left out, it is where the design has it.
  std::optional<FacePlace> seen;
  std::optional<FacePlace> wanted;

  [[nodiscard]] bool has_tester_moves() const { return vertical || horizontal || gear_axial; }
  [[nodiscard]] bool is_empty() const { return !has_tester_moves() && steps.empty() && !seen && !wanted; }
};

struct Development {
  DevelopmentRequest request;
  TesterMoves moves;
  /// The new settings, rounded to what can be set.
  Setup setup;
  /// The RMS of the change of the flank that was wanted, and of what the new settings leave of it.
  Length wanted;
  Length left;
  Length depth_change;
  bool holds = false;
  /// Set where the development does not hold, but would with more swivel than kMostDevelopedSwivel.
  bool needs_long_swivel = false;
  /// The flank that would show the pattern as it was seen, and that flank as the new settings would change
  /// it.
  FlankDeviation as_seen;
  FlankDeviation as_changed;
  /// The marks that no pattern's center can reach, each with the nearest place that one can.
  std::vector<std::pair<FacePlace, FacePlace>> marks_out_of_reach;
};

/// The settings that give, in the true position, the contact that the tester showed after its moves, changed
/// further by the marks and the steps. Throws InputError for moves or steps too large to be a development.
Development develop(const Summary& summary, Side side, const DevelopmentRequest& request,
                    const std::vector<Setting>& locked = {});

}  // namespace cradle
