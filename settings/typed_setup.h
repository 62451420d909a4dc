#pragma once

// An old sheet is typed as it is printed. These functions turn its forms into settings, and refuse values
// that disagree.

#include <string>

#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

/// The held values, with the blade angles that a cutter number gives. Every value is checked for its range.
Setup with_cutter_as_typed(Setup held, const Design& design, CutKind cut);

/// As `with_cutter_as_typed`, and also with the ratio of roll that a decimal ratio or four gears give on this
/// machine. Throws InputError for a dial that the machine lacks.
Setup as_typed(const MachineContext& context, const Setup& held, CutKind cut);
/// Applies `as_typed` to each of a request's finishing set-ups.
Request as_typed(Request request, const ByMember<MachineContext>& contexts);

/// The job's key under which this set-up's ratio was typed.
std::string typed_ratio_key(const Setup& typed, CutKind cut);

/// Whether the machine has every dial that `held` gives, and the gears for its form of the ratio.
bool can_read(const Machine& machine, const Setup& held);

/// The ratio of roll of a flat generating gear. A gear's set-up stays nearer to it than a pinion's.
double usual_ratio(const MachineContext& context);

/// Reports a typed ratio that is far from any that this member could have, but would suit it if read in
/// another form. Otherwise the result is empty. `least_error` is the share by which the ratio must be out.
Diagnostic ratio_slip(const MachineContext& context, const Setup& typed, CutKind cut, double least_error);

/// Whether a typed set-up lacks nothing that shapes its flanks, apart from the cutter's tilt.
bool gives_every_setting(const Setup& typed, CutKind cut, bool generated);

}  // namespace cradle
