#pragma once

// A summary as JSON, for programs and for storing. Lengths are in millimetres and angles in degrees.

#include "core/json.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// One flank's cut as a flat object, with the settings in every form. `printed` is the set-up as the sheet
/// prints it. A dial is null if the machine lacks it, or if it cannot reach a Formate gear's place. An unused
/// motion is null too.
Json cut_json(const MachineContext& context, const Setup& printed, Side side, const std::string& cutter);

/// A set-up's JSON has each value under its setting's key.
Json values_json(const Setup& setup);
Setup values_from(const Json& json);

/// The terms of a contact table.
Json shape_json(const ContactTarget& shape);

Json summary_json(const Job& job, const Summary& summary);

}  // namespace cradle
