#pragma once

#include <optional>
#include <span>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// Measures how far a typed summary is from one that cuts good parts. Both ease-offs, both roots and the
/// gear's slot count at once. It takes a small part of the time of a verification, so every typed value can
/// be tried as a slip.
class SheetMisfit {
 public:
  /// `near` has set-ups to start from where the job leaves a setting out. Without it, only whole set-ups
  /// count.
  SheetMisfit(const Request& typed, const Machines& machines, const Summary* near);

  /// The number of settings that the job leaves out. They make up for a slip as far as they can, so they are
  /// fitted with it.
  [[nodiscard]] std::size_t free_settings() const { return free_.size(); }

  /// Appends the residuals, each in units of the spread among good sheets. `request` is the typed one with
  /// some value changed, and `moves` has a change of each free setting in units of `MachineContext::scale`.
  /// Returns false where those cut no flanks.
  bool append(const Request& request, std::span<const double> moves, std::vector<double>& residuals) const;

 private:
  struct CountedCut {
    CutInfo cut;
    /// The set-up to start from, in basic form. Empty where the job gives every setting.
    std::optional<Setup> start;
  };
  struct FreeSetting {
    std::size_t cut;
    Setting setting;
  };
  [[nodiscard]] Setup setup_of(const MachineContext& context, const Request& request, std::size_t cut,
                               std::span<const double> moves) const;

  Machines machines_;
  /// The gear's cut comes first. The list is empty if the gear's flanks cannot be known.
  std::vector<CountedCut> cuts_;
  std::vector<FreeSetting> free_;
};

}  // namespace cradle
