#include "settings/correcting/adjust.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<> kAdjustedSettingsCutNoFlank{"adjusted-settings-cut-no-flank",
                                            "The settings to be corrected cut no flank."};

/// One flank as it stands, and how far other set-ups move it.
class StandingFlank {
 public:
  StandingFlank(const MachineContext& context, const Setup& setup, const FlankChange& change)
      : context_(context), change_(change) {
    const auto flank = context.flank(setup, change.side);
    if (!flank || !append_root_residuals(*flank, context.face, 1, root_))
      throw InputError(kAdjustedSettingsCutNoFlank());
    points_ = flank->at(change.sections, change.columns);
  }

  /// The movement at every node, turned to match the wanted one. False if a wanted node is lost.
  bool movement(const Flank& flank, std::vector<std::optional<double>>& moved) const {
    const auto points = flank.at(change_.sections, change_.columns);
    moved.assign(points.size(), std::nullopt);
    double along = 0;
    double norm = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!points_[i] || (!points[i] && !change_.wanted[i])) continue;
      if (!points[i]) return false;
      const double lever = points_[i]->lever();
      moved[i] = (points[i]->angle - points_[i]->angle) * lever;
      along += change_.wanted[i] ? (*moved[i] - *change_.wanted[i]) * lever : 0;
      norm += change_.wanted[i] ? square(lever) : 0;
    }
    for (std::size_t i = 0; i < points.size() && norm > 0; ++i) {
      if (moved[i]) *moved[i] -= along / norm * points_[i]->lever();
    }
    return true;
  }

  /// The change of the root at the toe end, middle and heel end. Empty where the blade does not reach.
  [[nodiscard]] std::vector<double> root_change(const Flank& flank) const {
    std::vector<double> root;
    if (!append_root_residuals(flank, context_.face, 1, root)) return {};
    std::ranges::transform(root, root_, root.begin(), std::minus());
    return root;
  }

  bool append_residuals(const Setup& setup, std::vector<double>& residuals) const {
    const auto flank = context_.flank(setup, change_.side);
    std::vector<std::optional<double>> moved;
    if (!flank || !movement(*flank, moved)) return false;
    for (std::size_t i = 0; i < moved.size(); ++i) {
      if (moved[i] && change_.wanted[i]) residuals.push_back((*moved[i] - *change_.wanted[i]) / kMicron);
    }
    // The depth is kept firmly. The root's slope may give a little, since a fault may have tilted it.
    const std::vector<double> root = root_change(*flank);
    if (root.empty()) return false;
    residuals.insert(residuals.end(), {30 * root[0], 200 * root[1], 30 * root[2]});
    return true;
  }

 private:
  const MachineContext& context_;
  const FlankChange& change_;
  std::vector<std::optional<FlankPoint>> points_;
  std::vector<double> root_;
};

}  // namespace

Adjustment adjust_setup(const MachineContext& context, const Setup& setup,
                        const std::vector<FlankChange>& changes, const AdjustOptions& options) {
  std::vector<StandingFlank> flanks;
  flanks.reserve(changes.size());
  for (const FlankChange& change : changes) flanks.emplace_back(context, setup, change);
  const double thickness = flanks.size() == 2 ? context.thickness(setup) : 0;
  const SetupFit fit{context,
                     [&](const Setup& trial, std::vector<double>& residuals) {
                       for (const StandingFlank& flank : flanks) {
                         if (!flank.append_residuals(trial, residuals)) return false;
                       }
                       if (flanks.size() == 2)
                         residuals.push_back(500 * (context.thickness(trial) - thickness));
                       return true;
                     },
                     setup, options.regularisation_weight, Bounds::shop_limits};
  const DialChoice dials{options.freed, options.locked};
  require_movable(setup, dials);
  const std::optional<Setup> found = move_dials(fit, movable_settings(setup, dials), options.move);

  Adjustment result{found && fit.cost(*found) < fit.cost(setup) ? *found : setup};
  std::vector<double> left;
  for (std::size_t i = 0; i < flanks.size(); ++i) {
    const Flank flank = context.flank(result.setup, changes[i].side).value();
    auto& achieved = result.achieved.emplace_back();
    flanks[i].movement(flank, achieved);
    for (std::size_t node = 0; node < achieved.size(); ++node) {
      if (achieved[node] && changes[i].wanted[node])
        left.push_back(*changes[i].wanted[node] - *achieved[node]);
    }
    result.depth_change += mm(flanks[i].root_change(flank).at(1) / static_cast<double>(flanks.size()));
  }
  result.left = mm(root_mean_square(left));
  return result;
}

}  // namespace cradle
