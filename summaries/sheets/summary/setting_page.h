#pragma once

// The settings of one member, laid out for the setter.

#include "summaries/setting_values.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The page that a setter takes to the machine for one member: a column for each set-up, in the order of
/// cutting.
Page setting_page(SettingValues values);

/// Gives the page's dials as a list for each cut, under a title such as "Pinion, concave". The finishing cuts
/// come before the roughing, because links name a cut by its place among these lists.
std::vector<PrintedColumn> dials_by_cut(SettingValues values);

}  // namespace cradle
