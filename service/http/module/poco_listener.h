#pragma once

#include <Poco/Net/ServerSocket.h>

#include "service/http/library.h"

namespace cradle {

/// Listens on a bound socket, and calls `serve` for each connection in a thread of its own.
std::unique_ptr<HttpListener> start_listener(Poco::Net::ServerSocket socket,
                                             std::function<void(HttpConnection&)> serve);

}  // namespace cradle
