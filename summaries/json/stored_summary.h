#pragma once

#include "core/json.h"
#include "summaries/setting_values.h"

namespace cradle {

// The values of a stored revision, from the JSON of its summary. That never changes, so these must go on
// reading what every release wrote. Each throws InputError for JSON that no release wrote.

/// For `Request::kept`.
Blank stored_blank(const Json& summary);

/// `job` is the revision's pinned one, with its blank kept.
SettingValues stored_setting_values(const Json& summary, const Job& job, const Machine& machine,
                                    Member member);

}  // namespace cradle
