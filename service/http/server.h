#pragma once

#include <functional>
#include <memory>
#include <string>

#include "service/http/http.h"

namespace cradle {

struct ListenOptions {
  std::string host = "127.0.0.1";
  /// Zero takes any free port.
  int port = 8116;
  /// The certificate and its key are PEM files. If both are given, the server speaks only TLS.
  std::string certificate;
  std::string key;
};

/// Whether a host name or address can only be reached from this computer.
bool is_loopback(const std::string& host);

/// An HTTP server built on Poco, with one thread for each connection. It knows nothing of routes.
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
