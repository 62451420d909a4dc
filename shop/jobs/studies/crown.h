#pragma once

#include "shop/jobs/proposal.h"
#include "shop/jobs/studies/typed_load.h"

namespace cradle {

/// A new pinion, crowned for the load. The new job keeps that load.
Proposal crown(Shop& shop, const OpenJob& open, const TypedLoad& load = {});

}  // namespace cradle
