#pragma once

// What a pinion's set-up is fitted to.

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

}  // namespace cradle
