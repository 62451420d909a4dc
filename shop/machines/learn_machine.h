#pragma once

#include <string>

#include "shop/shop.h"
#include "summaries/sheets/records/learning_report.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// The machine of this name, as `known_machine` gives it. Throws NotFound, with the names that there are.
NamedMachine machine_of_shop(Shop& shop, const std::string& name);

/// From the parts that were cut on the machine in its present period, since a typed day if one is given. Hard
/// and lapped parts say nothing of it, and nor do voided ones and those whose dials are in doubt. With the
/// stored time `seen_by`, parts that were first inspected after it are left out.
MachineStudy study_machine(Shop& shop, const NamedMachine& machine, const std::string& since = "",
                           const std::string& seen_by = "");
MachineStudy study_machine(Shop& shop, const std::string& name, const std::string& since = "");

/// Puts what was learned in force for new sheets; or takes an old correction out of force, if the machine is
/// now true. A step, or a day that left earlier parts out, starts a new period. No revision changes.
void save_standing_error(Shop& shop, MachineStudy& study, const std::string& author);

/// Takes it out of force. If the machine's parts show a step, that starts a new period too, and the result is
/// true. Throws NotFound if there is no standing correction.
bool forget_standing_error(Shop& shop, const NamedMachine& machine, const std::string& author);

/// If a standing error rests on an inspection that has been voided, this learns it again from the other parts
/// that it rested on, and returns a sentence that says so. No later part comes into force.
std::string learn_without(Shop& shop, const InspectionRecord& voided);

/// Keeps what a new inspection says of its machine, so that a study need not work it out.
void note_evidence(Shop& shop, const InspectionRecord& inspection, const MeasuredPart& part);

}  // namespace cradle
