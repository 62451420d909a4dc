#pragma once

// Proposes changes to what a member's parts are meant to be, and withdraws its corrections.

#include <string>

#include "shop/jobs/proposal.h"
#include "shop/opening/measured_parts.h"

namespace cradle {

/// Makes an inspected part, of this job or another with the same blank, the master of its member. A `sample`
/// was not cut with the job's dials, whatever its inspection says.
Proposal adopt_master(Shop& shop, const OpenJob& open, const InspectionReference& inspection, bool sample,
                      const std::string& freed = "");

/// Learns how heat treatment changes the member, from the job's parts that were inspected soft and later hard
/// under one serial number. With a `lot`, a part counts only if one of its two inspections is of that lot.
/// `freed` lists the cutter's settings, or the ratio, that may change.
Proposal learn_heat_treatment(Shop& shop, const OpenJob& open, Member member, const std::string& lot = "",
                              const std::string& freed = "");

Proposal remove_from_target(Shop& shop, const OpenJob& open, Member member, FlankOffset Target::*which);

/// Takes the member's own corrections on its present machine out of force: measured, from the tester or by
/// hand.
Proposal withdraw_corrections(Shop& shop, const OpenJob& open, Member member);

}  // namespace cradle
