#include "settings/calculating/move.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "machines/change_gears.h"
#include "settings/compensation/evidence.h"
#include "settings/finding/finished_slot.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/finding/setup_search.h"

namespace cradle {
namespace {

const Message<Text> kMachineCannotCutFlank{"machine-cannot-cut-flank", "the {} cannot cut this flank.",
                                           "Try another machine."};

/// A pinion flank's ease-off before the move. Its grid is the gear's, which reaches past the pinion's own. A
/// profile is crowned by only a few micrometres, so a small residual out there can carry the contact to the
/// tip.
class KeptEaseOff {
 public:
  KeptEaseOff(const GearSet& set, Side side)
      : side_(side),
        conjugate_(set.gear.flanks[opposite(side)].without_toprem(), set.gear.face, Assembly(set.blank)) {
    std::vector<bool> stands;
    for (const auto& turn :
         conjugate_.closing_turns(set.pinion.flanks[side].without_toprem().measured_as({}))) {
      stands.push_back(turn.has_value());
      if (turn) turns_.push_back(*turn);
    }
    conjugate_.keep_only(stands);
    for (const ConjugateFlank::Node& node : conjugate_.nodes()) levers_.push_back(node.lever);
  }

  bool append_residuals(const MachineContext& context, const Setup& setup,
                        std::vector<double>& residuals) const {
    const auto turns = conjugate_.closing_turns(context.flank(setup, side_).value());
    for (std::size_t i = 0; i < turns.size(); ++i) {
      if (!turns[i]) return false;
      residuals.push_back(2 * (*turns[i] - turns_[i]) * levers_[i] / kMicron);
    }
    remove_turn(std::span(residuals).last(turns.size()), levers_);
    return true;
  }

 private:
  Side side_;
  ConjugateFlank conjugate_;
  std::vector<double> turns_;
  std::vector<double> levers_;
};

class SetupMove {
 public:
  SetupMove(const Summary& summary, const SetupSheet& sheet, const Machine& machine)
      : sheet_(sheet),
        work_(summary.set[sheet.member()]),
        context_(machine, summary.set.blank, sheet.member(), summary.units),
        slot_(context_, work_, sheet.sides(), {}),
        was_(work_.flanks[sheet.sides().front()].cut().settings),
        cutter_(sheet.design.cutter()) {
    for (const Side side : sheet.sides()) {
      append_root_residuals(work_.flanks[side].without_toprem(), work_.face, 1, root_);
      if (sheet.member() == Member::pinion) ease_offs_.emplace_back(summary.set, side);
    }
  }

  /// The plainest set-up that cuts the flanks well, or else the best.
  [[nodiscard]] Setup best() const {
    SetupSearch search({.better = {.share = 0.8}, .good = 0.6});
    std::vector<Setup> all_motions = motions_to_try(context_.machine, {});
    all_motions.resize(sheet_.design.is_generated() ? all_motions.size() : 1);
    // The first start keeps the cutter, and the second frees it.
    search.run(all_motions, 2,
               [&](const Setup& motions, std::size_t start) { search.offer(attempt(motions, start == 0)); });
    if (search.best()) return search.best()->setup;
    const std::string& table = sheet_.info().table;
    throw InputError(kMachineCannotCutFlank(context_.machine.name).under(Key(table)), table);
  }

  [[nodiscard]] MovedCut outcome_of(const Setup& setup) const {
    MovedCut moved{.cut = sheet_.cut, .rms = mm(HUGE_VAL)};
    const Setup main = without_toprem(setup);
    std::vector<double> root = root_changes(main);
    auto excess = slot_.excess(main, true);
    if (!excess || root.empty()) return moved;
    remove_turn(excess->stock, excess->levers);
    const auto greatest = [](const std::vector<double>& values) {
      return mm(std::max(-std::ranges::min(values), std::ranges::max(values)));
    };
    moved.rms = mm(root_mean_square(excess->stock));
    moved.worst = greatest(excess->stock);
    moved.root = greatest(root);
    if (sheet_.cuts_both()) moved.thickness = context_.cut_together(setup).thickness() - work_.thickness();
    moved.same_cutter = Setup(setup).set(cutter_) == setup;
    return moved;
  }

 private:
  [[nodiscard]] double normalised_error(const Setup& setup) const {
    const MovedCut moved = outcome_of(setup);
    return std::max(in_mm(moved.rms) / kEaseOffTolerance, in_mm(moved.root) / 0.2);
  }

  /// How far this set-up moves each flank's root. Empty where the blade does not reach.
  [[nodiscard]] std::vector<double> root_changes(const Setup& setup) const {
    std::vector<double> root;
    for (const Side side : sheet_.sides()) {
      const auto flank = context_.flank(setup, side);
      if (!flank || !append_root_residuals(*flank, context_.face, 1, root)) return {};
    }
    if (root.size() != root_.size()) return {};
    std::ranges::transform(root, root_, root.begin(), std::minus());
    return root;
  }

  bool append_residuals(const Setup& setup, std::vector<double>& residuals) const {
    const auto excess = slot_.excess(setup, true);
    const std::vector<double> root = root_changes(setup);
    if (!excess || root.empty()) return false;
    for (const double stock : excess->stock) residuals.push_back(stock / kMicron);
    remove_turn(residuals, excess->levers);
    for (const KeptEaseOff& ease_off : ease_offs_) {
      if (!ease_off.append_residuals(context_, setup, residuals)) return false;
    }
    for (const double change : root) residuals.push_back(60 * change);
    return true;
  }

  [[nodiscard]] std::optional<SetupAttempt> attempt(const Setup& motions, bool same_cutter) const {
    using enum Setting;
    const Mechanism& mechanism = context_.machine.mechanism;
    const Setup whole = context_.dials.setup_of(was_);
    const bool loses_tilt = mechanism.tilt == Mechanism::Tilt::none && in_radians(was_.tilt) != 0;
    const bool is_whole = !loses_tilt && std::ranges::all_of(whole.settings(), [&](Setting setting) {
      return mechanism.makes(setting);
    });
    const double roll =
        is_whole && !motions.has_motions() ? 0 : work_.flanks[sheet_.sides().front()].middle().roll;

    Setup setup =
        Setup(motions).set(without_toprem(cutter_)).set(context_.dials.setup_of(rolled_on(was_, roll)));
    for (const Setting setting : setup.settings()) {
      if (!mechanism.makes(setting)) setup.erase(setting);
    }
    const bool upright = mechanism.tilt == Mechanism::Tilt::none || (is_whole && in_radians(was_.tilt) == 0);
    const Setup held = same_cutter ? cutter_ : Setup();
    const FreeSettings free = [&](const Setup& any) { return settings_to_move(any, held, upright); };
    SetupFit fit{context_,
                 [this](const Setup& trial, std::vector<double>& residuals) {
                   return append_residuals(trial, residuals);
                 },
                 setup};
    std::optional<Setup> found = setup;
    if (loses_tilt)
      found = fit.stand_upright(setup, [&](const Setup& any) { return settings_to_move(any, held, false); });
    if (found) found = fit.fit(*found, free(*found));
    if (!found) return std::nullopt;
    if (!is_whole) found = fit.centre_motions(*found, {}, sheet_.sides(), free);

    // The roll starts where it did, to the nearest mark.
    setup = context_.printed_form(*found, sheet_.cut);
    const std::vector<Setting> moving = free(setup);
    for (const Setting setting : setup.settings()) {
      if (!info_of(setting).is_cutter() && std::ranges::count(moving, setting) == 0)
        setup.set(setting, context_.nearest_settable(setting, setup.value(setting)));
    }
    // A control keeps the ratio to five decimals, and other change gears may be nearer to that than those
    // with which the job was corrected here.
    for (const Observation& earlier : sheet_.given.observations) {
      const double ratio = earlier.counts_from.value_or(ratio_of_roll, 0);
      if (is_on(earlier, context_.machine) && std::abs(ratio - setup.value(ratio_of_roll)) < 1e-5)
        setup.set(ratio_of_roll, ratio);
    }
    // A job that comes back from another machine must get its old dials, and not others that cut alike.
    found = rounded_setup(fit, setup, moving, {.stay = kFirmStay});
    if (!found) return std::nullopt;
    setup = Setup(cutter_).set(context_.with_tilt_positive(*found));
    if (Setup(setup).set(cutter_) != setup) setup.erase(cutter_number);
    return SetupAttempt{Nearness::of(normalised_error(setup)), setup, fit};
  }

  const SetupSheet& sheet_;
  const CutMember& work_;
  MachineContext context_;
  FinishedSlot slot_;
  BasicSettings was_;
  Setup cutter_;
  std::vector<double> root_;
  std::vector<KeptEaseOff> ease_offs_;
};

/// Whether the sheet's readings can be set on the other machine, and cut there just what they cut before.
bool reads_alike(const Summary& summary, const SetupSheet& sheet, const Machine& machine) {
  const MachineContext was = summary.context(sheet.member());
  const MachineContext is(machine, summary.set.blank, sheet.member(), summary.units);
  const Setup printed = was.printed_form(sheet.design, sheet.cut);
  if (is_other_mechanism(was.machine, machine) || was.machine.steps != machine.steps ||
      is.dials.in_basic_form(printed).changes_from(was.dials.in_basic_form(printed)) != Setup())
    return false;
  const auto is_within_limits = [&](Setting setting) {
    const auto limit = machine.limits.find(std::string(info_of(setting).key));
    return limit == machine.limits.end() || !limit->second.confirmed ||
           (printed.value(setting) >= limit->second.least && printed.value(setting) <= limit->second.most);
  };
  if (!std::ranges::all_of(printed.settings(), is_within_limits)) return false;
  if (!printed.is_generated() || machine.mechanism.cnc) return true;
  const int teeth = is.work().teeth;
  const ChangeGears gears = ratio_gears(was.machine, printed, teeth);
  const std::optional<ChangeGears> nearest = nearest_gears(machine, ratio_of(gears));
  return nearest && std::abs(ratio_of(*nearest) - ratio_of(gears)) < 1e-12;
}

/// Expresses a measured part against the moved flanks. The part is unchanged, but the flanks that it counts
/// from have moved a little.
MeasuredFlanks recounted(const Request& moved, const Summary& summary, const Machine& machine,
                         Member member) {
  const CutMember& was = summary.set[member];
  if (!counts_from(moved.measured[member], was)) return moved.measured[member];
  const MachineContext context(machine, summary.set.blank, member, summary.units);
  const auto cut = [&](Side side) {
    return context.dials.cut(Setup()
                                 .set(Setting::cutter_diameter, moved.design.cutter_diameter)
                                 .set(moved.finishing(member, side).held),
                             side);
  };
  MeasuredFlanks measured = measured_from(
      cut_member(summary.set.blank, member, {cut(Side::concave), cut(Side::convex)}, was.thickness()), was);
  measured.source = moved.measured[member].source;
  measured.placed_by = moved.measured[member].placed_by;
  return measured;
}

}  // namespace

Request moved_to(const Request& request, const Summary& summary, const Machines& machines) {
  Request moved = pinned(request, summary);
  for (const Member member : kMembers) {
    if (machines[member] == summary.machines[member]) continue;
    const bool is_another =
        machines[member].id != summary.machines[member].id ||
        (machines[member].id.empty() && machines[member].name != summary.machines[member].name);
    bool is_alike = true;
    for (const SetupSheet* sheet : summary.finishing(member)) {
      const SetupMove move(summary, *sheet, machines[member]);
      const bool stays = reads_alike(summary, *sheet, machines[member]);
      is_alike = is_alike && stays;
      if (stays && !is_another) continue;
      const Setup setup = stays ? sheet->design : move.best();
      MovedCut outcome = move.outcome_of(setup);
      outcome.from = summary.machines[member].name;
      outcome.leaves_some_behind = is_another && (sheet->given.is_corrected() || !sheet->given.lines.empty());
      SetupRequest& given = moved.finishing(member, sheet->sides().front());
      given.held = as_held(setup, moved.design, member);
      if (!outcome.same_cutter) given.cutter = {};
      if (is_another) {
        given.lines.clear();
        given.compensation = {};
      }
      moved.moved.push_back(std::move(outcome));
    }
    RoughingRequest& roughing = moved.roughing[member];
    if (is_another) roughing.lines.clear();
    const std::optional<Roughing>& rough = summary.roughing[member];
    if (is_alike &&
        (rough ? reads_alike(summary, rough->sheet, machines[member]) : !has_machine_settings(roughing.held)))
      continue;
    if (moved.measured[member].is_given())
      moved.measured[member] = recounted(moved, summary, machines[member], member);
    moved.targets[member].master.counts_from.clear();
    // A roughing cutter that was typed or taken from the crib goes along, and its settings are found again.
    roughing.held = roughing.cutter.name.empty() ? roughing.typed.cutter() : roughing.held.cutter();
  }
  return moved;
}

}  // namespace cradle
