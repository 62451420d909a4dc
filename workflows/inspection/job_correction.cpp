#include "workflows/inspection/job_correction.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/evidence.h"
#include "settings/correcting/corrective_move.h"
#include "settings/setup_sheet.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Length, Text, Key> kBlankDiameterNotCorrected{
    "blank-diameter-not-corrected",
    "The face cone placed the part, and its teeth read as they would on a blank that was {} too {} on its "
    "outside diameter. That much is not corrected.",
    "Give {2} and scan the mounting face to have all of it corrected."};
const Message<Length, Text, Key> kFaceConeHeightNotCorrected{
    "face-cone-height-not-corrected",
    "The face cone placed the part, and its teeth read as they would on a blank that was {} too {} in the "
    "height of its face cone. That much is not corrected.",
    "Give {2} and scan the mounting face to have all of it corrected."};
const Message<> kCorrectionUndoesLapping{"correction-undoes-lapping",
                                         "The part was lapped, so these changes also undo what lapping did."};
const Message<> kCorrectionFromHardPart{"correction-from-hard-part",
                                        "The part was hard, so these changes also allow for heat treatment. "
                                        "Soft parts will read off by as much until that change is learned."};
const Message<Diagnostic, Key> kCorrectionReliesOnFaceCone{"correction-relies-on-face-cone",
                                                           "The part was placed by its face cone. {}",
                                                           "Give {1} and scan the mounting face to be sure."};
const Message<> kCorrectionFromOwnFlanks{"correction-from-own-flanks",
                                         "The part was laid on its own flanks, which hides some of a "
                                         "setting's error. These changes mend only the rest."};
const Message<Key, double> kCorrectionUndoesShareOfTester{
    "correction-undoes-share-of-tester",
    "The dials of {} were last changed from the tester, and this would undo {:.0f} % of that correction.",
    "If the tester's pattern is the one wanted, adopt this part as the master in place of correcting."};
const Message<Key, Angle> kCorrectionSwivelsFar{
    "correction-swivels-far", "The swivel of {} turns by {}, which at this tilt moves the cutter little.",
    "An error of the tilt dial would swing round with it, so check that dial's zero first."};
const Message<Length, Text> kCorrectionRestoresDepth{
    "correction-restores-depth",
    "The depth is changed because the flanks and the thickness show a cut {} too {}.",
    "A wrong point width looks much the same, so check the slot's depth first."};
const Message<> kNoCorrectionGiven{"no-correction-given", "No correction is given."};
const Message<> kCorrectionWithMisplacedDatum{
    "correction-with-misplaced-datum",
    "A datum of the part is out of place, so its flanks do not show how the machine stood.",
    "Mend the blank or the job's `mounting_distance`, and inspect another part."};
const Message<> kCorrectionFromOneSlot{
    "correction-from-one-slot",
    "One slot or tooth does not show the part's axis, so it was laid on the design's flanks. What is left of "
    "its error does not tell which way a dial should go.",
    "Measure it in the part's own frame, or scan the whole part."};
const Message<Key> kWouldUndoTesterCorrection{"would-undo-tester-correction",
                                              "This would undo the correction that {} has from the tester."};
const Message<Key> kWouldUndoOldCorrection{
    "would-undo-old-correction",
    "This would undo a correction of {} that an earlier release stored, which may be from the tester."};
const Message<Text> kNotASettingKey{"not-a-setting-key", "{} is not a setting's key.",
                                    "Try one such as blank_offset."};
const Message<Text, Text> kMisspeltSettingKey{"misspelt-setting-key", "{} is not a setting's key.",
                                              "Try {1}."};
const Message<Text> kSettingErrorLacksAmount{"setting-error-lacks-amount",
                                             "{} needs a setting and an amount, such as sliding_base=0.1."};
const Message<Text> kFormateCradleDoesNotRoll{"formate-cradle-does-not-roll",
                                              "The {} is Formate, so its cradle does not roll."};
const Message<Angle> kShortRollOutOfRange{"short-roll-out-of-range",
                                          "The roll can be from 0° to {} short, which is half of it."};
const Message<Text> kFlankNamedForSpreadBlade{
    "flank-named-for-spread-blade",
    "One set-up cuts both of the {}'s flanks, so name no flank in its errors."};

/// Returns how far these dials take the flanks from the sheet's design. The result is empty if they cut no
/// tooth.
CutForm departure_of(const Summary& summary, SetupSheet sheet, const Setup& dials) {
  sheet.target = {};
  try {
    const std::optional<CutDifference> cut = DesignCut(summary, sheet).difference(dials);
    return cut ? cut->form : CutForm();
  } catch (const InputError&) {
    return {};
  }
}

/// Returns the share of the sheet's correction, from 0 to 1, that a change to `after` would undo.
double share_undone(const Summary& summary, const SetupSheet& sheet, const CutForm& after) {
  const CutForm before = departure_of(summary, sheet, uncorrected(summary.context(sheet.member()), sheet));
  const CutForm now = departure_of(summary, sheet, sheet.printed);
  double back = 0;
  double whole = 0;
  for (std::size_t flank = 0; flank < std::min({before.size(), now.size(), after.size()}); ++flank) {
    for (int node = 0; node < kNodes; ++node) {
      const double made = now[flank][node] - before[flank][node];
      const double taken = now[flank][node] - after[flank][node];
      if (std::isnan(made + taken)) continue;
      back += made * taken;
      whole += made * made;
    }
  }
  return whole > 0 ? std::clamp(back / whole, 0.0, 1.0) : 0;
}

/// Warns of what the new settings rely on, and the measurement could not show.
Diagnostics cautions_for(const Summary& summary, const Inspection& inspection,
                         const std::vector<SetupCorrection>& setups) {
  const Comparison& comparison = inspection.comparison;
  const Key mounting_distance(fmt::format("{}.mounting_distance", name_of(comparison.member)));
  Diagnostics cautions;
  const auto moves = [](const SetupCorrection& setup) {
    return setup.after != setup.before || setup.turn || setup.feed;
  };
  const std::optional<PlaceUncertainty>& place = comparison.place_uncertainty;
  const bool is_set_aside = place && std::abs(in_mm(place->error_set_aside)) >= 0.02;
  if (is_set_aside) {
    cautions.push_back((place->on_diameter ? kBlankDiameterNotCorrected : kFaceConeHeightNotCorrected)(
        mm(std::abs(in_mm(place->error_set_aside))), place->error_set_aside > mm(0) ? "large" : "small",
        mounting_distance));
  }
  if (std::ranges::none_of(setups, moves)) return cautions;
  if (inspection.stage == Stage::lapped) cautions.push_back(kCorrectionUndoesLapping());
  if (inspection.stage == Stage::hard && !summary.targets[comparison.member].heat_treatment.is_given())
    cautions.push_back(kCorrectionFromHardPart());
  if (place && !is_set_aside)
    cautions.push_back(kCorrectionReliesOnFaceCone(effect_of_blank_error(*place), mounting_distance));
  if (comparison.alignment.place == Alignment::Place::flanks) cautions.push_back(kCorrectionFromOwnFlanks());
  for (const SetupCorrection& setup : setups) {
    const SetupSheet& sheet = summary.sheet(comparison.member, setup.sides.front());
    if (sheet.given.compensation.corrected_by == Observation::Kind::tester && setup.after != sheet.printed) {
      cautions.push_back(kCorrectionUndoesShareOfTester(
          sheet.info().table, 100 * share_undone(summary, sheet, departure_of(summary, sheet, setup.after))));
    }
    if (const Angle turn = swivel_turn(setup.before, setup.after); turn > kUsualSwivel + degrees(1))
      cautions.push_back(kCorrectionSwivelsFar(sheet.info().table, turn));
    if (!setup.restores_depth) continue;
    cautions.push_back(kCorrectionRestoresDepth(mm(std::abs(in_mm(setup.depth_change))),
                                                setup.depth_change > mm(0) ? "deep" : "shallow"));
  }
  return cautions;
}

/// Returns the labels of the checks that the next part is expected to fail.
std::vector<std::string> checks_left_unmet(const Comparison& comparison,
                                           const std::vector<SetupCorrection>& setups) {
  double mean_was = 0;
  double mean_will_be = 0;
  for (const SetupCorrection& setup : setups) {
    for (const Side side : setup.sides)
      mean_was = std::max(mean_was, std::abs(in_mm(deviations_of(comparison.flanks[side].grid).worst())));
    for (const DeviationGrid& grid : setup.expected)
      mean_will_be = std::max(mean_will_be, std::abs(in_mm(grid.worst())));
  }
  const SetupCorrection& first = setups.front();
  const auto stays_unmet = [&](const PartCheck& check) {
    if (check.kind == PartCheckKind::form) return mean_will_be > check.most;
    // A tooth keeps its difference from the mean flank.
    if (check.kind == PartCheckKind::tooth_form)
      return check.found.value_or(0) - mean_was + mean_will_be > check.most;
    if (check.kind == PartCheckKind::thickness && first.thickness_left)
      return !first.turn && (!first.feed || first.is_fed) &&
             !comparison.limits.thickness.holds(*first.thickness_left);
    // The checks of mean thickness and of pitch predict this one.
    if (check.kind == PartCheckKind::tooth_thickness) return false;
    if (const auto kind = check.info().defect; kind && comparison.surface) {
      return std::ranges::any_of(comparison.surface->defects, [&](const Defect& defect) {
        return defect.kind == kind && defect.is_from_cutting();
      });
    }
    // Broken teeth and coverage concern only this part or its scan, and say nothing of the next part.
    if (check.kind == PartCheckKind::broken_teeth) return false;
    if (check.kind == PartCheckKind::coverage)
      return std::ranges::count(setups, SetupCorrection::Verdict::too_little_data,
                                &SetupCorrection::verdict) > 0;
    return check.failed();
  };
  std::vector<std::string> unmet;
  for (const PartCheck& check : comparison.checks) {
    if (stays_unmet(check)) unmet.push_back(lower_case(check.info().title));
  }
  return unmet;
}

}  // namespace

bool JobCorrection::has_changes() const {
  return failures.empty() &&
         std::ranges::any_of(setups, [](const SetupCorrection& setup) { return setup.sheet.has_value(); });
}

JobCorrection correct_job(const Job& job, const Summary& summary, const MeasuredPart& part,
                          const DialChoice& dials) try {
  JobCorrection result{
      .setups = correct_settings(job.request, summary, part, dials), .job = job, .summary = summary};
  for (const SetupCorrection& setup : result.setups) {
    if (setup.sheet) result.summary.replace(*setup.sheet);
  }
  result.job = pinned(job, result.summary);
  result.summary = summarize(result.job, summary.machines, Cuts::finishing);
  result.warnings = result.summary.warnings_since(summary);
  result.failures = result.summary.verification.failures();
  return result;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

JobCorrection correct_job(const Job& job, const Summary& summary, const Inspection& inspection,
                          const PartHistory& history, const DialChoice& dials) {
  const Comparison& comparison = inspection.comparison;
  Diagnostic refusal = inspection.other_job ? inspection.other_job : inspection.dials_warning;
  if (comparison.alignment.misplaced) refusal = kCorrectionWithMisplacedDatum();
  if (comparison.alignment.is_slot_on_own_flanks()) refusal = kCorrectionFromOneSlot();
  JobCorrection result{.job = job, .summary = summary};
  try {
    if (!refusal) result = correct_job(job, summary, measured_part(inspection, history), dials);
  } catch (const Conflict& conflict) {
    refusal = conflict.diagnostic();
  }
  result.warnings.insert(result.warnings.begin(), comparison.warnings.begin(), comparison.warnings.end());
  if (refusal) {
    std::erase(result.warnings, refusal);
    result.failures = {kNoCorrectionGiven().then(refusal).in(summary.units)};
    return result;
  }
  result.unmet = checks_left_unmet(comparison, result.setups);
  result.cautions = in_units(cautions_for(summary, inspection, result.setups), summary.units);
  return result;
}

Diagnostic tester_correction_undone(const Request& request, const Summary& before, const Summary& after) {
  constexpr double kLeastChange = 2 * kMicron;
  // A correction of unknown origin may well be a measured one, which a later part may refine.
  constexpr double kLeastShareOfUnknown = 0.3;
  for (const SetupSheet* sheet : before.finishing(Member::pinion)) {
    const SetupSheet& now = after.sheet(Member::pinion, sheet->sides().front());
    const MachineState& state = request.machine_states.pinion;
    const Observation* was = observation_in_force(before, *sheet, state);
    const auto is_by_person = [](std::optional<Observation::Kind> kind) {
      return kind == Observation::Kind::tester || kind == Observation::Kind::by_hand;
    };
    if (was == nullptr || !counts_on(*was, after.machines.pinion, state) || !sheet->given.is_corrected())
      continue;
    const bool is_tester = was->kind == Observation::Kind::tester;
    if (!is_tester && was->kind != Observation::Kind::not_known) continue;
    const Observation* is = observation_in_force(after, now, state);
    if (is != nullptr && is_by_person(is->kind) && is->entered_at > was->entered_at) continue;

    const CutForm departed = departure_of(before, *sheet, sheet->printed);
    const CutForm departs = departure_of(after, now, now.printed);
    const bool is_same_size = departs.size() == departed.size() && !departs.empty();
    if (is_same_size && in_mm(form_rms((CutDifference{departs} -= {departed}).form)) < kLeastChange) continue;
    if (is_tester) return kWouldUndoTesterCorrection(sheet->info().table);
    if (share_undone(before, *sheet, departs) > kLeastShareOfUnknown)
      return kWouldUndoOldCorrection(sheet->info().table);
  }
  return {};
}

Setting setting_keyed(std::string_view typed) {
  const std::string key = replaced(replaced(lower_case(trimmed(typed)), "-", "_"), " ", "_");
  if (const auto setting = setting_named(key)) return *setting;
  std::vector<std::string> keys;
  for (const SettingInfo& info : all_settings()) keys.emplace_back(info.key);
  const std::string nearest = nearest_word(key, keys);
  const std::string quoted = in_quotes(trimmed(typed));
  throw InputError(nearest.empty() ? kNotASettingKey(quoted) : kMisspeltSettingKey(quoted, nearest));
}

std::vector<Setting> read_setting_list(std::string_view typed, Member member, const Design& design) {
  using enum Setting;
  std::vector<Setting> settings;
  for (const std::string& item : split(replaced(std::string(typed), ";", ","), ',')) {
    const std::string word = lower_case(trimmed(item));
    if (word == "cutter" && !is_cut_together(design, member)) {
      settings.insert(settings.end(), {point_diameter, blade_angle});
    } else if (word == "cutter") {
      settings.insert(settings.end(), {outside_blade_angle, inside_blade_angle});
    } else if (!word.empty()) {
      settings.push_back(word == "ratio" ? ratio_of_roll : setting_keyed(item));
    }
  }
  return settings;
}

SettingError read_setting_error(std::string_view typed, Units units) try {
  const std::size_t equals = typed.find('=');
  if (equals == std::string_view::npos) throw InputError(kSettingErrorLacksAmount(in_quotes(typed)));
  SettingError error;
  std::string_view key = typed.substr(0, equals);
  if (const std::size_t dot = key.find('.'); dot != std::string_view::npos) {
    error.side = kSides[read_choice(key.substr(0, dot), {"concave", "convex"})];
    key.remove_prefix(dot + 1);
  }
  error.setting = setting_keyed(key);
  const SettingInfo& info = info_of(error.setting);
  const std::string_view amount = typed.substr(equals + 1);
  error.amount = info.is_angle()                          ? in_radians(read_small_angle(amount))
                 : info.kind == SettingInfo::Kind::length ? in_mm(read_length(amount, units, info.direction))
                                                          : read_number(amount);
  return error;
} catch (const InputError&) {
  rethrow_in_units(units);
}

BySide<std::optional<std::pair<double, double>>> rolls_stopped_short(const Summary& summary, Member member,
                                                                     Angle short_by, bool at_toe) {
  BySide<std::optional<std::pair<double, double>>> rolls;
  for (const Side side : kSides) {
    const std::optional<Roll>& roll = summary.sheet(member, side).roll;
    if (!roll) throw InputError(kFormateCradleDoesNotRoll(name_of(member)));
    const auto [toe, heel] = roll->range;
    const double half = std::abs(heel - toe) / 2;
    if (short_by < degrees(0) || in_radians(short_by) > half)
      throw InputError(kShortRollOutOfRange(radians(half)));
    const double end = at_toe ? toe : heel;
    const double way = end > (at_toe ? heel : toe) ? 1 : -1;
    const double stop = end - way * in_radians(short_by);
    rolls[side] = way > 0 ? std::pair(-HUGE_VAL, stop) : std::pair(stop, HUGE_VAL);
  }
  return rolls;
}

SimulatedScan simulate_job(const Job& job, const Summary& summary, Member member,
                           const std::vector<SettingError>& errors, SimulationOptions options) try {
  BySide<Setup> setups;
  for (const Side side : kSides) {
    const SetupSheet& sheet = summary.sheet(member, side);
    setups[side] = sheet.printed;
    for (const SettingError& error : errors) {
      require_on_sheet(sheet, error.setting);
      if (error.side && sheet.cuts_both()) throw InputError(kFlankNamedForSpreadBlade(name_of(member)));
      if (error.side.value_or(side) != side) continue;
      const double value = setups[side].value(error.setting) + error.amount;
      const bool goes_round = info_of(error.setting).kind == SettingInfo::Kind::turn;
      setups[side].set(error.setting, goes_round ? wrap_positive(value) : value);
    }
    check_held(summary.context(member).with_tilt_positive(setups[side]), summary.set.blank.design, sheet.cut);
  }
  options.body = job.body(member);
  return simulate_scan(member_cut_with(summary, member, setups), options);
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle
