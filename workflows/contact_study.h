#pragma once

// Tooth contact analysis of a job with no load, with each member as it was designed or as it was measured.

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "flanks/contact/contact.h"
#include "flanks/contact/shims.h"
#include "flanks/contact/tester.h"
#include "scans/measurement/comparison.h"
#include "settings/summary.h"

namespace cradle {

struct ContactConditions {
  Mounting mounting;
  /// There is one sentence for each member that is not taken as designed.
  Diagnostics measured;
  /// The speed only scales the sliding velocity.
  double pinion_rpm = 1000;

  /// Gives the scanned member its measured flanks and thickness. Throws InputError if too little was seen.
  void add_measured(const Summary& summary, const Comparison& comparison, const std::string& scan_name);
  /// Gives a member that has no scan the measured flanks that the job keeps, or else those of its target.
  void add_as_kept(const Summary& summary, const Request& request, Member member);
};

/// Everything that the contact report shows.
struct ContactStudy {
  ContactConditions conditions;
  SetContact contact;
  BySide<VhCheck> vh;
  BySide<std::vector<Sensitivity>> sensitivities;
  /// Where the pattern's centre moves when each assembly error grows by `error_step`, in the order of
  /// kAssemblyErrors.
  BySide<std::array<std::optional<FacePlace>, 4>> moved_patterns;
  /// The range that a shim behind each member may have.
  BySide<ByMember<std::optional<ShimRange>>> shims;
  Units units = Units::mm;

  /// Returns an error of the size that a fitter meets: 0.1 mm or 0.004 in, or 0.1°. The result is in
  /// millimetres or degrees.
  [[nodiscard]] double error_step(AssemblyError error) const {
    return units == Units::inch && error != AssemblyError::shaft_angle ? 0.004 * kInch : 0.1;
  }

  /// False if either side has no contact at all.
  [[nodiscard]] bool meshes() const { return contact.sides.concave && contact.sides.convex; }
};

/// Throws InputError for an assembly error or a speed out of range.
ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions = {});

}  // namespace cradle
