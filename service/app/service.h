#pragma once

#include <functional>
#include <string>

#include "service/site.h"

namespace cradle {

/// Serves until SIGTERM or SIGINT, then finishes the requests and comparisons under way. `listening` gets
/// the service's URL once it answers, and any warnings. Call before any other thread is started.
void serve(const ServiceOptions& options,
           const std::function<void(const std::string&, const Diagnostics&)>& listening);

}  // namespace cradle
