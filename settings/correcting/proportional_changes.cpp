#include "settings/correcting/proportional_changes.h"

#include <algorithm>

#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

/// Every term of a row must be right to within this share of the step.
constexpr double kRowTolerance = 0.1;
/// The most that a row may change a completed pinion's thickness, in millimetres.
constexpr double kMostThicknessChange = 0.015;

class RowSearch {
 public:
  RowSearch(const PrintedMesh& mesh, const EaseOffTerms& step)
      : mesh_(mesh), step_(step), dials_(movable_settings(mesh.setup, {})) {}

  /// The change of each dial that makes the step. Firm regularisation is tried first, since it gives the
  /// shortest moves.
  [[nodiscard]] std::optional<Setup> change(const MoveOptions& options) const {
    for (const double regularisation_weight : {3.0, 0.5}) {
      const auto residuals = [this](const Setup& trial, std::vector<double>& out) {
        return append(trial, out);
      };
      const auto found =
          move_dials({mesh_.context, residuals, mesh_.setup, regularisation_weight, Bounds::shop_limits},
                     dials_, options);
      if (!found || move_length(mesh_.context, mesh_.setup, *found) > kLongestMove) continue;
      Setup moves;
      for (const Setting dial : dials_) {
        const double by = found->value(dial) - mesh_.setup.value(dial);
        moves.set(dial, info_of(dial).is_angle() ? wrap_signed(by) : by);
      }
      if (holds(moves, 1)) return moves;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool holds(const Setup& moves, double times) const {
    Setup changed = mesh_.setup;
    for (const Setting dial : dials_) {
      changed.set(dial, changed.value(dial) + times * moves.value(dial));
      if (moves.value(dial) != 0 && !can_be_set(dial, changed.value(dial))) return false;
    }
    const auto added = mesh_.added_by(changed);
    return added && std::abs(added->root[1]) <= times * kMostDepthChange &&
           root_mean_square(added->other_flank) <= times * kMicron &&
           std::abs(added->thickness) <= times * kMostThicknessChange &&
           largest_term(plus_times(added->terms, -times, step_)) <=
               times * kRowTolerance * largest_term(step_);
  }

 private:
  bool append(const Setup& trial, std::vector<double>& residuals) const {
    const auto added = mesh_.added_by(trial);
    if (!added) return false;
    // A term at its tolerance counts as 1.5 µm at every node.
    for (const double residual : plus_times(added->terms, -1, step_))
      residuals.push_back(10 * residual / (kRowTolerance * largest_term(step_)));
    for (const double rest : added->higher_orders) residuals.push_back(rest / kMicron);
    residuals.insert(residuals.end(), {30 * added->root[0], 600 * added->root[1], 30 * added->root[2]});
    for (const double moved : added->other_flank) residuals.push_back(2 * moved / kMicron);
    if (!added->other_flank.empty()) residuals.push_back(500 * added->thickness);
    return true;
  }

  /// A row that takes a dial's reading through zero would have the setter subtract more than there is.
  [[nodiscard]] bool can_be_set(Setting dial, double value) const {
    if (dial == mesh_.setup.tilt() && (value < 0 || value > 2 * kPi)) return false;
    if (info_of(dial).kind == SettingInfo::Kind::turn) value = wrap_positive(value);
    const auto& limits = mesh_.context.machine.limits;
    const auto limit = limits.find(std::string(info_of(dial).key));
    return limit == limits.end() || !limit->second.confirmed ||
           (value >= limit->second.least && value <= limit->second.most);
  }

  const PrintedMesh& mesh_;
  EaseOffTerms step_;
  std::vector<Setting> dials_;
};

/// The opposite row turned round is easiest to use, where it holds.
std::optional<Setup> reversed_row(const RowSearch& search, const ProportionalChange& opposite_row) {
  if (!opposite_row.holds()) return std::nullopt;
  Setup moves;
  for (const Setting dial : opposite_row.change.settings())
    moves.set(dial, 0 - opposite_row.change.value(dial));
  return search.holds(moves, 1) ? std::optional(moves) : std::nullopt;
}

ProportionalChange::Verdict why_no_row(const RowSearch& search) {
  using enum ProportionalChange::Verdict;
  constexpr auto kExact = MoveOptions::Rounding::none;
  if (search.change({.most_swivel = kMostSwivelInARow, .past_upright = false, .rounding = kExact}))
    return too_fine;
  return search.change({.rounding = kExact}) ? long_swivel : not_alone;
}

}  // namespace

std::vector<ProportionalChange> proportional_changes(const Summary& summary, Side side) {
  const PrintedMesh mesh(summary, side);
  std::vector<ProportionalChange> rows;
  for (std::size_t i = 0; i < kPatternMoveNames.size(); ++i) {
    const auto move = static_cast<PatternMove>(i);
    ProportionalChange row{.move = move, .wanted = step_of(summary, side, move)};
    const RowSearch search(mesh, row.wanted);
    std::optional<Setup> moves = i % 2 == 1 ? reversed_row(search, rows.back()) : std::nullopt;
    if (!moves)
      moves = search.change({.most_swivel = kMostSwivelInARow,
                             .past_upright = false,
                             .rounding = MoveOptions::Rounding::by_steps});
    using enum ProportionalChange::Verdict;
    const bool like_its_opposite = i % 2 == 1 && rows.back().verdict == not_alone;
    row.verdict = moves ? holds : like_its_opposite ? not_alone : why_no_row(search);
    row.change = moves.value_or(Setup());
    row.scales = moves && search.holds(*moves, 2);
    rows.push_back(row);
  }
  return rows;
}

}  // namespace cradle
