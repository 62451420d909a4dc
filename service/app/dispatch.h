#pragma once

#include "service/site.h"

namespace cradle {

/// Checks, routes and logs one request. It never throws.
Response answer(Site& site, const HttpRequest& request);

}  // namespace cradle
