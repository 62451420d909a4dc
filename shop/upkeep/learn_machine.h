#pragma once

#include <optional>
#include <string>
#include <vector>

#include "settings/learning/learning.h"
#include "shop/shop.h"

namespace cradle {

/// What a machine's inspections say of its standing error.
struct MachineStudy {
  struct Part {
    std::int64_t job = 0;
    std::int64_t number = 0;
    std::string created_at;
  };

  std::string machine;
  /// One for each of the learning's moments.
  std::vector<Part> parts;
  /// Inspections that say nothing of the machine.
  int left_out = 0;
  Learning learning;
  /// When the standing correction that is in force was saved. Empty if there is none.
  std::string in_force_since;
  /// As it was last saved, when the study began. It is empty if it never was, or was taken out of force.
  StandingError saved_error;
  /// What saving did. Empty if it was not asked for.
  std::string saved;

  /// False where the inspections are too few or disagree.
  [[nodiscard]] bool is_conclusive() const {
    return learning.verdict == Learning::Verdict::learned || learning.verdict == Learning::Verdict::is_true;
  }
};

/// From the parts that were cut on the machine, since a typed day if one is given. Hard and lapped parts say
/// nothing of it. Throws NotFound for a name that neither a machine nor an inspection has.
MachineStudy study_machine(Shop& shop, const std::string& name, const std::string& since = "");

/// Puts what was learned in force for new sheets; or takes an old correction out of force, if the machine is
/// now true or has changed. Anything else changes nothing. No revision changes.
void save_standing_error(Shop& shop, MachineStudy& study, const std::string& author);
/// Takes it out of force. Throws NotFound if there is none.
void forget_standing_error(Shop& shop, const std::string& name, const std::string& author);

/// Empty if nothing was ever saved for this machine. It makes no database.
std::optional<StandingError> saved_standing_error(Shop& shop, const std::string& machine);

/// Keeps what a new inspection says of its machine, so that a study need not work it out.
void note_evidence(Shop& shop, const InspectionRecord& inspection, const Json& result,
                   const Summary& summary);

}  // namespace cradle
