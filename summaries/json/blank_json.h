#pragma once

#include "blanks/blank.h"
#include "core/json.h"

namespace cradle {

Json blank_json(const Blank& blank);

}  // namespace cradle
