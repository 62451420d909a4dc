#pragma once

#include <optional>
#include <vector>

#include "flanks/contact/ease_off.h"
#include "settings/station.h"

namespace cradle {

/// The pass mark of an ease-off, in millimetres RMS.
inline constexpr double kEaseOffTolerance = 2 * kMicron;

/// The ease-off that one flank of the pinion is fitted to. The station and the gear's flank must outlive it.
class MeshAim {
 public:
  MeshAim(const Station& station, const Flank& gear_flank, const ContactTarget& target);

  [[nodiscard]] Side side() const { return opposite(gear_flank_->cut().blade.cuts); }
  [[nodiscard]] const Flank& gear_flank() const { return *gear_flank_; }
  [[nodiscard]] std::size_t nodes() const { return conjugate_.nodes().size(); }

  /// Points that undercut has taken from the flank cannot be fitted, and this leaves them out. Empty if too
  /// few are left.
  [[nodiscard]] std::optional<MeshAim> where_standing(const Setup& setup) const;
  /// In micrometres, with the flank turned to make them least. False if it lacks a node.
  bool append_misses(const Flank& flank, std::vector<double>& misses) const;
  /// As the verification finds it, as a share of its tolerance.
  [[nodiscard]] double badness(const Flank& flank) const;

 private:
  void set_wanted();

  const Station* station_;
  const Flank* gear_flank_;
  ContactTarget target_;
  ConjugateFlank conjugate_;
  std::vector<double> wanted_;
  std::vector<double> levers_;
};

}  // namespace cradle
