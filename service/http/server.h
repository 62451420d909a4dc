#pragma once

#include <functional>
#include <memory>
#include <string>

#include "service/http/http.h"
#include "service/http/library.h"

namespace cradle {

/// Whether a host name or address can only be reached from this computer.
bool is_loopback(const std::string& host);

/// An HTTP server with one thread for each connection. It knows nothing of routes.
class Server {
 public:
  /// Starts listening. `answer` must not throw.
  Server(const ListenOptions& options, std::function<Response(const HttpRequest&)> answer);
  /// Takes no new connection, and returns when the requests under way have been answered, or
  /// their clients have been cut off for stalling.
  ~Server();

  [[nodiscard]] std::string url() const;

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace cradle
