#pragma once

#include "service/call.h"
#include "service/pages/frame/html.h"

namespace cradle {

/// Failed parts, drafts that wait and machines that have drifted. Empty if there are none.
Html attention_cards(Call& call);

}  // namespace cradle
