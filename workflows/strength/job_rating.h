#pragma once

// Rates a job's teeth for pitting and bending under its load, and judges the safeties.

#include <string>
#include <vector>

#include "blanks/rating/rating.h"
#include "core/diagnostic.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// Returns each member's material. The member's own values come first, then the job's for both members, then
/// the defaults.
ByMember<Material> materials_of(const Job& job);

/// The pinion's torque on each side. Throws InputError if the job has none.
BySide<double> torques_of(const Job& job);

/// Prints a safety rounded down, so that rounding does not lift it to its limit.
std::string print_safety(double safety);

struct JobRating {
  struct Weakest {
    double safety = HUGE_VAL;
    Side side = Side::concave;
    Member member = Member::pinion;
  };

  /// The sides are named by the pinion's flank.
  BySide<Rating> sides;
  /// There is a failure for each safety under 1, and for each of the job's least safeties that is not shown
  /// to be met.
  Diagnostics failures;
  /// The warnings say what lies outside the scope of the rating method.
  Diagnostics warnings;
  /// Whether the job gives any least safety.
  bool is_judged = false;
  /// Whether a fatigue limit is the default.
  bool has_usual_steel = false;

  [[nodiscard]] std::optional<bool> passed() const {
    return is_judged || !failures.empty() ? std::optional(failures.empty()) : std::nullopt;
  }
  /// Returns the lowest of this safety over both sides and both members.
  [[nodiscard]] Weakest weakest(double MemberRating::*safety) const;
  [[nodiscard]] bool in_scope() const {
    return sides.concave.out_of_scope.empty() && sides.convex.out_of_scope.empty();
  }
};

/// Throws InputError if the job has no torque or no speed.
JobRating rate_job(const Job& job, const Summary& summary);

}  // namespace cradle
