#pragma once

#include "service/call.h"
#include "service/pages/frame/html.h"

namespace cradle {

/// The cards of what needs attention: sheets that fail or are out of date, failed parts, machines that have
/// drifted, and drafts. The result is empty if nothing does.
Html attention_cards(Call& call);

}  // namespace cradle
