#pragma once

// What a pinion's set-up is fitted to, and how two fits are compared.

#include <optional>
#include <vector>

#include "flanks/contact/ease_off.h"
#include "settings/finding/setup_fit.h"
#include "settings/machine_context.h"

namespace cradle {

/// The ease-off that one flank of the pinion is fitted to. The context and the gear's flank must outlive it.
class MeshObjective {
 public:
  MeshObjective(const MachineContext& context, const Flank& gear_flank, const ContactTarget& target,
                GridNodes which = GridNodes::all);

  [[nodiscard]] Side side() const { return opposite(gear_flank_->cut().blade.cuts); }
  [[nodiscard]] const Flank& gear_flank() const { return *gear_flank_; }
  [[nodiscard]] std::size_t nodes() const { return conjugate_.nodes().size(); }

  /// This objective at only the nodes that the pinion's tip lets it reach. Empty if that is all of them.
  [[nodiscard]] std::optional<MeshObjective> within_reach() const;

  /// Points that undercut has taken from the flank cannot be fitted, and this leaves them out. Empty if too
  /// few are left.
  [[nodiscard]] std::optional<MeshObjective> where_standing(const Setup& setup) const;
  /// Appends the residuals in micrometres, with the flank turned to make them least. Returns false if the
  /// flank lacks a node.
  bool append_residuals(const Flank& flank, std::vector<double>& residuals) const;
  /// The ease-off's RMS distance from the target, as the verification finds it.
  [[nodiscard]] Length residual(const Flank& flank) const;

 private:
  void set_wanted();

  const MachineContext* context_;
  const Flank* gear_flank_;
  ContactTarget target_;
  GridNodes which_;
  ConjugateFlank conjugate_;
  std::vector<double> wanted_;
  std::vector<double> levers_;
};

/// How near a pinion's set-up is to what is wanted: the worst of its ease-off, its root and whatever else
/// counts.
struct Nearness {
  /// The worst error, as a share of the limit at which the verification fails.
  double normalised_error = HUGE_VAL;
  /// The worst error again, but with the ease-off as a share of `kEaseOffTolerance`. A coarse set has a wider
  /// limit, and still gets the nearest fit.
  double residual = HUGE_VAL;

  Nearness() = default;
  /// `rest` is the worst share of any other limit.
  Nearness(const MachineContext& context, Length ease_off, double rest)
      : normalised_error(
            std::max(rest, in_mm(ease_off) / in_mm(context.limits.most_ease_off(context.blank)))),
        residual(std::max(
            rest, in_mm(ease_off) /
                      std::min(kEaseOffTolerance, in_mm(context.limits.most_ease_off(context.blank))))) {}

  /// A set-up that passes is better than one that does not. Otherwise it must be nearer by this margin.
  [[nodiscard]] bool is_better_than(const Nearness& other, double margin) const {
    const bool passes = normalised_error < kPassingError;
    return passes != (other.normalised_error < kPassingError) && normalised_error != residual
               ? passes
               : residual < other.residual - margin;
  }
};

}  // namespace cradle
