#pragma once

// How the sheets print a change to a setting.

#include <string>

#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// Prints a change such as "+0°05'", "WITH 0.120" or "0". A slide's change has the word for the way it moves,
/// since its reading has no sign either.
std::string setting_change_text(Setting setting, double change, Units units, Digits digits = Digits::exact);

/// Prints the cradle's reading at an end of the roll, which need not be exact.
std::string print_roll_end(Angle reading, const Machine& machine);

/// Lists the old value, the change and the new value: for every dial, for the cutter and change gears where
/// they change, and for the ends of the roll.
Table setting_changes_table(std::string title, const SetupSheet& before, const SetupSheet& after,
                            const MachineContext& context);

}  // namespace cradle
