#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/json.h"
#include "tests/support/program.h"

namespace Poco::Net {
class HTTPClientSession;
}

namespace cradle {

/// Throws if `holds` has not come true in time.
void wait_until(const std::function<bool()>& holds, const std::string& what,
                std::chrono::seconds patience = std::chrono::minutes(1));

/// A program that listens on a port of its own choice on this computer. The destructor stops it.
class Listener {
 public:
  /// The port is the number that it prints after `announcement`.
  Listener(const std::vector<std::string>& command, const std::string& announcement);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() { stop(); }

  [[nodiscard]] int port() const { return port_; }
  [[nodiscard]] pid_t process() const { return process_; }
  /// The program's standard output and error so far.
  [[nodiscard]] std::string log() const;
  /// Sends SIGTERM, waits, and returns the exit code.
  int stop();
  int wait();

 private:
  ScratchFolder folder_;
  pid_t process_ = 0;
  int port_ = 0;
};

using Headers = std::map<std::string, std::string>;

struct Reply {
  int status = 0;
  /// The headers' names are in lower case.
  Headers headers;
  std::string body;

  [[nodiscard]] Json json() const { return Json::parse(body); }
};

/// One kept-alive connection to a port on 127.0.0.1.
class Client {
 public:
  /// With a certificate file, it speaks TLS and trusts only that.
  explicit Client(int port, const std::string& certificate = "");
  ~Client();

  Reply send(const std::string& method, const std::string& path, const std::string& body = "",
             const Headers& headers = {});
  Reply get(const std::string& path, const Headers& headers = {}) { return send("GET", path, "", headers); }
  Reply post(const std::string& path, const std::string& body = "", const Headers& headers = {}) {
    return send("POST", path, body, headers);
  }
  /// Posts a form as a browser does.
  Reply submit(const std::string& path, const Headers& fields, Headers headers = {});

 private:
  std::unique_ptr<Poco::Net::HTTPClientSession> session_;
};

/// `cradle serve` on a new database, with a client.
struct RunningService {
  explicit RunningService(const std::vector<std::string>& options = {});
  /// Ends the process with the service's log if it did not stop cleanly, so that no crash or sanitizer's
  /// finding goes unseen.
  ~RunningService();

  [[nodiscard]] std::string url(const std::string& path) const;
  /// Runs a command on the same database.
  Outcome cradle(std::vector<std::string> arguments) const;
  /// The password is "password of NAME". Returns an API token.
  std::string add_user(const std::string& name, const std::string& role) const;

  /// Writes a simulated scan of a stored job's pinion, cut on a machine whose eccentric reads 8' wrong.
  std::string misset_pinion_scan(const std::string& job, const std::string& name = "scan.ply",
                                 std::size_t points = 100'000) const;

  ScratchFolder folder;
  std::string database = folder.path("shop.db");
  Listener server;
  Client client;
  /// Each scan has noise of its own, as real ones have.
  mutable std::uint64_t scans_made = 0;
};

/// Makes a certificate for 127.0.0.1, and returns its path. Its key is key.pem beside it.
std::string make_certificate(const ScratchFolder& keys);

std::string example_text(const std::string& name = "axle-8x43.toml");

}  // namespace cradle
