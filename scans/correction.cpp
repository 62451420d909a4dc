#include "scans/correction.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/least_squares.h"
#include "core/text.h"
#include "flanks/root_line.h"
#include "settings/adjust.h"

namespace cradle {
namespace {

using Verdict = SetupCorrection::Verdict;

/// Under this RMS a deviation may be the alignment's, however many points there are.
constexpr double kLeastRealDeviation = 1 * kMicron;
/// A longer move, or any move, must gain at least this much RMS.
constexpr double kLeastGain = 0.3 * kMicron;
/// A gear's depth is touched only if more than this RMS would be left without.
constexpr double kMostLeftAtSameDepth = 1.3 * kMicron;
constexpr double kLeastCoverageToCorrect = 0.6;

/// The turn of each node's point from one flank to the other, and its lever.
std::vector<std::optional<Vec2>> node_turns(const Flank& from, const Flank& to, const ToothFace& face) {
  const auto before = from.at(face.grid(), kNodeColumns);
  const auto after = to.at(face.grid(), kNodeColumns);
  std::vector<std::optional<Vec2>> turns(kNodes);
  for (int node = 0; node < kNodes; ++node) {
    const auto& was = before[node];
    const auto& is = after[node];
    if (was && is) turns[node] = Vec2(is->angle - was->angle, was->lever());
  }
  return turns;
}

/// Finds the change for one set-up, and what any set-up would make of the measured part.
class SetupCorrector {
 public:
  SetupCorrector(const Summary& summary, const SetupSheet& sheet, const Comparison& comparison)
      : summary_(summary),
        sheet_(sheet),
        comparison_(comparison),
        station_(summary.station(sheet.member)),
        design_(station_.printed_form(sheet.design, sheet.table)),
        goal_(cut(design_)) {}

  [[nodiscard]] SetupCorrection best(const DialChoice& dials) const {
    SetupCorrection best = outcome(sheet_.printed);
    best.measured_rms = best.expected_rms;
    const auto sparse = [](const DeviationGrid& grid) { return coverage_of(grid) < kLeastCoverageToCorrect; };
    best.verdict = std::ranges::any_of(best.expected, sparse) ? Verdict::too_little_data
                   : in_mm(best.measured_rms) <= noise()      ? Verdict::within_noise
                                                              : Verdict::cannot_improve;
    if (best.verdict != Verdict::cannot_improve) return best;

    improve(best, sheet_.printed, dials);
    const auto too_much = [](const DeviationGrid& grid) {
      return in_mm(rms_of(grid)) > kMostLeftAtSameDepth;
    };
    if (std::ranges::none_of(best.expected, too_much)) return best;
    if (const auto restored = with_depth_restored(dials)) improve(best, *restored, dials);
    return best;
  }

 private:
  /// Tries the shortest moves from `start`, then longer ones while they gain enough.
  void improve(SetupCorrection& best, const Setup& start, const DialChoice& dials) const {
    for (const double pull : {6.0, 2.0, 0.7}) {
      if (in_mm(best.expected_rms) < 0.7 * noise()) return;
      Setup setup = start;
      for (int pass = 0; pass < 2; ++pass) {  // the second takes up the curvature of a long move
        setup = adjusted(setup, {dials.freed, dials.locked, pull});
        SetupCorrection trial = outcome(setup);
        trial.measured_rms = best.measured_rms;
        if (trial.expected_rms < 0.9 * best.expected_rms - mm(kLeastGain)) best = trial;
      }
    }
  }

  [[nodiscard]] CutMember cut(const Setup& setup) const {
    BySide<Setup> setups{summary_.sheet(sheet_.member, Side::concave).printed,
                         summary_.sheet(sheet_.member, Side::convex).printed};
    for (const Side side : sheet_.sides) setups[side] = setup;
    return member_cut_with(summary_, sheet_.member, setups);
  }

  /// The RMS that a perfect part might show.
  [[nodiscard]] double noise() const {
    std::vector<double> uncertainties;
    for (const Side side : sheet_.sides) {
      for (const GridNode& node : comparison_.flanks[side].grid) {
        if (node.deviation) uncertainties.push_back(in_mm(node.uncertainty));
      }
    }
    return std::max(kLeastRealDeviation, 2 * root_mean_square(uncertainties));
  }

  [[nodiscard]] SetupCorrection outcome(const Setup& setup) const {
    SetupCorrection result{.sides = sheet_.sides, .before = sheet_.printed, .after = setup};
    // A good change brings the faulty machine to the design's settings, so it starts from that far short of
    // them. Reckoned from the printed settings, a move of a millimetre would be a micrometre out.
    Setup faulty = design_;
    for (const Setting setting : design_.settings()) {
      faulty.set(setting, design_.value(setting) - setup.value(setting) + sheet_.printed.value(setting));
    }
    const CutMember scanned = cut(faulty);
    std::vector<double> rms;
    for (const Side side : sheet_.sides) {
      const auto turns = node_turns(scanned.flanks[side], goal_.flanks[side], station_.face);
      const Vec2 centre = turns[kNodes / 2].value_or(Vec2::Zero());
      DeviationGrid& grid = result.expected.emplace_back(comparison_.flanks[side].grid);
      for (int node = 0; node < kNodes; ++node) {
        std::optional<Length>& deviation = grid[node].deviation;
        const std::optional<Vec2>& turn = turns[node];
        if (deviation && turn) *deviation += mm((turn->x() - centre.x()) * turn->y());
      }
      rms.push_back(in_mm(rms_of(grid)));
      if (sheet_.member == Member::gear) result.thickness_change += mm(centre.prod());
      const auto was = root_point(scanned.flanks[side], station_.face, 0);
      const auto is = root_point(goal_.flanks[side], station_.face, 0);
      if (was && is) result.depth_change += mm((is->height - was->height) / sheet_.sides.size());
    }
    result.expected_rms = mm(root_mean_square(rms));
    return result;
  }

  [[nodiscard]] Setup adjusted(const Setup& start, const AdjustOptions& options) const {
    const std::vector<DeviationGrid> left = outcome(start).expected;
    std::vector<FlankChange> changes;
    for (std::size_t i = 0; i < left.size(); ++i) {
      FlankChange& change = changes.emplace_back(FlankChange{sheet_.sides[i], station_.face.grid()});
      for (const GridNode& node : left[i])
        change.wanted.push_back(node.deviation ? std::optional(-in_mm(*node.deviation)) : std::nullopt);
    }
    return adjust_setup(station_, start, changes, options).setup;
  }

  /// The gear's set-up, fed in or out by as much as takes away its thickness error.
  [[nodiscard]] std::optional<Setup> with_depth_restored(const DialChoice& dials) const {
    const Setting feed =
        sheet_.printed.is_generated() ? Setting::sliding_base : Setting::machine_center_to_back;
    if (sheet_.member != Member::gear || std::ranges::count(dials.locked, feed) > 0) return std::nullopt;
    const auto fed = [&](double by) {
      return Setup(sheet_.printed)
          .set(feed, station_.nearest_settable(feed, sheet_.printed.value_or(feed, 0) + by));
    };
    const Setup probe = fed(0.25);
    const double per_thickness =
        (probe.value(feed) - sheet_.printed.value_or(feed, 0)) / in_mm(outcome(probe).thickness_change);
    const double by = -in_mm(comparison_.thickness_error) * per_thickness;
    // More than this is no slip of a dial, but stock left for finishing or the wrong cutter.
    if (!(std::abs(by) < in_mm(station_.blank.clearance))) return std::nullopt;
    return fed(by);
  }

  const Summary& summary_;
  const SetupSheet& sheet_;
  const Comparison& comparison_;
  Station station_;
  Setup design_;
  CutMember goal_;
};

}  // namespace

CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups) {
  const Dials dials = summary.station(member).dials;
  const BySide<Cut> cuts{dials.cut(setups.concave, Side::concave), dials.cut(setups.convex, Side::convex)};
  return member == Member::gear ? cut_together(summary.set.blank, member, cuts)
                                : cut_apart(summary.set.blank, member, cuts, summary.set.pinion.thickness());
}

void require_on_sheet(const SetupSheet& sheet, Setting setting) {
  if (sheet.printed.has(setting)) return;
  std::vector<std::string> keys;
  for (const Setting printed : sheet.printed.settings()) keys.emplace_back(info_of(printed).key);
  throw InputError(fmt::format("{} is not on the {}'s sheet, which has {}.", info_of(setting).key,
                               name_of(sheet.member), joined(keys, ", ")));
}

std::vector<SetupCorrection> correct_settings(const Summary& summary, const Comparison& comparison,
                                              const DialChoice& dials) {
  std::vector<const SetupSheet*> sheets{&summary.sheet(comparison.member, Side::concave)};
  if (comparison.member == Member::pinion) sheets.push_back(&summary.pinion.convex);
  for (const std::vector<Setting>& named : {dials.freed, dials.locked}) {
    for (const Setting setting : named) require_on_sheet(*sheets.front(), setting);
  }
  std::vector<SetupCorrection> corrections(sheets.size());
  in_parallel(sheets.size(), [&](std::size_t i) {
    corrections[i] = SetupCorrector(summary, *sheets[i], comparison).best(dials);
  });
  return corrections;
}

}  // namespace cradle
