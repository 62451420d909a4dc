#pragma once

#include <string>

#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// "+0°05'", "WITH 0.120" or "0". A slide's change has the word for the way it moves, since its reading has
/// no sign either.
std::string setting_change_text(Setting setting, double change, Units units, Digits digits = Digits::exact);

/// The cradle's reading at an end of the roll, which need not be exact.
std::string print_roll_end(Angle reading, const Machine& machine);

/// Was, change and set to: for every dial, for the cutter and change gears where they change, and for the
/// ends of the roll.
Table setting_changes_table(std::string title, const SetupSheet& before, const SetupSheet& after,
                            const MachineContext& context);

}  // namespace cradle
