#pragma once
#include "summaries/setting_values.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The page that a setter takes to the machine for one member: a column for each set-up.
Page setting_page(const SettingValues& values);

/// The same dials set-up by set-up, each under a title such as "Pinion, concave".
std::vector<PrintedColumn> dials_by_cut(const SettingValues& values);

/// "Concave", "Convex", "Roughing" or "Both flanks".
std::string column_name(const SetupSheet& sheet);

}  // namespace cradle
