#pragma once

#include "shop/jobs/proposal.h"
#include "shop/jobs/studies/typed_load.h"

namespace cradle {

/// Proposes a new pinion that is crowned for the load. The new job keeps that load.
Proposal crown(Shop& shop, const OpenJob& open, const TypedLoad& load = {});

}  // namespace cradle
