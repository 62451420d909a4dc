#pragma once

#include <string>

#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

// An old sheet is typed as it is printed. These turn its forms into settings, and refuse what disagrees.

/// With the blade angles that a cutter number gives. Every value is checked for its range.
Setup with_cutter_as_typed(Setup held, const Design& design, const FinishingCut& cut);

/// The same, with the ratio of roll that a decimal ratio or four gears give on this machine. Throws
/// InputError for a dial that the machine lacks.
Setup as_typed(const MachineContext& context, const Setup& held, const FinishingCut& cut);
/// The same for each of a request's finishing set-ups.
Request as_typed(Request request, const ByMember<MachineContext>& contexts);

/// The job's key under which this set-up's ratio was typed.
std::string typed_ratio_key(const Setup& typed, const std::string& table);

/// Whether the machine has every dial that `held` gives, and the gears for its form of the ratio.
bool can_read(const Machine& machine, const Setup& held);

/// The ratio of roll of a flat generating gear. A gear's set-up stays nearer to it than a pinion's.
double usual_ratio(const MachineContext& context);

/// For a typed ratio that is far from any that this member could have, and near one in another form: a
/// sentence that says so. Otherwise empty. `least_residual` is the share by which it must be out.
std::string ratio_slip(const MachineContext& context, const Setup& typed, const std::string& table,
                       double least_residual);

/// Whether a typed set-up lacks nothing that shapes its flanks, apart from the cutter's tilt.
bool gives_every_setting(const Setup& typed, const FinishingCut& cut, bool generated);

}  // namespace cradle
