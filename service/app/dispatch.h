#pragma once

#include "service/site.h"

namespace cradle {

/// Guards, routes and logs one request. Never throws.
Response answer(Site& site, const HttpRequest& request);

}  // namespace cradle
