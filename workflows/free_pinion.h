#pragma once

#include <optional>
#include <string>

#include "jobs/job.h"
#include "settings/request.h"

namespace cradle {

/// Of the cutters that the job holds. With `blades`, they may be set to another diameter.
enum class CutterKept { whole, blades, edge_radius, none };

/// The job with its pinion's settings left to be found for this contact, as its file would read back. Its
/// master goes. Its observations stay, and hold if the new settings are near the old.
Job with_pinion_free(Job job, const BySide<ContactRequest>& contact, CutterKept kept);

/// So that a sheet is that of the file, to the last digit. It keeps the blank and the machines' errors.
Job as_read_back(const Job& job);

/// A warning, if a new pinion loses anything that the shop had learned.
std::optional<std::string> lost_with_old_pinion(const Job& job);

}  // namespace cradle
