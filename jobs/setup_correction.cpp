#include "jobs/setup_correction.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/least_squares.h"
#include "core/text.h"

namespace cradle {
namespace {

using Verdict = SetupCorrection::Verdict;

/// Under this RMS a deviation may be the alignment's, however many points there are.
constexpr double kLeastRealDeviation = 1 * kMicron;
constexpr double kLeastCoverageToCorrect = 0.6;
/// Where more than this RMS is left, a change of the cutter is looked into.
constexpr double kMostLeftToDials = 3 * kMicron;

/// All that a correction takes from a comparison.
MeasuredCut measured_cut(const Comparison& comparison, const SetupSheet& sheet) {
  MeasuredCut measured;
  if (comparison.thickness_is_trusted()) {
    measured.thickness = comparison.thickness_error;
    if (comparison.depths.root) measured.root = comparison.depths.root->middle();
  }
  std::vector<double> uncertainties;
  for (const Side side : sheet.sides) {
    for (const GridNode& node : comparison.flanks[side].grid) {
      measured.form.push_back(node.deviation ? in_mm(*node.deviation) : NAN);
      if (node.deviation) uncertainties.push_back(in_mm(node.uncertainty));
    }
  }
  measured.noise = mm(std::max(kLeastRealDeviation, 2 * root_mean_square(uncertainties)));
  return measured;
}

std::vector<DeviationGrid> grids_with(const CutForm& form, const Comparison& comparison,
                                      const std::vector<Side>& sides) {
  std::vector<DeviationGrid> grids;
  auto value = form.begin();
  for (const Side side : sides) {
    for (GridNode& node : grids.emplace_back(comparison.flanks[side].grid)) {
      node.deviation = std::isnan(*value) ? std::nullopt : std::optional(mm(*value));
      ++value;
    }
  }
  return grids;
}

std::optional<Length> left_with_cutter_freed(const DesignCut& design, const MeasuredCut& measured,
                                             const std::vector<FaultyMachine>& machines, DialChoice dials,
                                             Length left) {
  using enum Setting;
  const std::vector<Setting> before = movable_settings(design.sheet.printed, dials);
  dials.freed.insert(dials.freed.end(),
                     {point_diameter, blade_angle, outside_blade_angle, inside_blade_angle});
  if (in_mm(left) <= kMostLeftToDials || movable_settings(design.sheet.printed, dials) == before)
    return std::nullopt;
  const Length freed = worst_flank_rms(corrective_move(design, measured, machines, dials).expected);
  return freed < 0.6 * left ? std::optional(freed) : std::nullopt;
}

SetupCorrection correct_setup(const Summary& summary, const SetupSheet& sheet, const Comparison& comparison,
                              const DialChoice& dials) {
  const DesignCut design(summary, sheet);
  SetupCorrection result{.sides = sheet.sides, .measured = measured_cut(comparison, sheet)};
  result.nodes_on_relief = leave_out_relief(summary.set[sheet.member], sheet.sides, result.measured);
  const MeasuredCut& measured = result.measured;
  CorrectiveMove move{sheet.printed, measured.form};
  const auto sparse = [&](Side side) {
    return coverage_of(comparison.flanks[side].grid) < kLeastCoverageToCorrect;
  };
  if (std::ranges::any_of(sheet.sides, sparse)) {
    result.verdict = Verdict::too_little_data;
  } else if (worst_flank_rms(measured.form) <= measured.noise) {
    result.verdict = Verdict::within_noise;
  } else {
    const std::vector<FaultyMachine> machines = machines_explaining(design, measured);
    move = corrective_move(design, measured, machines, dials);
    result.verdict = move.setup == sheet.printed ? Verdict::cannot_improve : Verdict::change;
    result.expected_with_cutter =
        left_with_cutter_freed(design, measured, machines, dials, worst_flank_rms(move.expected));
  }
  result.before = sheet.printed;
  result.after = move.setup;
  result.expected = grids_with(move.expected, comparison, sheet.sides);
  result.measured_rms = form_rms(measured.form);
  result.expected_rms = form_rms(move.expected);
  result.depth_change = move.depth_change;
  result.root_tilt = move.root_tilt;
  result.restores_depth = move.restores_depth;

  if (!measured.thickness) return result;
  const Length left = result.thickness_left.emplace(*measured.thickness + move.thickness_change);
  if (std::abs(in_mm(left)) <= kLeastRealThickness) return result;
  if (!sheet.cuts_both()) {
    result.turn = turns_to_thickness(summary, left)[sheet.sides.front()];
  } else {
    result.feed = feed_to_thickness(design, move.setup, move.expected, left,
                                    measured.root.value_or(mm(0)) + move.depth_change);
  }
  return result;
}

}  // namespace

int leave_out_relief(const CutMember& design, const std::vector<Side>& sides, MeasuredCut& measured) {
  const double reach = std::abs(in_mm(measured.root.value_or(mm(0.3)))) + 0.2;
  int left_out = 0;
  auto value = measured.form.begin();
  for (const Side side : sides) {
    const Flank& flank = design.flanks[side];
    for (const FacePlace& place : GridSize{}.places()) {
      const auto point = flank.has_toprem() && place.v < 0 ? flank.at(design.face.at(place)) : std::nullopt;
      if (point && point->depth < in_mm(flank.cut().blade.toprem_depth) + reach && !std::isnan(*value)) {
        *value = NAN;
        ++left_out;
      }
      ++value;
    }
  }
  return left_out;
}

CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups) {
  const Dials dials = summary.station(member).dials;
  const BySide<Cut> cuts{dials.cut(setups.concave, Side::concave), dials.cut(setups.convex, Side::convex)};
  return cut_member(summary.set.blank, member, cuts, summary.set.pinion.thickness());
}

void require_on_sheet(const SetupSheet& sheet, Setting setting) {
  if (sheet.printed.has(setting)) return;
  std::vector<std::string> keys;
  for (const Setting printed : sheet.printed.settings()) keys.emplace_back(info_of(printed).key);
  throw InputError(fmt::format("{} is not on the {}'s sheet, which has {}.", info_of(setting).key,
                               name_of(sheet.member), joined(keys, ", ")));
}

void check_dial_choice(const Summary& summary, Member member, const DialChoice& dials) {
  const SetupSheet& sheet = summary.sheet(member, Side::concave);
  for (const std::vector<Setting>& named : {dials.freed, dials.locked}) {
    for (const Setting setting : named) require_on_sheet(sheet, setting);
  }
  require_movable(sheet.printed, dials);
}

std::vector<SetupCorrection> correct_settings(const Summary& summary, const Comparison& comparison,
                                              const DialChoice& dials) {
  const std::vector<const SetupSheet*> sheets = summary.finishing(comparison.member);
  check_dial_choice(summary, comparison.member, dials);
  std::vector<SetupCorrection> corrections(sheets.size());
  in_parallel(sheets.size(),
              [&](std::size_t i) { corrections[i] = correct_setup(summary, *sheets[i], comparison, dials); });
  return corrections;
}

}  // namespace cradle
