#pragma once

// The blank's dimensions as JSON, in millimetres and degrees.

#include "blanks/blank.h"
#include "core/json.h"

namespace cradle {

Json blank_json(const Blank& blank);

}  // namespace cradle
