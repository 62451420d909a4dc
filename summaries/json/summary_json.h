#pragma once

#include "core/json.h"
#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// One flank's cut as a flat object, with the settings in every form. `printed` is in its printed form.
/// A dial that the machine lacks, or that cannot reach a Formate gear's place, is null; so is an unused
/// motion.
Json cut_json(const MachineContext& context, const Setup& printed, Side side, const std::string& cutter);

/// Each value under its key, in millimetres and degrees.
Json values_json(const Setup& setup);
Setup values_from(const Json& json);

/// The terms of a contact table.
Json shape_json(const ContactTarget& shape);

Json summary_json(const Job& job, const Summary& summary);

}  // namespace cradle
