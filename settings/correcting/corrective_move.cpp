#include "settings/correcting/corrective_move.h"

#include <algorithm>
#include <map>

#include "settings/finding/pinion_setup.h"

namespace cradle {
namespace {

/// A longer move, or any move, must lessen what is left by a tenth and by this much RMS besides.
constexpr double kLeastGain = 0.2 * kMicron;
/// Under these RMS values a gear's depth is left alone, and so is an upright or barely tilted cutter.
constexpr double kLeftAtSameDepth = 1.3 * kMicron;
constexpr double kLeftAtSameSwivel = 2 * kMicron;
/// A correction that leaves this RMS has done its work.
constexpr double kLeftWhenMended = 3 * kMicron;
/// How far the depth may end from the wanted one, and how far it may be on any of the machines from what is
/// predicted.
constexpr double kMostDepthError = 0.05;
constexpr double kDepthUncertainty = 0.1;

/// A change of depth under this comes only from rounding.
constexpr double kLeastDepthChange = 0.02;
/// Machines whose recuts differ by less than this RMS are as good as one.
constexpr double kLeastDisagreement = 0.5 * kMicron;

/// A tilted cutter swivels further than this only in a short move that mends the flank.
constexpr Angle kLongSwivel = degrees(30);
constexpr double kLongestMoveWithLongSwivel = 2;

/// One way to look for a move.
struct Attempt {
  double regularisation_weight = 0;
  /// Whether the depth may change so as to make the thickness right.
  bool to_thickness = false;
  /// Only with `any` may a gear's upright cutter tilt. `none` is safe from a tilt dial that is out, whose
  /// error would swing round with the swivel.
  enum class Swivel { usual, none, any } swivel = Swivel::usual;
  /// Fits the nodes as an inspection gives them, with the centre at zero. Other attempts let the flank turn,
  /// so as not to follow the noise of that one node.
  bool as_judged = false;
  /// How far the depth may be, on any of the machines, from what is stated.
  double depth_uncertainty = kDepthUncertainty;
};

using Swivel = Attempt::Swivel;

/// The attempts in the order of preference. Tilting an upright cutter is a short move, and so comes before
/// longer ones.
std::vector<Attempt> attempts_in_order(bool upright) {
  std::vector<Attempt> attempts;
  for (const double regularisation_weight : {6.0, 2.0, 0.7, 0.25}) {
    for (const Swivel swivel : {Swivel::usual, Swivel::none, Swivel::any}) {
      for (const bool to_thickness : {false, true})
        attempts.push_back(
            {.regularisation_weight = regularisation_weight, .to_thickness = to_thickness, .swivel = swivel});
    }
  }
  if (!upright)
    std::ranges::stable_sort(attempts, {},
                             [](const Attempt& attempt) { return attempt.swivel == Swivel::any; });
  for (const Swivel swivel : {Swivel::usual, Swivel::none, Swivel::any}) {
    for (const bool to_thickness : {false, true})
      attempts.push_back(
          {.regularisation_weight = 1.5, .to_thickness = to_thickness, .swivel = swivel, .as_judged = true});
  }
  return attempts;
}

class MoveSearch {
 public:
  MoveSearch(const DesignCut& design, const MeasuredCut& measured, const std::vector<FaultyMachine>& machines,
             const DialChoice& dials)
      : design_(design), measured_(measured), machines_(machines), printed_(design.sheet.printed) {
    choose_rivals(dials);
  }

  /// The best move with these settings freed, or with any subset of them. `dials.freed` must be sorted.
  const CorrectiveMove& best_with(const DialChoice& dials) {
    if (const auto known = found_.find(dials.freed); known != found_.end()) return known->second;
    CorrectiveMove best{printed_, measured_.form};
    for (const Setting kept : dials.freed) {
      DialChoice fewer = dials;
      std::erase(fewer.freed, kept);
      const CorrectiveMove& other = best_with(fewer);
      if (left_by(other) < left_by(best)) best = other;
    }
    const std::vector<Setting> free = movable_settings(printed_, dials);
    // A completed pinion has no stock to divide, and feeding it afterwards would spoil its form again.
    if (design_.context.member == Member::pinion && cuts_both()) {
      for (const double regularisation_weight : {6.0, 2.0, 0.7})
        improve(best, free, {.regularisation_weight = regularisation_weight, .to_thickness = true});
      if (best.restores_depth && left_by(best) <= kLeftAtSameSwivel) return found_[dials.freed] = best;
    }
    for (const Attempt& attempt : attempts_in_order(is_upright())) {
      const double enough = attempt.as_judged                                        ? 0.85 * kLeftWhenMended
                            : attempt.swivel == Swivel::any                          ? kLeftAtSameSwivel
                            : attempt.to_thickness || attempt.swivel == Swivel::none ? kLeftAtSameDepth
                                                                                     : 0;
      if (left_by(best) > std::max(enough, 0.7 * in_mm(measured_.noise))) improve(best, free, attempt);
    }
    return found_[dials.freed] = best;
  }

  /// The shortest move that also makes the thickness right and leaves no more than `enough`, else the best.
  [[nodiscard]] std::optional<CorrectiveMove> to_thickness(const DialChoice& dials, Length enough) const {
    // This placeholder leaves a millimetre everywhere, so any sound move is better.
    CorrectiveMove best{printed_, CutForm(measured_.form.size(), DeviationGrid::filled(1))};
    for (const Swivel swivel : {Swivel::usual, Swivel::any}) {
      for (const double regularisation_weight : {6.0, 0.7}) {
        improve(best, movable_settings(printed_, dials),
                {.regularisation_weight = regularisation_weight,
                 .to_thickness = true,
                 .swivel = swivel,
                 .depth_uncertainty = kMostDepthError});
        if (left_by(best) <= in_mm(enough)) return best;
      }
    }
    return best.restores_depth ? std::optional(best) : std::nullopt;
  }

 private:
  static double left_by(const CorrectiveMove& move) { return in_mm(worst_flank_rms(move.expected)); }
  [[nodiscard]] double clearance() const { return in_mm(design_.context.blank.clearance); }
  [[nodiscard]] bool cuts_both() const { return design_.sheet.cuts_both(); }

  [[nodiscard]] bool is_upright() const {
    return in_radians(design_.context.dials.basic(printed_).tilt) == 0;
  }
  [[nodiscard]] double thickness() const { return in_mm(measured_.thickness.value_or(mm(0))); }

  [[nodiscard]] double wanted_depth(const Attempt& attempt) const {
    if (!attempt.to_thickness) return 0;
    return -thickness() / (tan(blade_of(printed_, Side::concave).blade_angle) +
                           tan(blade_of(printed_, Side::convex).blade_angle));
  }

  /// Whether a flank is left worse than it was found. Sharing one blade's error between the gear's two flanks
  /// would lessen the sum of squares, and spoil a good flank.
  [[nodiscard]] bool spoils(const CorrectiveMove& move, std::size_t flank) const {
    return cuts_both() && move.expected[flank].rms() >
                              std::max({measured_.form[flank].rms(), 0.12 * worst_flank_rms(measured_.form),
                                        mm(kLeftWhenMended)});
  }

  void improve(CorrectiveMove& best, std::vector<Setting> free, const Attempt& attempt) const {
    if (attempt.to_thickness && !(cuts_both() && std::abs(wanted_depth(attempt)) > kLeastDepthChange)) return;
    if (attempt.swivel != Swivel::usual && std::ranges::count(free, printed_.swivel()) == 0 &&
        !(is_upright() && std::ranges::count(free, printed_.tilt()) > 0))
      return;
    if (attempt.swivel == Swivel::usual && cuts_both() && is_upright()) std::erase(free, printed_.tilt());
    if (attempt.swivel == Swivel::none || (attempt.swivel == Swivel::usual && is_upright()))
      std::erase(free, printed_.swivel());
    std::optional<CorrectiveMove> move = fitted(free, attempt, {1, 1});
    if (move && spoils(*move, 0) != spoils(*move, 1))
      move = fitted(free, attempt, spoils(*move, 0) ? std::array{1.0, 0.15} : std::array{0.15, 1.0});
    const bool refines = attempt.as_judged && best.setup != printed_;
    const double needed = refines ? 0.96 * left_by(best) : 0.9 * left_by(best) - kLeastGain;

    if (!move || !is_sound(*move, attempt) || left_by(*move) >= needed) return;
    best = *move;
    best.restores_depth = wanted_depth(attempt) != 0;
  }

  /// Whether the move would leave more than was found, were the fault one that no setting changes.
  [[nodiscard]] bool harms_a_true_machine(const Setup& setup) const {
    const std::optional<CutDifference> cut = true_machine_ ? true_machine_->recut(setup) : std::nullopt;
    return !cut || form_rms(cut->form) > form_rms(measured_.form);
  }

  [[nodiscard]] bool is_sound(const CorrectiveMove& move, const Attempt& attempt) const {
    const MachineContext& context = design_.context;
    const double length = move_length(context, printed_, move.setup);
    if (length > kLongestMove || move.root_tilt > most_root_tilt(context)) return false;
    if (spoils(move, 0) || spoils(move, 1) || harms_a_true_machine(move.setup)) return false;
    if (!is_upright() && swivel_turn(printed_, move.setup) > kLongSwivel &&
        (length > kLongestMoveWithLongSwivel || left_by(move) > 1.5 * kLeftWhenMended))
      return false;
    const double wanted = wanted_depth(attempt);
    const double depth = in_mm(move.depth_change);
    if (!attempt.to_thickness) {
      const double left = std::abs(thickness() + in_mm(move.thickness_change));
      return std::abs(depth) <= kMostDepthError &&
             left <= std::abs(thickness()) + in_mm(context.blank.backlash) / 2;
    }
    if (std::abs(depth - wanted) > kMostDepthError + 0.5 * std::abs(wanted)) return false;
    // More than the clearance may be stock left for finishing or the wrong cutter, unless the root bears it
    // out.
    return std::abs(depth) < clearance() ||
           (measured_.root && std::abs(in_mm(*measured_.root) + depth) <= clearance() / 2);
  }

  [[nodiscard]] std::optional<CorrectiveMove> fitted(const std::vector<Setting>& free, const Attempt& attempt,
                                                     std::array<double, 2> weights) const {
    const auto residuals_of = [&](const Setup& trial, std::vector<double>& residuals) {
      std::optional<CutDifference> cut = midway_recut(trial);
      if (!cut || !design_.append_residuals(cut->form, nodes_, residuals, weights)) return false;
      for (std::size_t flank = 0; attempt.as_judged && flank < nodes_.size(); ++flank) {
        for (int node = 0; node < kNodes; ++node) {
          if (nodes_[flank].has(node))
            residuals.push_back(2 * weights[flank] * cut->form[flank][node] / kMicron);
        }
      }
      residuals.push_back((attempt.to_thickness ? 10 : 500) * (cut->depth() - wanted_depth(attempt)));
      if (attempt.to_thickness) residuals.push_back(500 * (cut->thickness + thickness()));
      // The root's slope may give a little, since a fault may have tilted it.
      for (const double end : {cut->root[0], cut->root[2]}) residuals.push_back(30 * (end - cut->depth()));
      return true;
    };
    const std::optional<Setup> setup = move_dials(
        {design_.context, residuals_of, printed_, attempt.regularisation_weight, Bounds::shop_limits}, free,
        {.most_swivel = attempt.swivel == Swivel::any ? degrees(180) : kUsualSwivel});
    return setup ? predicted(*setup, attempt.depth_uncertainty) : std::nullopt;
  }

  /// What a move does midway between the two machines that disagree most about it.
  [[nodiscard]] std::optional<CutDifference> midway_recut(const Setup& setup) const {
    std::optional<CutDifference> cut = rivals_[0]->recut(setup);
    if (!cut || rivals_[0] == rivals_[1]) return cut;
    const std::optional<CutDifference> other = rivals_[1]->recut(setup);
    if (!other) return std::nullopt;
    return (*cut += *other) *= 0.5;
  }

  /// Picks the two machines that disagree most about a trial move, which is fitted on the likeliest machine.
  void choose_rivals(const DialChoice& dials) {
    rivals_ = {&machines_.front(), &machines_.front()};
    nodes_ = midway_recut(printed_).value().form;
    const auto trial = fitted(movable_settings(printed_, {.locked = dials.locked}),
                              {.regularisation_weight = 2, .swivel = Swivel::any}, {1, 1});
    if (!trial) return;
    std::vector<CutDifference> cuts;
    cuts.reserve(machines_.size());
    for (const FaultyMachine& machine : machines_) cuts.push_back(machine.recut(trial->setup).value());
    Length widest = mm(kLeastDisagreement);
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Length apart = worst_flank_rms((CutDifference(cuts[i]) -= cuts[j]).form);
        if (apart <= widest) continue;
        widest = apart;
        rivals_ = {&machines_[i], &machines_[j]};
      }
    }
    nodes_ = midway_recut(printed_).value().form;
  }

  /// What the set-up would do on the machines. Empty where they disagree too much about it.
  [[nodiscard]] std::optional<CorrectiveMove> predicted(const Setup& setup, double depth_uncertainty) const {
    const std::size_t flanks = design_.sheet.sides().size();
    const std::optional<CutDifference> midway = midway_recut(setup);
    if (!midway) return std::nullopt;
    CorrectiveMove move{.setup = setup,
                        .expected = measured_.form,
                        .depth_change = mm(midway->depth()),
                        .thickness_change = mm(midway->thickness)};
    std::array<Length, 2> worst{};
    for (const FaultyMachine& machine : machines_) {
      std::optional<CutDifference> cut = machine.recut(setup);
      if (!cut || nodes_lacking(cut->form) > nodes_lacking(measured_.form) + kMostNodesLost)
        return std::nullopt;
      move.root_tilt = std::max(move.root_tilt, mm(cut->root_tilt()));
      if (std::abs(cut->depth() - in_mm(move.depth_change)) > depth_uncertainty) return std::nullopt;
      for (std::size_t flank = 0; flank < flanks; ++flank) {
        if (cut->form[flank].rms() < worst[flank]) continue;
        worst[flank] = cut->form[flank].rms();
        move.expected[flank] = cut->form[flank];
      }
    }
    return move;
  }

  const DesignCut& design_;
  const MeasuredCut& measured_;
  const std::vector<FaultyMachine>& machines_;
  const Setup& printed_;
  const std::optional<FaultyMachine> true_machine_ = FaultyMachine::with(design_, {}, measured_.form);
  std::array<const FaultyMachine*, 2> rivals_{};
  /// The fit follows the nodes at which this form has data.
  CutForm nodes_;
  std::map<std::vector<Setting>, CorrectiveMove> found_;
};

}  // namespace

CorrectiveMove corrective_move(const DesignCut& design, const MeasuredCut& measured,
                               const std::vector<FaultyMachine>& machines, const DialChoice& dials) {
  // List each freed setting of the cutter or the change gears once, and in order.
  DialChoice choice{movable_settings(design.sheet.printed, dials), dials.locked};
  std::erase_if(choice.freed, [](Setting setting) { return !is_tooling(setting); });
  if (machines.empty()) return {design.sheet.printed, measured.form};
  return MoveSearch(design, measured, machines, dials).best_with(choice);
}

std::optional<CorrectiveMove> move_to_thickness(const DesignCut& design, const MeasuredCut& measured,
                                                const std::vector<FaultyMachine>& machines,
                                                const DialChoice& dials, Length enough) {
  return MoveSearch(design, measured, machines, dials).to_thickness(dials, enough);
}

Length most_root_tilt(const MachineContext& context) {
  return context.member == Member::gear ? context.blank.clearance / 2.0 : mm(kPinionRootTolerance);
}

}  // namespace cradle
