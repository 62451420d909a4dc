#pragma once

// Learns a machine's standing error from the parts that it has cut, and puts the correction for it in force.

#include <string>

#include "records/inspections.h"
#include "records/machines.h"
#include "shop/shop.h"
#include "summaries/sheets/records/learning_report.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// The machine of this name, as `known_machine` gives it. Throws NotFound, with the names that there are.
NamedMachine machine_of_shop(Shop& shop, const std::string& name);

/// Studies the parts that were cut on the machine in its present period, or since a typed day. It leaves out
/// hard and lapped parts, voided inspections, and parts whose dials are uncertain. With the stored time
/// `seen_by`, it also leaves out parts that were first inspected after that.
MachineStudy study_machine(Shop& shop, const NamedMachine& machine, const std::string& since = "",
                           const std::string& seen_by = "");
MachineStudy study_machine(Shop& shop, const std::string& name, const std::string& since = "");

/// Puts what was learned in force for new sheets; or takes an old correction out of force, if the machine is
/// now true. A step, or a day that left earlier parts out, starts a new period. No revision changes.
void save_standing_error(Shop& shop, MachineStudy& study, const std::string& author);

/// Takes the standing correction out of force. If the machine's parts show a step, it also starts a new
/// period and returns true. Throws NotFound if there is no standing correction.
bool forget_standing_error(Shop& shop, const NamedMachine& machine, const std::string& author);

/// If a standing error rests on an inspection that has been voided, this learns it again from the other parts
/// that it rested on, and returns a sentence that says so. No later part comes into force.
Diagnostic learn_without(Shop& shop, const InspectionRecord& voided);

/// Keeps what a new inspection says of its machine, so that a study need not work it out.
void note_evidence(Shop& shop, const InspectionRecord& inspection, const MeasuredPart& part);

}  // namespace cradle
