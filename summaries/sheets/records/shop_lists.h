#pragma once

// The lists of the shop's machines and of its users.

#include <vector>

#include "records/accounts.h"
#include "records/machines.h"
#include "summaries/render/report.h"

namespace cradle {

Report machines_report(const std::vector<StoredMachine>& machines);

Report accounts_report(const std::vector<Account>& accounts);

}  // namespace cradle
