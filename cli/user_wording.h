#pragma once

// How this run of the program words what it tells its user. A run is one command, so the state is global.

#include <string>

#include "shop/admin/preferences.h"

namespace cradle {

/// Names the database that has the shop's preferences. It is not opened until they are needed.
void use_preferences_in(std::string database_path);

/// From now on, lengths are in these units and not the shop's.
void use_job_units(Units units);

/// The shop's preferences, which are read once. They are the defaults if the database is missing or cannot be
/// read.
const Preferences& shop_preferences();

/// The command line's wording, with the shop's fine unit, and the job's units or else the shop's.
Wording user_wording();

}  // namespace cradle
