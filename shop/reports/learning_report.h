#pragma once

#include "shop/upkeep/learn_machine.h"
#include "summaries/render/report.h"

namespace cradle {

Report learning_report(const MachineStudy& study);

}  // namespace cradle
