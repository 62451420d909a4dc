#include "workflows/inspection/setup_correction.h"

#include "core/error.h"
#include "core/text.h"
#include "settings/compensation/compensation.h"
#include "settings/compensation/evidence.h"

namespace cradle {
namespace {

const Message<Key, Diagnostic> kPartNotInForce{"part-not-in-force",
                                               "What this part shows of {} {}, so it gives no correction."};
const Message<> kPartOfAnotherDesign{"part-of-another-design",
                                     "This part is of another design, so it gives no correction."};
const Message<Key, Text, Diagnostic> kSettingNotOnSheet{"setting-not-on-sheet",
                                                        "{} is not on the {}'s sheet, which has {}."};

using Verdict = SetupCorrection::Verdict;

constexpr double kLeastCoverageToCorrect = 0.6;

/// A measurement with no thickness, such as a grid of deviations, must not undo the feed that an earlier one
/// asked for. So it is given the thickness that the earlier one predicts for its dials.
void keep_thickness(Observation& seen, const Observation* earlier, const DesignCut& design,
                    const FlankOffset& heat) {
  if (seen.thickness || earlier == nullptr || !earlier->thickness || !design.sheet.cuts_both()) return;
  const auto beyond_design = [&](const Observation& one) {
    const std::optional<CutDifference> cut = design.difference(one.dials);
    const std::optional<CutDifference> from = design.difference(one.counts_from);
    return cut && from ? cut->thickness - from->thickness + (one.is_hard ? in_mm(heat.thickness) : 0) : NAN;
  };
  const double thickness = in_mm(*earlier->thickness) + beyond_design(seen) - beyond_design(*earlier);
  if (!std::isnan(thickness)) seen.thickness = mm(as_kept(thickness));
}

/// One set-up's correction, as far as its own flanks decide it.
struct FittedSetup {
  SetupCorrection correction;
  Observation seen;
  /// This is empty where the flanks have too little data.
  std::optional<CompensatedDials> dials;
};

FittedSetup fit_to_part(const Request& request, const Summary& summary, const SetupSheet& sheet,
                        const MeasuredPart& part, const DialChoice& dials) {
  const MachineState& state = request.machine_states[sheet.member()];
  const FlankOffset& heat = summary.targets[sheet.member()].heat_treatment;
  Observation seen = part.observation(part.summary->sheet(sheet.member(), sheet.sides().front()));
  seen.choice = dials;
  const CutForm as_measured = form_of(part.from_target.plus(-1, part.of_blank), sheet.sides());
  SetupCorrection result{
      .sides = sheet.sides(),
      .measured = {.form = as_measured},
      .nodes_on_relief = static_cast<int>(nodes_lacking(seen.form) - nodes_lacking(as_measured)),
      .before = seen.dials,
      .after = sheet.printed,
      .expected = as_measured};
  result.measured_rms = result.expected_rms = form_rms(as_measured);
  const auto is_sparse = [&](Side side) {
    return static_cast<double>(part.from_target.grid(side).lacking()) >
           (1 - kLeastCoverageToCorrect) * kNodes + 1e-9;
  };
  if (std::ranges::any_of(sheet.sides(), is_sparse) || nodes_lacking(seen.form) > node_count(seen.form) / 2) {
    result.verdict = Verdict::too_little_data;
    return {std::move(result)};
  }
  if (const Diagnostic why = why_not_in_force(seen, summary, sheet, state))
    throw Conflict(kPartNotInForce(sheet.info().table, why));

  const bool has_thickness = seen.thickness.has_value();
  keep_thickness(seen, observation_in_force(summary, sheet, state), DesignCut(summary, sheet), heat);
  CompensatedDials compensated = compensate_for_observation(summary, sheet, seen, heat, true);
  const CorrectiveMove& move = compensated.move;
  // Dials that would do are of no use until a sheet prints them.
  if (request.is_unprinted[sheet.member()] && !move.setup.agrees_with(seen.dials))
    compensated.printed_will_do = false;
  const bool is_as_printed = seen.dials.agrees_with(sheet.printed);
  result.verdict = compensated.printed_will_do && !is_as_printed ? Verdict::already_corrected
                   : !move.setup.agrees_with(seen.dials)         ? Verdict::change
                   : compensated.is_within_noise                 ? Verdict::within_noise
                                                                 : Verdict::cannot_improve;
  if (!compensated.printed_will_do) result.after = move.setup;
  if (has_thickness) result.measured.thickness = part.from_target.thickness - part.of_blank.thickness;
  if (!is_as_printed || !move.setup.agrees_with(seen.dials)) {
    result.expected = move.expected;
    result.expected_rms = form_rms(move.expected);
  }
  result.expected_with_cutter = compensated.left_with_cutter;
  result.depth_change = move.depth_change;
  result.root_tilt = move.root_tilt;
  result.restores_depth = move.restores_depth;
  if (has_thickness) {
    result.thickness_left = compensated.thickness_left;
    result.feed = compensated.feed;
    result.is_fed = compensated.is_fed;
  }
  return {std::move(result), std::move(seen), std::move(compensated)};
}

/// A tooth's thickness belongs to both of its flanks, so either both of a pinion's set-ups turn the work or
/// neither does. The error counts as real if either flank shows it to be.
void add_turns(const CutMember& pinion, std::vector<FittedSetup>& fitted) {
  const Length left = fitted.front().correction.thickness_left.value_or(mm(0));
  const auto shows_error = [&](const FittedSetup& setup) {
    return setup.dials && std::abs(in_mm(left)) > setup.dials->least_real_thickness();
  };
  if (std::ranges::none_of(fitted, shows_error)) return;
  const BySide<WorkTurn> turns = turns_to_thickness(pinion, left);
  for (FittedSetup& setup : fitted) setup.correction.turn = turns[setup.correction.sides.front()];
}

/// The sheet with the part's observation in force. This is empty where that would change nothing.
std::optional<SetupSheet> corrected_sheet(const Request& request, const Summary& summary,
                                          const SetupSheet& sheet, const FittedSetup& fitted) {
  if (!fitted.dials) return std::nullopt;
  const SetupCorrection& correction = fitted.correction;
  // A part with nothing else wrong still has its turn or its point width printed from now on.
  const bool has_advice = correction.turn || (correction.feed && !correction.is_fed);
  if (fitted.dials->printed_will_do && !has_advice) return std::nullopt;
  SetupSheet observed = with_observation(summary, sheet, request, fitted.seen, *fitted.dials);
  if (!fitted.dials->printed_will_do) return observed;
  const Length advised = observed.given.compensation.thickness_left.value_or(mm(0));
  const bool is_new_advice =
      std::abs(in_mm(advised - sheet.given.compensation.thickness_left.value_or(mm(0)))) >
      kLeastRealThickness;
  if (is_new_advice && fitted.seen.dials.agrees_with(sheet.printed)) return observed;
  return std::nullopt;
}

}  // namespace

int leave_out_relief(const CutMember& design, const std::vector<Side>& sides, MeasuredCut& measured) {
  const double reach = std::abs(in_mm(measured.root.value_or(mm(0.3)))) + 0.2;
  int left_out = 0;
  const std::vector<FacePlace> places = GridSize{}.places();
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Flank& flank = design.flanks[sides[i]];
    DeviationGrid& grid = measured.form[i];
    for (int node = 0; node < kNodes; ++node) {
      const FacePlace& place = places[node];
      const auto point = flank.has_toprem() && place.v < 0 ? flank.at(design.face.at(place)) : std::nullopt;
      if (point && point->depth < in_mm(flank.cut().blade.toprem_depth) + reach && grid.has(node)) {
        grid[node] = NAN;
        ++left_out;
      }
    }
  }
  return left_out;
}

CutMember member_cut_with(const Summary& summary, Member member, const BySide<Setup>& setups) try {
  const Dials dials = summary.context(member).dials;
  const BySide<Cut> cuts{dials.cut(setups.concave, Side::concave), dials.cut(setups.convex, Side::convex)};
  return cut_member(summary.set.blank, member, cuts, summary.set.pinion.thickness());
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

void require_on_sheet(const SetupSheet& sheet, Setting setting) {
  if (sheet.printed.has(setting)) return;
  std::vector<Argument> keys;
  for (const Setting printed : sheet.printed.settings()) keys.emplace_back(Key(info_of(printed).key));
  throw InputError(kSettingNotOnSheet(info_of(setting).key, name_of(sheet.member()), listed(keys, ", ")));
}

void check_dial_choice(const Summary& summary, Member member, const DialChoice& dials) {
  const SetupSheet& sheet = summary.sheet(member, Side::concave);
  for (const std::vector<Setting>& named : {dials.freed, dials.locked}) {
    for (const Setting setting : named) require_on_sheet(sheet, setting);
  }
  require_movable(sheet.printed, dials);
}

std::vector<SetupCorrection> correct_settings(const Request& request, const Summary& summary,
                                              const MeasuredPart& part, const DialChoice& dials) try {
  const std::vector<const SetupSheet*> sheets = summary.finishing(part.member);
  check_dial_choice(summary, part.member, dials);
  if (part.summary->finishing(part.member).size() != sheets.size()) throw Conflict(kPartOfAnotherDesign());
  std::vector<FittedSetup> fitted(sheets.size());
  in_parallel(sheets.size(),
              [&](std::size_t i) { fitted[i] = fit_to_part(request, summary, *sheets[i], part, dials); });
  if (!sheets.front()->cuts_both()) add_turns(summary.set.pinion, fitted);
  std::vector<SetupCorrection> corrections(sheets.size());
  in_parallel(sheets.size(), [&](std::size_t i) {
    corrections[i] = fitted[i].correction;
    corrections[i].sheet = corrected_sheet(request, summary, *sheets[i], fitted[i]);
  });
  return corrections;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle
