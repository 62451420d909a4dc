#include "settings/compensation/compensated_dials.h"

#include <algorithm>

#include "core/error.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

const Message<Key> kCompensatedDialsMissTooth{
    "compensated-dials-miss-tooth", "The dials of {} cannot be calculated: the blade would miss the tooth."};

/// Where more than this RMS is left, a change of the cutter is looked into.
constexpr double kMostLeftToDials = 3 * kMicron;
/// A feed may leave this RMS on a flank, or spoil it by this much, even where the thickness could do without
/// it.
constexpr double kLeftByFeed = 2.3 * kMicron;
constexpr double kSpoiltByFeed = 0.2 * kMicron;
/// A feed that would leave more than this RMS is only advised, since the fault is then the cutter's. Where
/// the thickness is all that is wrong, it may leave more.
constexpr double kMostLeftByFeed = 2.7 * kMicron;
constexpr double kMostLeftByFeedAlone = 8 * kMicron;
/// Two measurements of one machine give dials that differ by about this much on the flank and in the
/// thickness.
constexpr double kSameResult = 1 * kMicron;
constexpr double kSameThickness = 10 * kMicron;
/// The RMS under which a calculated error is left alone.
constexpr Length kLeastCalculatedError = mm(0.3 * kMicron);

CutDifference difference_of(const DesignCut& design, const Setup& setup) {
  const std::optional<CutDifference> cut = design.difference(setup);
  if (cut) return *cut;
  const std::string& table = design.sheet.info().table;
  throw InputError(kCompensatedDialsMissTooth(table), table);
}

SetupSheet standing_at(const MachineContext& context, SetupSheet sheet, const Setup& dials) {
  sheet.printed = dials;
  sheet.forms = context.dials.every_form(dials);
  return sheet;
}

/// Feeds a set-up that cuts both flanks to its thickness, unless that slide is locked. A feed also bends the
/// flanks a little. Where that shows, the flanks and the thickness are fitted together, or else the feed is
/// shortened, as far as the thickness's limits allow.
void add_feed(const DesignCut& design, CompensatedDials& fitted, const std::vector<FaultyMachine>& machines,
              const DialChoice& choice) {
  CorrectiveMove& move = fitted.move;
  if (!fitted.measured.thickness) return;
  const Length left = fitted.thickness_left.emplace(*fitted.measured.thickness + move.thickness_change);
  if (!design.sheet.cuts_both() || std::abs(in_mm(left)) <= fitted.least_real_thickness()) return;
  const auto feed_by = [&](Length error) {
    return feed_to_thickness(design, move.setup, move.expected, error,
                             fitted.measured.root.value_or(mm(0)) + move.depth_change);
  };
  fitted.feed = feed_by(left);
  if (!fitted.feed || !fitted.feed->within_clearance ||
      std::ranges::count(choice.locked, fitted.feed->slide) > 0)
    return;

  // The customary limits, less a margin for the measurement.
  const Length backlash = 0.7 * design.context.blank.backlash;
  const Length beyond_limits = left - std::clamp<Length>(left, -backlash / 2.0, backlash / 4.0);
  const bool spoils = in_mm(fitted.feed->form_left) >
                      std::max(kLeftByFeed, in_mm(worst_flank_rms(move.expected)) + kSpoiltByFeed);
  if (beyond_limits == mm(0) && (spoils || move.restores_depth)) return;
  if (spoils) {
    const double unfed = in_mm(worst_flank_rms(move.expected));
    const double harmless =
        std::sqrt(std::max(0.0, (square(kLeftByFeed) - square(unfed)) /
                                    (square(in_mm(fitted.feed->form_left)) - square(unfed))));
    std::optional<GearFeed> shorter = feed_by(std::max(harmless, in_mm(beyond_limits) / in_mm(left)) * left);
    const double most =
        fitted.is_within_noise ? kMostLeftByFeedAlone : std::max(kMostLeftByFeed, unfed + kSpoiltByFeed);
    const double by_feed = shorter ? in_mm(shorter->form_left) : HUGE_VAL;
    const std::optional<CorrectiveMove> both =
        move_to_thickness(design, fitted.measured, machines, choice, mm(kLeftByFeed));
    if (both && in_mm(worst_flank_rms(both->expected)) <= std::min(most, std::max(by_feed, kLeftByFeed))) {
      move = *both;
      fitted.feed.reset();
      fitted.thickness_left = *fitted.measured.thickness + move.thickness_change;
      return;
    }
    if (!shorter || by_feed > most) return;
    shorter->point_width_change = fitted.feed->point_width_change;
    fitted.feed = shorter;
  }
  // Flanks that the dials cannot mend must not come out worse than they were found.
  const double found = in_mm(worst_flank_rms(fitted.measured.form));
  if (found > kMostLeftToDials && in_mm(fitted.feed->form_left) > found - kSpoiltByFeed) return;
  const Setup fed = Setup(move.setup).add(Setup().set(fitted.feed->slide, fitted.feed->change));
  CutDifference change = difference_of(design, fed);
  change -= difference_of(design, move.setup);
  fitted.is_fed = true;
  fitted.thickness_left = left + mm(change.thickness);
  move.setup = fed;
  move.depth_change += mm(change.depth());
  move.thickness_change += mm(change.thickness);
  move.expected = (change += {move.expected}).form;
}

/// Fits new dials, starting from the printed dials of the design's sheet, which left `measured` on one of
/// these machines.
CompensatedDials compensated_from(const DesignCut& design, const MeasuredCut& measured,
                                  const std::vector<FaultyMachine>& machines, const DialChoice& choice) {
  const Setup& start = design.sheet.printed;
  CompensatedDials fitted{.measured = measured,
                          .move = {start, measured.form},
                          .is_within_noise = worst_flank_rms(measured.form) <= measured.noise};
  if (!fitted.is_within_noise) fitted.move = corrective_move(design, measured, machines, choice);
  add_feed(design, fitted, machines, choice);

  const auto as_printed_cuts = [&](const Setup& setup) {
    return difference_of(design, as_printed(design.context, {.printed = setup}));
  };
  CutDifference adds{measured.form};
  adds -= as_printed_cuts(start);
  CutDifference cut = as_printed_cuts(fitted.move.setup);
  cut += {adds.form};
  fitted.record = {.adds = adds.form,
                   .left = form_rms(cut.form),
                   .depth = mm(cut.depth()),
                   .thickness = mm(cut.thickness)};
  return fitted;
}

std::optional<Length> left_with_cutter_freed(const DesignCut& design, const CompensatedDials& fitted,
                                             const std::vector<FaultyMachine>& machines, DialChoice dials) {
  using enum Setting;
  const Length left = worst_flank_rms(fitted.move.expected);
  const std::vector<Setting> before = movable_settings(design.sheet.printed, dials);
  dials.freed.insert(dials.freed.end(),
                     {point_diameter, blade_angle, outside_blade_angle, inside_blade_angle});
  if (in_mm(left) <= kMostLeftToDials || movable_settings(design.sheet.printed, dials) == before)
    return std::nullopt;
  const Length freed = worst_flank_rms(corrective_move(design, fitted.measured, machines, dials).expected);
  return freed < 0.6 * left ? std::optional(freed) : std::nullopt;
}

/// The observed part against today's target. `from` is what the observation's design cuts, against that
/// target.
MeasuredCut against_target(const Observation& observation, const SetupSheet& sheet, CutDifference from,
                           const FlankOffset& heat) {
  const double hardened = observation.is_hard ? 1 : 0;
  from += {observation.form};
  for (std::size_t flank = 0; flank < sheet.sides().size(); ++flank)
    from.form[flank].add_times(-hardened, heat.grid(sheet.sides()[flank]));
  MeasuredCut measured{.form = from.form, .noise = observation.noise};
  if (observation.thickness) {
    measured.thickness = *observation.thickness - hardened * heat.thickness +
                         (sheet.cuts_both() ? mm(from.thickness) : Length(-sheet.target.thickness));
  }
  if (observation.root) measured.root = *observation.root + mm(from.depth());
  return measured;
}

bool has_its_gears(const MachineContext& context, const Setup& dials, const Setup& design) {
  const double ratio = dials.value_or(Setting::ratio_of_roll, 0);
  return std::abs(ratio - design.value_or(Setting::ratio_of_roll, 0)) < 1e-9 ||
         std::abs(context.nearest_settable(Setting::ratio_of_roll, ratio) - ratio) < 1e-9;
}

}  // namespace

CompensatedDials compensate_for_observation(const Summary& summary, const SetupSheet& sheet,
                                            const Observation& observation, const FlankOffset& heat,
                                            bool with_advice) {
  const MachineContext context = summary.context(sheet.member());
  const Setup plain = context.printed_form(sheet.design, sheet.cut);
  const SetupSheet as_read = standing_at(context, sheet, observation.dials);
  const DesignCut read(summary, as_read);
  const CutDifference from = difference_of(read, observation.counts_from);
  const MeasuredCut measured = against_target(observation, sheet, from, heat);

  const bool is_settable = has_its_gears(context, observation.dials, plain) &&
                           Setup(observation.dials).erase(Setting::cutter_number).settings() ==
                               Setup(plain).erase(Setting::cutter_number).settings();
  const bool is_good = is_settable && worst_flank_rms(measured.form) <= measured.noise;
  const bool design_has_moved =
      in_mm(worst_flank_rms((CutDifference(from) -= difference_of(read, sheet.design)).form)) > kSameResult;
  // Only a measured part can be put down to faults of the machine.
  std::vector<FaultyMachine> machines;
  if (observation.kind == Observation::Kind::part && (!is_good || with_advice))
    machines = machines_explaining(read, measured);
  if (machines.empty()) machines.push_back(FaultyMachine::with(read, {}, measured.form).value());

  // What other dials would leave, on the likeliest machine.
  const auto measured_at = [&](const Setup& dials) -> std::optional<MeasuredCut> {
    const std::optional<CutDifference> cut = machines.front().recut(dials);
    if (!cut) return std::nullopt;
    MeasuredCut there{.form = cut->form, .noise = measured.noise};
    if (measured.thickness) there.thickness = *measured.thickness + mm(cut->thickness);
    if (measured.root) there.root = *measured.root + mm(cut->depth());
    return there;
  };
  const auto finished = [&](const DesignCut& design, const MeasuredCut& left,
                            const std::vector<FaultyMachine>& on) {
    CompensatedDials fitted = compensated_from(design, left, on, observation.choice);
    if (!with_advice) return fitted;
    if (!fitted.is_within_noise)
      fitted.left_with_cutter = left_with_cutter_freed(design, fitted, on, observation.choice);
    const std::optional<MeasuredCut> printed = measured_at(sheet.printed);
    const std::optional<MeasuredCut> best = measured_at(fitted.move.setup);
    const auto off_thickness = [](const MeasuredCut& cut) {
      return std::abs(in_mm(cut.thickness.value_or(mm(0))));
    };
    fitted.printed_will_do =
        sheet.printed.changes_from(fitted.move.setup) == Setup() ||
        (sheet.printed.changes_from(observation.dials) != Setup() && printed && best &&
         in_mm(worst_flank_rms(printed->form)) <= in_mm(worst_flank_rms(best->form)) + kSameResult / 2 &&
         off_thickness(*printed) <= off_thickness(*best) + kSameThickness);
    return fitted;
  };
  if (is_good || (is_settable && !design_has_moved)) return finished(read, measured, machines);

  // A correction may have changed the blades, and those are the ones on the machine.
  const SetupSheet anew =
      standing_at(context, sheet, Setup(plain).set(observation.dials.cutter().erase(Setting::edge_radius)));
  const DesignCut design(summary, anew);
  difference_of(design, anew.printed);
  MeasuredCut left = measured_at(anew.printed).value_or(measured);
  left.noise = std::min(left.noise, mm(kSameResult));
  std::vector<FaultyMachine> there;
  for (const FaultyMachine& machine : machines) {
    if (const auto same = FaultyMachine::with(design, machine.fault(), left.form)) there.push_back(*same);
  }
  return finished(design, left, there);
}

CompensatedDials compensate_for_fault(const Summary& summary, const SetupSheet& sheet, const Setup& fault) {
  const MachineContext context = summary.context(sheet.member());
  const SetupSheet start = standing_at(context, sheet, uncorrected(context, sheet));
  const DesignCut design(summary, start);
  const CutDifference cut = difference_of(design, Setup(start.printed).add(fault));
  MeasuredCut measured{.form = cut.form, .noise = kLeastCalculatedError};
  if (sheet.cuts_both()) measured.thickness = mm(cut.thickness);
  CompensatedDials fitted =
      compensated_from(design, measured, {FaultyMachine::with(design, fault, cut.form).value()}, {});
  if (fault == Setup()) fitted.record.adds.assign(fitted.record.adds.size(), DeviationGrid());
  return fitted;
}

Setup fault_on(const MachineContext& context, const SetupSheet& sheet, const Setup& dials,
               const StandingError& error) {
  const Setup& fault = error.of(dials);
  if (fault == Setup() || !error.described_as) return fault;
  const Machine& then = *error.described_as;
  if (is_other_mechanism(then, context.machine)) return {};
  Setup today = fault;
  // A dial's zero that has been entered since is no longer an error.
  const Hand hand = context.work().hand;
  const Setup entered = zeros_entered(then, context.machine, hand);
  for (const Setting dial : entered.settings()) {
    if (dials.has(dial)) today.set(dial, today.value_or(dial, 0) + entered.value(dial));
  }
  if (then.link_span == context.machine.link_span && then.wedge_angle == context.machine.wedge_angle)
    return today;
  const Setup cuts = Dials(then, hand).in_basic_form(Setup(dials).add(fault));
  return context.printed_form(cuts, sheet.cut).changes_from(dials);
}

}  // namespace cradle
