#pragma once

#include <string>
#include <vector>

#include "flanks/contact/contact.h"
#include "flanks/contact/tester.h"
#include "jobs/job.h"
#include "scans/measurement/comparison.h"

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

  /// False if either side has no contact at all.
  [[nodiscard]] bool meshes() const { return contact.sides.concave && contact.sides.convex; }
};

/// Throws InputError for an assembly error or a speed out of range.
ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions = {});

}  // namespace cradle
