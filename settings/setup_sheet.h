#pragma once

// Turns a cut's design settings and compensation into the dials that its sheet prints, and reads them back.

#include "settings/summary.h"

namespace cradle {

/// Adds the printed form and the roll to a sheet that has its cut, its given values and its design.
SetupSheet completed_sheet(const MachineContext& context, SetupSheet sheet);

/// The crib's name for the sheet's cutter. Empty if it has none, or a correction has changed the cutter.
std::string cutter_name(const SetupSheet& sheet);

/// The printed set-up without the job's own correction.
Setup uncorrected(const MachineContext& context, const SetupSheet& sheet);

/// The `corrected` values that make the sheet print these dials, and the sheet with them.
Setup correction_for(const MachineContext& context, const SetupSheet& sheet, const Setup& dials);
SetupSheet with_dials(const MachineContext& context, SetupSheet sheet, const Setup& dials);

/// The design's set-up as a setter would make it from the sheet: each value read back from its printed
/// text, and the ratio of roll from the change gears.
Setup as_set(const MachineContext& context, const SetupSheet& sheet);
/// The printed set-up, corrections included, read back in the same way.
Setup as_printed(const MachineContext& context, const SetupSheet& sheet);

}  // namespace cradle
