#pragma once

#include <string>
#include <vector>

#include "flanks/contact/contact.h"
#include "flanks/contact/shims.h"
#include "flanks/contact/tester.h"
#include "scans/measurement/comparison.h"
#include "settings/summary.h"

namespace cradle {

struct ContactConditions {
  Mounting mounting;
  /// One line for each scan whose deviations the mounting holds.
  std::vector<std::string> measured;
  /// Only scales the sliding velocity.
  double pinion_rpm = 1000;

  /// Gives the scanned member its measured flanks and thickness. Throws InputError if too little was seen.
  void add_measured(const Summary& summary, const Comparison& comparison, const std::string& scan_name);
  /// For a member with no scan: as the job keeps it measured, or else as its target.
  void add_as_kept(const Summary& summary, const Request& request, Member member);
};

/// All that the contact report shows.
struct ContactStudy {
  ContactConditions conditions;
  SetContact contact;
  BySide<VhCheck> vh;
  BySide<std::vector<Sensitivity>> sensitivities;
  /// In the order of kAssemblyErrors: where the pattern's centre goes with `error_step` more of each.
  BySide<std::array<std::optional<FacePlace>, 4>> moved_patterns;
  /// For a shim behind each member.
  BySide<ByMember<std::optional<ShimRange>>> shims;
  Units units = Units::mm;

  /// An error of the size that a fitter meets: 0.1 mm or 0.004 in, and 0.1°. In millimetres or degrees.
  [[nodiscard]] double error_step(AssemblyError error) const {
    return units == Units::inch && error != AssemblyError::shaft_angle ? 0.004 * kInch : 0.1;
  }

  /// False if either side has no contact at all.
  [[nodiscard]] bool meshes() const { return contact.sides.concave && contact.sides.convex; }
};

/// Throws InputError for an assembly error or a speed out of range.
ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions = {});

}  // namespace cradle
